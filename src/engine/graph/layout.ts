import { readFileSync } from "node:fs";
import type { InputPackage } from "../model/contract.js";
import type { Listed } from "../model/input-files.js";
import { findTwins } from "./twins.js";

const MAX_MEGABYTES = 32;

/** How a package's files fall into parts. It takes no compiler to tell, so another thread can prepare it. */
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
}

export function layoutOf(pkg: InputPackage, files: Listed[]): Layout {
  const versionFolders = versionFoldersOf(pkg);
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
  return { parts, skipped };
}

function standardLibraryPartOf(file: string): string {
  // `importscripts` is the one worker library that is also loaded beside the DOM.
  if (/^lib\.webworker\.(?!importscripts)/.test(file)) return "webworker";
  return /^lib\.(?:dom|scripthost|webworker)\./.test(file) ? "dom" : "es";
}

/** `typesVersions` sends older compilers to folders that declare the same globals again. Gives each with its range. */
function versionFoldersOf(pkg: InputPackage): Map<string, string> {
  const { typesVersions } = pkg.kind === "library" && pkg.packageJsonHash ? packageJsonOf(pkg) : {};
  const older = Object.entries(typesVersions ?? {}).filter(([range]) => range.trimStart().startsWith("<"));
  return new Map(
    older.flatMap(([range, paths]) =>
      Object.values((paths ?? {}) as Record<string, unknown>)
        .flat()
        .flatMap((target) => /^(?:\.\/)?([^*]+\/)\*$/.exec(String(target))?.[1] ?? [])
        .map((folder) => [folder, range] as const),
    ),
  );
}

/** The package.json of a package, or nothing if it has none that parses. */
function packageJsonOf({ root }: InputPackage): Record<string, unknown> {
  try {
    return { ...(JSON.parse(readFileSync(`${root}/package.json`, "utf8").replace(/^\uFEFF/, "")) as object) };
  } catch {
    return {};
  }
}
