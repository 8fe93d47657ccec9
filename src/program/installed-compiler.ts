// Finds the project's own TypeScript without loading it.
import fs from "node:fs";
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

/** The compiler that `npx tsc` runs in a folder. */
export function findInstalledCompiler(folder: string): InstalledCompiler | undefined {
  const root = resolveFolder("typescript", folder);
  const version = root && readPackageJson(root).version;
  if (!root || typeof version !== "string") return undefined;

  // From version 7 the library ships beside the native executable.
  const native = resolveFolder(`@typescript/typescript-${process.platform}-${process.arch}`, root);
  const libFolder = [root, ...(native ? [native] : [])]
    .map((home) => `${home}/lib`)
    .find((candidate) => fs.existsSync(`${candidate}/lib.es5.d.ts`));
  return { root, version, major: parseInt(version), libFolder };
}

/** From TypeScript 6 on, `strict` is on, `exports` is read and no `@types` package is loaded unasked. */
export function hasModernDefaults(version: string): boolean {
  return parseInt(version) >= 6;
}
