import type { InputPackage } from "../model/contract.js";
import type { Listed } from "../model/input-files.js";
import type { Outline } from "../model/stage-results.js";
import { conditionalEntriesOf } from "./conditions.js";
import { readPackageJson, versionFoldersOf } from "./package-exports.js";
import { findTwins } from "./twins.js";

const MAX_MEGABYTES = 32;

/** How a package's files are grouped for compiling. Working it out takes no compiler, so the main thread does it. */
export interface Layout {
  parts: {
    name: string;
    compilers: string | undefined;
    /** The files to parse, by relative path. */
    texts: Map<string, string>;
    /** Files that repeat one of those, mapped to it. */
    twins: Map<string, string>;
  }[];
  /** Files that are left alone, with the cause. */
  skipped: Record<string, string>;
  conditional: Outline["conditional"];
}

export function layoutOf(pkg: InputPackage, files: Listed[]): Layout {
  const packageJson = pkg.kind === "library" && pkg.packageJsonHash ? readPackageJson(pkg.root) : {};
  const versionFolders = versionFoldersOf(packageJson);
  const partOf = (file: string): string =>
    pkg.kind === "standard-library"
      ? standardLibraryPartOf(file)
      : ([...versionFolders.keys()].find((folder) => file.startsWith(folder)) ?? "main");

  const skipped: Layout["skipped"] = {};
  const textsByPart = new Map<string, Map<string, string>>();
  for (const { file, size, read } of files.toSorted((a, b) => (a.file < b.file ? -1 : 1))) {
    if (size > MAX_MEGABYTES * 2 ** 20) skipped[file] = `is larger than ${MAX_MEGABYTES} MB`;
    else textsByPart.set(partOf(file), (textsByPart.get(partOf(file)) ?? new Map<string, string>()).set(file, read()));
  }
  const parts = [...textsByPart].map(([name, texts]) => {
    const twins = pkg.kind === "library" ? findTwins(texts) : new Map<string, string>();
    for (const twin of twins.keys()) texts.delete(twin);
    return { name, compilers: versionFolders.get(name), texts, twins };
  });
  return { parts, skipped, conditional: conditionalEntriesOf(packageJson) };
}

export function standardLibraryPartOf(file: string): "es" | "dom" | "webworker" {
  // `importscripts` is the one worker library that is also loaded beside the DOM.
  if (/^lib\.webworker\.(?!importscripts)/.test(file)) return "webworker";
  return /^lib\.(?:dom|scripthost|webworker)\./.test(file) ? "dom" : "es";
}
