import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { UserError } from "../../../base/errors.js";
import { joinPath } from "../../../base/paths.js";
import type { SoundOption } from "../../../project/config/check-rules.js";
import { findInstalledCompiler, withDefaultsOf, type InstalledCompiler } from "./installed-compiler.js";

export interface Tsconfig {
  path: string;
  fileNames: string[];
  options: ts.CompilerOptions;
  references: readonly ts.ProjectReference[];
  compiler: InstalledCompiler | undefined;
  /** Complaints about settings that only the project's newer compiler understands. */
  notUnderstood: string[];
}

/** Turns an absolute path into the one that the user should see. */
export type ShowPath = (file: string) => string;

const UNKNOWN_OPTION = [5023, 5025];
const UNKNOWN_OPTION_VALUE = 6046;

/** The tsconfig at `project`, a file or a folder, and all that it references. Referenced ones come first. */
export function readTsconfigs(project: string, show: ShowPath): Tsconfig[] {
  const tsconfigs: Tsconfig[] = [];
  const seen = new Set<string>();
  const visit = (location: string, referrer?: string): void => {
    const file = locate(location, referrer, show);
    if (seen.has(file)) return;
    seen.add(file);
    const tsconfig = readTsconfig(file, show);
    for (const reference of tsconfig.references) visit(reference.path, file);
    tsconfigs.push(tsconfig);
  };
  visit(project);
  return tsconfigs;
}

/** The folder's tsconfig.json or, as `tsc` would have it, the nearest one above. */
export function nearestTsconfig(folder: string): string {
  return ts.findConfigFile(folder, (file) => fs.existsSync(file)) ?? path.join(folder, "tsconfig.json");
}

/** An option that is not set follows `strict`, if it is one of those that `strict` stands for. */
export function isOn(option: SoundOption, options: ts.CompilerOptions): boolean {
  const followsStrict = option !== "noUncheckedIndexedAccess" && option !== "exactOptionalPropertyTypes";
  return options[option] ?? (followsStrict && options.strict !== false);
}

function locate(location: string, referrer: string | undefined, show: ShowPath): string {
  const file = ts.sys.directoryExists(location) ? path.join(location, "tsconfig.json") : location;
  if (ts.sys.fileExists(file)) return joinPath(fs.realpathSync(path.dirname(file)), path.basename(file));
  throw referrer
    ? new UserError(`${show(referrer)} references ${show(file)}, which does not exist.`, 'Correct its "references".')
    : new UserError(`${show(file)} does not exist.`, "Run this in a TypeScript project, or name a tsconfig with -p.");
}

function readTsconfig(file: string, show: ShowPath): Tsconfig {
  const text = ts.sys.readFile(file);
  if (text === undefined) throw new UserError(`${show(file)} cannot be read.`, "Check its permissions.");
  const folder = path.dirname(file);
  const parsed = ts.parseJsonSourceFileConfigFileContent(ts.parseJsonText(file, text), ts.sys, folder, undefined, file);
  const compiler = findInstalledCompiler(folder);

  const problems = ts.getConfigFileParsingDiagnostics(parsed);
  const isTooNew = ({ code }: ts.Diagnostic): boolean =>
    compiler?.isNewer === true && (UNKNOWN_OPTION.includes(code) || code === UNKNOWN_OPTION_VALUE);
  const fatal = problems.find((problem) => !isTooNew(problem));
  if (fatal) throw new UserError(describeDiagnostic(fatal, file, show), "Correct the tsconfig and run again.");

  return {
    path: file,
    fileNames: parsed.fileNames,
    options: withDefaultsOf(compiler, withNewestForUnknownEditions(parsed.options, problems)),
    references: parsed.projectReferences ?? [],
    compiler,
    // The long list of accepted values would only mislead: the project's compiler accepts more.
    notUnderstood: problems.map((problem) =>
      describeDiagnostic(problem, file, show).replace(/ must be: .*/, " is new."),
    ),
  };
}

/** The parser drops a value that it does not know, such as next year's edition of the language. */
function withNewestForUnknownEditions(
  options: ts.CompilerOptions,
  problems: readonly ts.Diagnostic[],
): ts.CompilerOptions {
  const isUnknown = (option: string): boolean =>
    problems.some(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "").includes(`'--${option}'`));
  return {
    ...options,
    target: isUnknown("target") ? ts.ScriptTarget.ESNext : options.target,
    lib: isUnknown("lib") ? [...(options.lib ?? []), "lib.esnext.d.ts"] : options.lib,
  };
}

/** One line: `file:line:column: message.` */
export function describeDiagnostic(diagnostic: ts.Diagnostic, fallbackFile: string, show: ShowPath): string {
  const message = ts.flattenDiagnosticMessageText(diagnostic.messageText, " ").replace(/(?<![.?])$/, ".");
  if (!diagnostic.file) return `${show(fallbackFile)}: ${message}`;
  const { line, character } = diagnostic.file.getLineAndCharacterOfPosition(diagnostic.start ?? 0);
  return `${show(diagnostic.file.fileName)}:${line + 1}:${character + 1}: ${message}`;
}
