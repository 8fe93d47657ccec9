import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { UserError } from "../base/errors.js";
import { joinPath } from "../base/paths.js";
import { isNewerThanBundled, withDefaultsOf, type Compiler } from "./compiler.js";
import { FRAMEWORKS } from "./frameworks/catalogue.js";
import { findInstalledCompiler, type InstalledCompiler } from "./installed-compiler.js";

export interface Tsconfig {
  path: string;
  /** With the components that it includes, which only a framework's checker reads. */
  fileNames: string[];
  /** False without `files` and `include`, when it takes in everything below it. */
  listsSources: boolean;
  options: ts.CompilerOptions;
  /** What it and its bases tell a framework's checker, such as `angularCompilerOptions`. */
  frameworkOptions: [key: string, value: unknown][];
  references: readonly ts.ProjectReference[];
  compiler: InstalledCompiler | undefined;
  /** Complaints about settings that only the project's newer compiler understands. */
  notUnderstood: string[];
  /** Set when it only lends its options to these sources, which no tsconfig includes. */
  strays?: ReadonlySet<string>;
  /** Set when it stands for several tsconfigs with the same settings. Its path is that of the first. */
  members?: Tsconfig[];
}

/** Turns an absolute path into the one that the user should see. */
export type ShowPath = (file: string) => string;

const UNKNOWN_OPTION = [5023, 5025];
const UNKNOWN_OPTION_VALUE = 6046;

/**
 * The tsconfig at `project`, a file or a folder, and all that it references. Referenced ones come first.
 * They are read for the bundled compiler, with the defaults of the project's own.
 */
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

/** What `-p` names. Without it, the folder's tsconfig.json or, as `tsc` would have it, the nearest one above. */
export function chosenTsconfig(cwd: string, project: string | undefined): string {
  if (project !== undefined) return path.resolve(cwd, project);
  return ts.findConfigFile(cwd, (file) => fs.existsSync(file)) ?? path.join(cwd, "tsconfig.json");
}

/** Leaves out those that only list references, and fails if one lists a file that does not exist. */
export function withSources(tsconfigs: Tsconfig[], show: ShowPath): Tsconfig[] {
  for (const { path: file, fileNames } of tsconfigs) {
    const missing = fileNames.find((name) => !fs.existsSync(name));
    if (missing)
      throw new UserError(`${show(file)} lists ${show(missing)}, which does not exist.`, 'Correct its "files".');
  }
  return tsconfigs.filter(({ fileNames }) => fileNames.length > 0);
}

/** A tsconfig's options for another compiler, which numbers their values in its own way. */
export function optionsFor(compiler: Compiler, tsconfig: Tsconfig): ts.CompilerOptions {
  const { options } = parse(compiler, tsconfig.path, { ...compiler.sys, readDirectory: () => [] });
  return tsconfig.strays ? withoutLayout(options) : options;
}

/** For sources that only borrow a tsconfig's options, and need not lie in its `rootDir` or its list of files. */
export function withoutLayout(options: ts.CompilerOptions): ts.CompilerOptions {
  return { ...options, rootDir: undefined, outDir: undefined, declarationDir: undefined, composite: undefined };
}

function parse(compiler: Compiler, file: string, host: ts.ParseConfigHost): ts.ParsedCommandLine {
  const json = compiler.readJsonConfigFile(file, (name) => host.readFile(name));
  const components = FRAMEWORKS.flatMap(({ extension }) =>
    extension ? { extension: extension.slice(1), isMixedContent: true, scriptKind: compiler.ScriptKind.Deferred } : [],
  );
  return compiler.parseJsonSourceFileConfigFileContent(
    json,
    host,
    path.dirname(file),
    undefined,
    file,
    undefined,
    components,
  );
}

function locate(location: string, referrer: string | undefined, show: ShowPath): string {
  const file = ts.sys.directoryExists(location) ? path.join(location, "tsconfig.json") : location;
  if (ts.sys.fileExists(file)) return joinPath(fs.realpathSync(path.dirname(file)), path.basename(file));
  throw referrer
    ? new UserError(`${show(referrer)} references ${show(file)}, which does not exist.`, 'Correct its "references".')
    : new UserError(`${show(file)} does not exist.`, "Run this in a TypeScript project, or name a tsconfig with -p.");
}

function readTsconfig(file: string, show: ShowPath): Tsconfig {
  if (ts.sys.readFile(file) === undefined)
    throw new UserError(`${show(file)} cannot be read.`, "Check its permissions.");
  const parsed = parse(ts, file, ts.sys);
  const compiler = findInstalledCompiler(path.dirname(file));

  const problems = ts.getConfigFileParsingDiagnostics(parsed);
  const isTooNew = ({ code }: ts.Diagnostic): boolean =>
    isNewerThanBundled(compiler) && (UNKNOWN_OPTION.includes(code) || code === UNKNOWN_OPTION_VALUE);
  const fatal = problems.find((problem) => !isTooNew(problem));
  if (fatal) throw new UserError(describeDiagnostic(fatal, file, show), "Correct the tsconfig and run again.");

  return {
    path: file,
    fileNames: parsed.fileNames,
    listsSources: ["files", "include"].some((key) => key in (parsed.raw as object)),
    options: withDefaultsOf(compiler, withNewestForUnknownEditions(parsed.options, problems)),
    frameworkOptions: frameworkOptionsIn(parsed),
    references: parsed.projectReferences ?? [],
    compiler,
    // The long list of accepted values would only mislead: the project's compiler accepts more.
    notUnderstood: problems.map((problem) =>
      describeDiagnostic(problem, file, show).replace(/ must be: .*/, " is new."),
    ),
  };
}

/** The parser merges only the compiler's own settings down the `extends` chain. */
function frameworkOptionsIn({ raw, options }: ts.ParsedCommandLine): Tsconfig["frameworkOptions"] {
  const bases = (options.configFile as ts.TsConfigSourceFile).extendedSourceFiles ?? [];
  const read = (file: string): unknown => ts.readConfigFile(file, (name) => ts.sys.readFile(name)).config;
  return [raw, ...bases.map(read)]
    .flatMap((config) => Object.entries((config ?? {}) as object))
    .filter(([key]) => key.endsWith("CompilerOptions"));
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
