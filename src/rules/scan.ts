import path from "node:path";
import { ts } from "ts-morph";
import { groupBy } from "../base/collections.js";
import { isDeclarationFile } from "../base/paths.js";
import { isComponent } from "../program/frameworks/scripts.js";
import { componentSupport } from "../program/frameworks/translators.js";
import type { FileView } from "../program/host.js";
import { TsconfigProject } from "../program/project.js";
import { isOwnSource, unresolvedImports, writtenFileOf } from "../program/sources.js";
import type { ShowPath, Tsconfig } from "../program/tsconfig.js";
import { readMarkingExact } from "./exact-marker.js";
import { componentNotices, importNotices, optionNotices } from "./notices.js";
import { originalsOf } from "./originals.js";
import type { FileFailure } from "./report.js";
import { failureOf, scanFile, type FileScan, type ScanSettings } from "./scan-file.js";

/** What the rules found in a set of projects, before any baseline. */
export interface Scan {
  /** The files that were checked to the end, by absolute path. A component has a scan for each of its translations. */
  files: Map<string, FileScan[]>;
  failures: FileFailure[];
  notices: string[];
}

/** A file that several projects include is checked once, with the first of them. Those that are `done` are passed over. */
export function scanProjects(
  tsconfigs: Tsconfig[],
  settingsOf: (file: string) => ScanSettings,
  show: ShowPath,
  done: Scan["files"] = new Map(),
): Scan {
  const files = new Map<string, FileScan[]>();
  const failures = new Map<string, FileFailure>();
  const view = sharingLibraries();
  const [unresolved, unread] = [new Set<string>(), new Set<string>()];

  for (const tsconfig of tsconfigs) {
    if (done.size > 0 && tsconfig.fileNames.every((file) => done.has(path.resolve(file)) || isDeclarationFile(file)))
      continue;
    const project = new TsconfigProject(ts, tsconfig, componentSupport(ts, tsconfig));
    const program = project.load(view);
    const subject = {
      program,
      read: view.read,
      originals: () => originalsOf(program, view, (other) => project.build(other, program)),
    };
    const sources = program.getSourceFiles().filter((each) => isOwnSource(program, each));
    for (const [file, trees] of groupBy(sources, (tree) => path.resolve(writtenFileOf(tree)))) {
      if (done.has(file) || files.has(file) || failures.has(file)) continue;
      try {
        for (const specifier of trees.flatMap((tree) => unresolvedImports(program.getTypeChecker(), tree)))
          unresolved.add(specifier);
        files.set(
          file,
          trees.map((tree) => scanFile(subject, tree, settingsOf(file), show)),
        );
      } catch (error) {
        failures.set(file, failureOf(show(file), error));
      }
    }
    for (const file of tsconfig.fileNames) if (!program.getSourceFile(file) && isComponent(file)) unread.add(file);
  }

  const notices = [
    ...optionNotices(tsconfigs.map(({ path, options }) => ({ name: show(path), options }))),
    ...tsconfigs.flatMap(({ notUnderstood }) =>
      notUnderstood.map((text) => `${text} The bundled compiler does without it.`),
    ),
    ...importNotices([...unresolved].filter((specifier) => !isComponent(specifier))),
    ...componentNotices([...unread]),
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
