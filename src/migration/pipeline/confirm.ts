// The project's own checker is the judge of what a command wrote.
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { isInNodeModules, isWithin, realPath, relativePath } from "../../base/paths.js";
import { isNamedLikeTest } from "../../base/test-files.js";
import { excerptOf, positionIn } from "../../base/text/position.js";
import { readText } from "../../base/text/read.js";
import type { Warning } from "../../base/warning.js";
import { listSome } from "../../base/wording.js";
import { runChecker, tscFor, type Checker, type CheckerError } from "../../program/frameworks/checkers.js";
import type { ShowPath, Tsconfig } from "../../program/tsconfig.js";
import { tsconfigsBehind } from "../../project/tsconfigs.js";
import type { Comparison } from "../compare/comparison.js";
import { filesFor } from "../not-covered.js";
import type { EditResult, NewError } from "../results.js";

/** A name, an export, a module or its declarations are missing. No rewrite takes one away. */
const NOT_FOUND = [2304, 2305, 2307, 7016];

/** A run of a checker that is due. */
export interface Confirmation {
  checker: Checker;
  tsconfig: Tsconfig;
  /** For a framework's checker, the files that only it reads. For `tsc`, all the sources. */
  files: string[];
  /** The errors that it will still report: those that the project had anyway, and those that are left. */
  known: Omit<CheckerError, "message">[];
  /** Set when the checker is another compiler than the one that found the known errors. */
  isOtherCompiler: boolean;
}

/**
 * A checker is slow, and an application's run also reads the libraries that it imports. So a run must add a file, and
 * that of a framework's checker one that is no test.
 * @param checked The sources of `written` before formatting. It has been compiled, and so knows which files have errors.
 */
export function confirmationsOf(written: Comparison, checked: Comparison): Confirmation[] {
  const { tsconfigs, workspace } = written.setting;
  const failing = new Set(checked.collect("after", {}).map(({ file }) => file));
  const errors = written.collect("after", { files: failing });
  const known = errors.map(({ file, start, code }) => {
    const { line, column } = positionIn(written.after.texts(file) ?? written.textOf(file), start);
    return { file, line, column, code };
  });
  const covered = new Set<string>();
  const addsFile = ({ checker, files }: Confirmation): boolean => {
    const earlier = covered.size;
    for (const file of files)
      if (checker.name === "tsc" || !isNamedLikeTest(relativePath(workspace.project.root, file)))
        covered.add(`${checker.name} ${file}`);
    return covered.size > earlier;
  };
  // An error that the project had anyway can stop a checker early, so runs without one go first.
  return tsconfigs
    .flatMap((tsconfig) => (tsconfig.strays ? [] : runsFor(tsconfig, written, known)))
    .sort((a, b) => Math.sign(a.known.length) - Math.sign(b.known.length) || b.files.length - a.files.length)
    .filter(addsFile);
}

/** One run for each framework that has files here, or else one of `tsc`. */
function runsFor(joined: Tsconfig, { setting }: Comparison, errors: Confirmation["known"]): Confirmation[] {
  const { programs } = setting;
  const read = programs.filesOf(joined);
  const sources = [...read.keys()].filter((file) => !isInNodeModules(file));
  const known = errors.filter(({ file }) => read.has(file) || isInNodeModules(file));
  const runsOf = (checker: Checker, all: string[], isOtherCompiler = false): Confirmation[] => {
    const runs = tsconfigsBehind(joined).map((tsconfig): Confirmation => {
      const files = joined.members ? all.filter((file) => isWithin(path.dirname(tsconfig.path), file)) : all;
      return { checker, tsconfig, files, known, isOtherCompiler };
    });
    // Libraries with the same settings were all checked by this compiler, so the largest speaks for them.
    return isOtherCompiler ? runs : [runs.reduce((most, run) => (run.files.length > most.files.length ? run : most))];
  };
  const ofFrameworks = programs.projectOf(joined).supports.flatMap(({ framework }) => {
    const imported = sources.filter((file) => framework.extension && file.endsWith(framework.extension));
    const files = [...new Set([...filesFor(framework, joined, setting), ...imported])];
    return files.length > 0 ? runsOf(framework, files) : [];
  });
  const tsc = ofFrameworks.length === 0 && tscFor(joined);
  return tsc ? runsOf(tsc, sources, tsc.version !== programs.ts.version) : ofFrameworks;
}

/** @param obstacle Why the checkers cannot be run, if they cannot. */
export function confirm<Result extends EditResult>(
  result: Result,
  due: Confirmation[],
  show: ShowPath,
  obstacle?: string,
): Result {
  const [left, notCovered, confirmedBy] = [new Map<string, NewError>(), [...result.notCovered], new Set<string>()];
  const unconfirmed: { failure: string; tsconfig: string }[] = [];
  for (const run of due) {
    const { checker, tsconfig, files } = run;
    const verdict = obstacle === undefined ? runChecker(checker, tsconfig) : { failure: obstacle };
    const errors = "errors" in verdict ? verdict.errors : [];
    for (const error of unexpected(errors, run)) left.set(JSON.stringify(error), describe(error, show));

    const hasStopped = checker.name === "angular" && errors.some(({ file }) => !files.includes(file));
    const failure =
      "failure" in verdict ? verdict.failure : hasStopped && "it checks no template while a script has an error";
    if (!failure) confirmedBy.add(checker.checker);
    else if (checker.name === "tsc") unconfirmed.push({ failure, tsconfig: show(tsconfig.path) });
    else {
      const advice = `\`${checker.checker}\` could not confirm them for ${show(tsconfig.path)}, since ${failure}. Run it yourself.`;
      notCovered.push({ kind: checker.kind, files: files.map(show), advice });
    }
  }
  const warnings = [...groupBy(unconfirmed, ({ failure }) => failure)].map(([failure, runs]): Warning => {
    const names = listSome(runs.map(({ tsconfig }) => tsconfig));
    return { code: "not-confirmed", message: `\`tsc\` could not confirm ${names}, since ${failure}. Run it yourself.` };
  });
  if (unconfirmed.length > 0) confirmedBy.delete("tsc");
  // Another compiler words and places an error that is already listed in its own way.
  const isListed = ({ file, line }: NewError): boolean =>
    result.left.some((one) => one.file === file && one.line === line);
  return {
    ...result,
    notCovered,
    warnings: [...result.warnings, ...warnings],
    confirmedBy: [...confirmedBy],
    left: [...result.left, ...[...left.values()].filter((error) => !isListed(error))],
  };
}

/**
 * A framework's checker places errors in its own way, so those of a file are matched by their codes alone. Another
 * compiler must agree on the place too, or an error that only our compiler sees could hide a new one.
 */
function unexpected(errors: CheckerError[], { known, isOtherCompiler }: Confirmation): CheckerError[] {
  const keyOf = ({ file, line, column, code }: Confirmation["known"][number]): string =>
    [realPath(file) ?? file, code, ...(isOtherCompiler ? [line, column] : [])].join(" ");
  const unmatched = groupBy(known, keyOf);
  // Only the checker reads the components that packages ship, so their old errors are not known.
  const isOld = ({ file, code }: CheckerError): boolean => isInNodeModules(file) && NOT_FOUND.includes(code);
  return errors.filter((error) => !isOld(error) && !unmatched.get(keyOf(error))?.pop());
}

function describe({ file, line, column, code, message }: CheckerError, show: ShowPath): NewError {
  const text = readText(file).split(/\r\n?|\n/)[line - 1];
  return { file: show(file), line, column, text: excerptOf(text ?? "", column - 1), code, message, sources: [] };
}
