import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { UserError } from "../../base/errors.js";
import { isObject, readJsonObject } from "../../base/json.js";
import { ancestorsOf, isFolder, joinPath, realPath, relativePath } from "../../base/paths.js";
import type { Warning } from "../../base/warning.js";
import type { Project } from "../discover/project.js";

type CompilerOptions = Record<string, unknown>;

const NEEDED_OPTIONS = ["strictFunctionTypes", "strictNullChecks"];
const FIRST_STRICT_BY_DEFAULT = 6;

/** Warns of each tsconfig under which the compiler would ignore much of the rewrite. */
export function findLaxOptions(project: Project): Warning[] {
  return tsconfigsOf(project).flatMap((file): Warning[] => {
    const options = compilerOptionsOf(file);
    const off = options
      ? NEEDED_OPTIONS.filter((name) => !(options[name] ?? options.strict ?? isStrictByDefault(file)))
      : [];
    if (off.length === 0) return [];
    const problem = `${relativePath(project.root, file)} has ${off.join(" and ")} off, so tsc misses holes that the rewrite closes.`;
    return [{ code: "lax-tsconfig", message: `${problem} Turn ${off.length > 1 ? "them" : "it"} on.` }];
  });
}

/** The tsconfig of the project and of each member, and those that they reference. */
export function tsconfigsOf({ root, members }: Project): string[] {
  const files = new Set([root, ...members].map((folder) => `${folder}/tsconfig.json`));
  const compiling: string[] = [];

  for (const file of files) {
    const tsconfig = readLeniently(file);
    if (!tsconfig) continue;
    const references = listOf(tsconfig.references).flatMap((reference) =>
      isObject(reference) ? [reference.path] : [],
    );
    for (const reference of references.filter((item) => typeof item === "string")) {
      const target = joinPath(path.resolve(path.dirname(file), reference));
      files.add(isFolder(target) ? `${target}/tsconfig.json` : target);
    }
    // A solution file compiles nothing itself.
    if (Array.isArray(tsconfig.files) && tsconfig.files.length === 0 && !tsconfig.include) continue;
    compiling.push(file);
  }
  return compiling;
}

/** Asks the compiler that is nearest to the tsconfig. With none installed, the current one stands in. */
function isStrictByDefault(file: string): boolean {
  for (const folder of ancestorsOf(path.dirname(file))) {
    const version = readLeniently(`${folder}/node_modules/typescript/package.json`)?.version;
    if (typeof version === "string") return parseInt(version) >= FIRST_STRICT_BY_DEFAULT;
  }
  return true;
}

/** A tsconfig's options after `extends`, without loading the compiler. `undefined` when any part cannot be read. */
export function compilerOptionsOf(file: string, extendedBy: string[] = []): CompilerOptions | undefined {
  const tsconfig = extendedBy.includes(file) ? undefined : readLeniently(file);
  if (!tsconfig) return undefined;
  const options: CompilerOptions = {};
  for (const base of listOf(tsconfig.extends)) {
    const baseFile = typeof base === "string" ? resolveBase(base, file) : undefined;
    const inherited = baseFile === undefined ? undefined : compilerOptionsOf(baseFile, [...extendedBy, file]);
    if (!inherited) return undefined;
    Object.assign(options, inherited);
  }
  return { ...options, ...(isObject(tsconfig.compilerOptions) && tsconfig.compilerOptions) };
}

function resolveBase(base: string, from: string): string | undefined {
  const folder = path.dirname(from);
  const isPath = /^\.\.?[\\/]/.test(base) || path.isAbsolute(base);
  const stems = isPath
    ? [path.resolve(folder, base.replaceAll("\\", "/"))]
    : [...exportedAs(base, from), ...ancestorsOf(folder).map((above) => `${above}/node_modules/${base}`)];
  const found = stems
    .flatMap((stem) => [stem, `${stem}.json`, `${stem}/tsconfig.json`])
    .find((candidate) => fs.existsSync(candidate) && !isFolder(candidate));
  return found === undefined ? undefined : realPath(found);
}

/** Follows a package's `exports`. */
function exportedAs(specifier: string, from: string): string[] {
  try {
    return [createRequire(from).resolve(specifier)].filter((file) => file.endsWith(".json"));
  } catch {
    return [];
  }
}

/** A broken tsconfig is the compiler's to report, and no reason to fail an install. */
function readLeniently(file: string): Record<string, unknown> | undefined {
  try {
    return readJsonObject(file);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
}
