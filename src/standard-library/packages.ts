// The replacement packages as data: what each holds, and which may be written.
import { OUR_KEY } from "../project/discover/replacement-packages.js";
import { licenceNoticeOf } from "./compiler.js";
import { HOSTS, stemOf } from "./names.js";
import type { SoundLibrary } from "./results.js";

const PACKAGE_FORMAT = 1;

/** Texts by file name. */
export type PackageFiles = Map<string, string>;

/**
 * By folder name. The compiler looks for `es2015.symbol.wellknown` at `@typescript/lib-es2015/symbol-wellknown`.
 * Unchanged files are replaced too: it loads its own files before any replacement, which would reorder overloads.
 */
export function packagesOf({ texts, compiler, profile }: SoundLibrary): Map<string, PackageFiles> {
  const packages = new Map<string, PackageFiles>();
  const origin = `TypeScript ${compiler.version}, changed by soundly-typed (${profile} profile)`;
  for (const [name, text] of texts) {
    const folder = `lib-${stemOf(name)}`;
    const packageJson = {
      name: `@typescript/${folder}`,
      version: compiler.version,
      description: `The "${stemOf(name)}" library of ${origin}`,
      license: "Apache-2.0",
      private: true,
      types: "index.d.ts",
      [OUR_KEY]: PACKAGE_FORMAT,
    };
    const files = packages.get(folder) ?? new Map([["package.json", `${JSON.stringify(packageJson, undefined, 2)}\n`]]);
    const notice = licenceNoticeOf(text) ?? "";
    const file = `${name.split(".").slice(1).join("-") || "index"}.d.ts`;
    packages.set(folder, files.set(file, `${notice}\n// From ${origin}.\n${text.slice(notice.length)}`));
  }
  return packages;
}

/** The editions merge with each other and were verified together, so another tool's hold on one rules out all. */
export function isRuledOutBy(foreign: string[], folder: string): boolean {
  const familyOf = (name: string): string =>
    [...HOSTS, "scripthost"].includes(name.slice("lib-".length)) ? name : "es";
  return foreign.some((other) => familyOf(other) === familyOf(folder));
}
