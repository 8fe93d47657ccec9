// Reads tsconfigs without loading a compiler, which an install hook with nothing to do cannot afford.
import path from "node:path";
import { parseTsconfig } from "get-tsconfig";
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
    for (const reference of listOf(tsconfig.references)) {
      if (!isObject(reference) || typeof reference.path !== "string") continue;
      const target = joinPath(path.resolve(path.dirname(file), reference.path));
      files.add(isFolder(target) ? `${target}/tsconfig.json` : target);
    }
    const listsNothing = Array.isArray(tsconfig.files) && tsconfig.files.length === 0 && !tsconfig.include;
    if (!listsNothing) compiling.push(file);
  }
  return compiling;
}

/**
 * A tsconfig's options after `extends`, with those that TypeScript 5 derives from them, such as `module` from `target`.
 * A broken tsconfig gives `undefined`: it is the compiler's to report, and no reason to fail an install.
 */
export function compilerOptionsOf(file: string): Record<string, unknown> | undefined {
  try {
    return parseTsconfig(file, new StrictReads()).compilerOptions;
  } catch {
    return undefined;
  }
}

/** get-tsconfig asks its cache before the disk. Its own reader knows no UTF-16, and takes broken JSON for valid. */
class StrictReads extends Map<string, string> {
  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    return file === undefined ? super.get(key) : JSON.stringify(readJsonObject(file));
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
