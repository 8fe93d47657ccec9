// Finds the project's own TypeScript without loading it.
import fs from "node:fs";
import { ancestorsOf } from "../base/paths.js";
import { resolveFolder } from "../base/tool.js";
import { readPackageJson } from "../engine/graph/package-exports.js";

export interface InstalledCompiler {
  /** The real path of the `typescript` package. */
  root: string;
  version: string;
  major: number;
  /** Where its `lib.*.d.ts` files are. */
  libFolder: string | undefined;
}

/** The compiler that tools in a folder get when they import `typescript`. */
export function findInstalledCompiler(folder: string): InstalledCompiler | undefined {
  const named = resolveFolder("typescript", folder);
  // `@typescript/typescript6`, installed as `typescript`, only re-exports the compiler that it depends on.
  const isWrapper = named && !isCompiler(named) && !fs.existsSync(`${named}/lib/lib.es5.d.ts`);
  return describe((isWrapper && dependenciesOf(named).find(isCompiler)) || named);
}

/** The compiler that `npx tsc` runs. Beside a wrapper of TypeScript 6, that is a TypeScript 7 under another name. */
export function findTscCommand(folder: string): InstalledCompiler | undefined {
  const hasTsc = (root: string | undefined): boolean => !!root && "tsc" in Object(readPackageJson(root).bin);
  const named = resolveFolder("typescript", folder);
  if (hasTsc(named)) return describe(named);
  const listed = ancestorsOf(folder).flatMap((above) => dependenciesOf(above, ["dependencies", "devDependencies"]));
  return describe([...listed.filter(isCompiler), findInstalledCompiler(folder)?.root].find(hasTsc));
}

function isCompiler(root: string): boolean {
  return readPackageJson(root).name === "typescript";
}

function dependenciesOf(root: string, lists = ["dependencies"]): string[] {
  const packageJson = readPackageJson(root);
  const names = lists.flatMap((list) => Object.keys(Object(packageJson[list]) as object));
  return names.flatMap((name) => resolveFolder(name, root) ?? []);
}

function describe(root: string | undefined): InstalledCompiler | undefined {
  const version = root && readPackageJson(root).version;
  if (!root || typeof version !== "string") return undefined;

  // From version 7 the library ships beside the native executable.
  const native = resolveFolder(`@typescript/typescript-${process.platform}-${process.arch}`, root);
  const libFolder = [root, ...(native ? [native] : [])]
    .map((home) => `${home}/lib`)
    .find((candidate) => fs.existsSync(`${candidate}/lib.es5.d.ts`));
  return { root, version, major: parseInt(version), libFolder };
}

export const OLDEST_SUPPORTED = 5;

/** From TypeScript 6 on, `strict` is on, `exports` is read and no `@types` package is loaded unasked. */
export function hasModernDefaults(version: string): boolean {
  return parseInt(version) >= 6;
}
