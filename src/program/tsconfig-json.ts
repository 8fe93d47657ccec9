// Reads tsconfigs without loading a compiler, which an install hook with nothing to do cannot afford.
import path from "node:path";
import { createPathsMatcher, parseTsconfig, type TsConfigJsonResolved } from "get-tsconfig";
import { UserError } from "../base/errors.js";
import { isObject, listOf, readJsonObject } from "../base/json.js";
import { isFolder, joinPath } from "../base/paths.js";

/** The tsconfig.json of each folder, and those that they reference, apart from any that only lists references. */
export function tsconfigsIn(folders: string[]): string[] {
  const files = new Set(folders.map((folder) => `${folder}/tsconfig.json`));
  const compiling: string[] = [];
  for (const file of files) {
    const tsconfig = readUnlessBroken(file);
    if (!tsconfig) continue;
    for (const reference of referencesOf(file, tsconfig)) files.add(reference);
    const listsNothing = Array.isArray(tsconfig.files) && tsconfig.files.length === 0 && !tsconfig.include;
    if (!listsNothing) compiling.push(file);
  }
  return compiling;
}

function referencesOf(file: string, { references }: { references?: unknown }): string[] {
  return listOf(references).flatMap((reference) => {
    if (!isObject(reference) || typeof reference.path !== "string") return [];
    const target = joinPath(path.resolve(path.dirname(file), reference.path));
    return isFolder(target) ? `${target}/tsconfig.json` : target;
  });
}

export interface ParsedTsconfig {
  path: string;
  /** Absent if it is broken. */
  config: TsConfigJsonResolved | undefined;
  references: string[];
}

export function parsedTsconfig(file: string): ParsedTsconfig {
  const config = resolvedTsconfig(file);
  return { path: file, config, references: referencesOf(file, config ?? {}) };
}

/**
 * A tsconfig after `extends`, with the options that TypeScript 5 derives from others, such as `module` from `target`.
 * A broken one gives `undefined`: it is the compiler's to report, and no reason to fail an install.
 */
function resolvedTsconfig(file: string): TsConfigJsonResolved | undefined {
  try {
    return parseTsconfig(file, new StrictReads());
  } catch {
    return undefined;
  }
}

export function compilerOptionsOf(file: string): Record<string, unknown> | undefined {
  return resolvedTsconfig(file)?.compilerOptions;
}

/** The absolute paths that a tsconfig names, in whichever file of its `extends` chain. A pattern is cut at its first `*`. */
export function pathsNamedBy(file: string, config: TsConfigJsonResolved): string[] {
  const { paths = {}, baseUrl, rootDirs, typeRoots } = config.compilerOptions ?? {};
  const named = [config.files, config.include, baseUrl, rootDirs, typeRoots].flatMap(listOf).map(String);
  return [...named, ...aliasTargets(file, config, Object.keys(paths))].map((each) =>
    joinPath(path.resolve(path.dirname(file), each.replace(/\*.*/, ""))),
  );
}

function aliasTargets(file: string, config: TsConfigJsonResolved, aliases: string[]): string[] {
  try {
    const targetsOf = createPathsMatcher({ path: file, config });
    return aliases.flatMap((alias) => targetsOf?.(alias) ?? []);
  } catch {
    // A pattern that the compiler refuses too.
    return [];
  }
}

/** get-tsconfig asks its cache before the disk. Its own reader knows no UTF-16, and takes broken JSON for valid. */
class StrictReads extends Map<string, string> {
  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    if (file === undefined) return super.get(key);
    const json = readJsonObject(file);
    // A package's `tsconfig` field may leave out the extension, which the compiler adds and get-tsconfig does not.
    if (typeof json?.tsconfig === "string") json.tsconfig = json.tsconfig.replace(/(\.json)?$/, ".json");
    return JSON.stringify(json);
  }
}

function readUnlessBroken(file: string): Record<string, unknown> | undefined {
  try {
    return readJsonObject(file);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
