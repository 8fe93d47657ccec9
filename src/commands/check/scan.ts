import path from "node:path";
import type { FolderSettings } from "./adoption/folders.js";
import { importNotices, optionNotices } from "./notices.js";
import { markingExact } from "./project/exact-marker.js";
import { createHost, createProgram, type LibraryCache } from "./project/program.js";
import { ownSources, unresolvedImports } from "./project/sources.js";
import type { ShowPath, Tsconfig } from "./project/tsconfig.js";
import type { FileFailure } from "./report.js";
import { failureOf, scanFile, type FileScan } from "./scan-file.js";

/** What the rules found in a set of projects, before any baseline. */
export interface Scan {
  /** The files that were checked to the end, by absolute path. */
  files: Map<string, FileScan>;
  failures: FileFailure[];
  notices: string[];
}

/** A file that several projects include is checked once, with the first of them. */
export function scanProjects(tsconfigs: Tsconfig[], settings: FolderSettings, show: ShowPath): Scan {
  const files = new Map<string, FileScan>();
  const failures = new Map<string, FileFailure>();
  const withSources = tsconfigs.filter(({ fileNames }) => fileNames.length > 0);
  const libraries: LibraryCache = new Map();
  const unresolved = new Set<string>();

  for (const tsconfig of withSources) {
    const program = createProgram(tsconfig, libraries, markingExact(createHost(tsconfig, libraries)));
    const checker = program.getTypeChecker();
    for (const source of ownSources(program, tsconfig, show)) {
      const file = path.resolve(source.fileName);
      if (files.has(file) || failures.has(file)) continue;
      try {
        for (const specifier of unresolvedImports(checker, source)) unresolved.add(specifier);
        files.set(file, scanFile(program, source, settings.of(file), show));
      } catch (error) {
        failures.set(file, failureOf(show(file), error));
      }
    }
  }

  const notices = [
    ...optionNotices(withSources.map(({ path, options }) => ({ name: show(path), options }))),
    ...tsconfigs.flatMap(({ notUnderstood }) =>
      notUnderstood.map((text) => `${text} The bundled compiler does without it.`),
    ),
    ...importNotices(unresolved),
  ];
  return { files, failures: [...failures.values()], notices };
}
