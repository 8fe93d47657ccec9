// The project's own checker is the judge of what `adopt` wrote.
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { isInNodeModules, isWithin, relativePath } from "../base/paths.js";
import { isTestFile } from "../base/test-files.js";
import { readText } from "../base/text/read.js";
import type { InstalledFramework } from "../program/frameworks/catalogue.js";
import { runChecker, type CheckerError } from "../program/frameworks/checkers.js";
import type { ShowPath, Tsconfig } from "../program/tsconfig.js";
import { tsconfigsBehind } from "../project/tsconfigs.js";
import type { Comparison } from "./compare/comparison.js";
import { filesFor } from "./not-covered.js";
import { excerptOf } from "./places.js";
import type { AdoptResult, NewError } from "./results.js";

/** A name, an export, a module or its declarations are missing. No rewrite takes one away. */
const NOT_FOUND = [2304, 2305, 2307, 7016];

/** A run of a framework's checker that is due. It holds no programs, so that their memory is free for that checker. */
export interface Confirmation {
  framework: InstalledFramework;
  tsconfig: Tsconfig;
  /** The files that only this checker reads. */
  files: string[];
  /** The errors that it will still report: those that the project had anyway, and those that are left. */
  known: { file: string; code: number }[];
}

/** A checker is slow, and an application's run also reads the libraries that it imports. So a run must add a file that is no test. */
export function confirmationsOf(marked: Comparison): Confirmation[] {
  const { tsconfigs, workspace } = marked.setting;
  const covered = new Set<string>();
  const addsFile = ({ files }: Confirmation): boolean => {
    const earlier = covered.size;
    for (const file of files) if (!isTestFile(relativePath(workspace.project.root, file))) covered.add(file);
    return covered.size > earlier;
  };
  // An error that the project had anyway can stop a checker early, so runs without one go first.
  return tsconfigs
    .flatMap((tsconfig) => (tsconfig.strays ? [] : runsFor(tsconfig, marked)))
    .sort((a, b) => Math.sign(a.known.length) - Math.sign(b.known.length) || b.files.length - a.files.length)
    .filter(addsFile);
}

/** One run for each framework. Libraries with the same settings are translated alike, so the largest speaks for all. */
function runsFor(joined: Tsconfig, { setting, after }: Comparison): Confirmation[] {
  const { programs } = setting;
  return programs.projectOf(joined).supports.map(({ framework }) => {
    const all = filesFor(framework, joined, setting);
    const errors = [...programs.filesOf(joined).keys()].flatMap((file) => after.errorsIn(joined, file));
    const known = errors.map(({ file, code }) => ({ file, code }));
    const runs = tsconfigsBehind(joined).map((tsconfig): Confirmation => {
      const files = joined.members ? all.filter((file) => isWithin(path.dirname(tsconfig.path), file)) : all;
      return { framework, tsconfig, files, known };
    });
    return runs.reduce((largest, run) => (run.files.length > largest.files.length ? run : largest));
  });
}

/** @param obstacle Why the checkers cannot be run, if they cannot. */
export function confirm(result: AdoptResult, due: Confirmation[], show: ShowPath, obstacle?: string): AdoptResult {
  const [left, notCovered, confirmedBy] = [new Map<string, NewError>(), [...result.notCovered], new Set<string>()];
  for (const { framework, tsconfig, files, known } of due) {
    const { kind, checker, name } = framework;
    const verdict = obstacle === undefined ? runChecker(framework, tsconfig) : { failure: obstacle };
    const errors = "errors" in verdict ? verdict.errors : [];
    for (const error of unexpected(errors, known)) left.set(JSON.stringify(error), describe(error, show));

    const hasStopped = name === "angular" && errors.some(({ file }) => !files.includes(file));
    const failure =
      "failure" in verdict ? verdict.failure : hasStopped && "it checks no template while a script has an error";
    const advice = `\`${checker}\` could not confirm them for ${show(tsconfig.path)}, since ${failure}. Run it yourself.`;
    if (failure) notCovered.push({ kind, files: files.map(show), advice });
    else confirmedBy.add(checker);
  }
  return { ...result, notCovered, confirmedBy: [...confirmedBy], left: [...result.left, ...left.values()] };
}

/** Marks and formatting move errors, so those of a file are matched by their codes alone. */
function unexpected(errors: CheckerError[], known: Confirmation["known"]): CheckerError[] {
  const unmatched = groupBy(known, ({ file, code }) => `${file} ${code}`);
  // Only the checker reads the components that packages ship, so their old errors are not known.
  const isOld = ({ file, code }: CheckerError): boolean => isInNodeModules(file) && NOT_FOUND.includes(code);
  return errors.filter((error) => !isOld(error)).filter(({ file, code }) => !unmatched.get(`${file} ${code}`)?.pop());
}

function describe({ file, line, column, code, message }: CheckerError, show: ShowPath): NewError {
  const text = readText(file).split(/\r\n?|\n/)[line - 1];
  return { file: show(file), line, column, text: excerptOf(text ?? "", column - 1), code, message, sources: [] };
}
