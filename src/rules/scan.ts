import path from "node:path";
import { ts } from "ts-morph";
import { createProgram, type FileView } from "../program/host.js";
import { isOwnSource, unresolvedImports } from "../program/sources.js";
import { withSources, type ShowPath, type Tsconfig } from "../program/tsconfig.js";
import type { FolderSettings } from "./adoption/folders.js";
import { readMarkingExact } from "./exact-marker.js";
import { importNotices, optionNotices } from "./notices.js";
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
  const compiling = withSources(tsconfigs, show);
  const view = sharingLibraries();
  const unresolved = new Set<string>();

  for (const tsconfig of compiling) {
    const program = createProgram(ts, tsconfig, view);
    const checker = program.getTypeChecker();
    for (const source of program.getSourceFiles().filter((each) => isOwnSource(program, each))) {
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
    ...optionNotices(compiling.map(({ path, options }) => ({ name: show(path), options }))),
    ...tsconfigs.flatMap(({ notUnderstood }) =>
      notUnderstood.map((text) => `${text} The bundled compiler does without it.`),
    ),
    ...importNotices(unresolved),
  ];
  return { files, failures: [...failures.values()], notices };
}

/** The projects of one run parse the standard library once. Other trees are not kept, or memory would grow with each. */
function sharingLibraries(): FileView {
  const libraries = new Map<string, ts.SourceFile | undefined>();
  return {
    read: readMarkingExact,
    treeOf: ({ file, isLibrary, parse }) => {
      if (isLibrary && !libraries.has(file)) libraries.set(file, parse());
      return isLibrary ? libraries.get(file) : parse();
    },
  };
}
