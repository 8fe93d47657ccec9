import path from "node:path";
import { relativePath } from "../base/paths.js";
import type { Warning } from "../base/warning.js";
import { findInstalledCompiler, hasModernDefaults, OLDEST_SUPPORTED } from "../program/installed-compiler.js";
import { compilerOptionsOf, tsconfigsIn } from "../program/tsconfig-json.js";
import type { Project } from "./discover/project.js";

const NEEDED_OPTIONS = ["strictFunctionTypes", "strictNullChecks"];

/** Warns of each tsconfig under which the compiler would ignore much of the rewrite. */
export function findLaxOptions({ root, members }: Project): Warning[] {
  return tsconfigsIn([root, ...members]).flatMap((file): Warning[] => {
    const options = compilerOptionsOf(file);
    const off = options
      ? NEEDED_OPTIONS.filter((name) => !(options[name] ?? options.strict ?? isStrictByDefault(file)))
      : [];
    if (off.length === 0) return [];
    const problem = `${relativePath(root, file)} has ${off.join(" and ")} off, so tsc misses holes that the rewrite closes.`;
    return [{ code: "lax-tsconfig", message: `${problem} Turn ${off.length > 1 ? "them" : "it"} on.` }];
  });
}

/** Warns once of each compiler that is too old. */
export function findOldCompilers({ root, members }: Project): Warning[] {
  const compilers = [root, ...members].flatMap((folder) => findInstalledCompiler(folder) ?? []);
  const versions = new Set(compilers.filter(({ major }) => major < OLDEST_SUPPORTED).map(({ version }) => version));
  return [...versions].map((version) => ({
    code: "old-compiler",
    message: `TypeScript ${version} is not supported, so the rewrite may give errors that point at no hole. Upgrade to TypeScript ${OLDEST_SUPPORTED} or later.`,
  }));
}

/** With no compiler installed, a current one is assumed. */
function isStrictByDefault(tsconfig: string): boolean {
  const compiler = findInstalledCompiler(path.dirname(tsconfig));
  return !compiler || hasModernDefaults(compiler.version);
}
