import path from "node:path";
import { libFolderInMemoryPath } from "@ts-morph/common";
import { ts } from "ts-morph";
import { bundledLib, referToSiblings } from "./standard-library.js";
import type { Tsconfig } from "./tsconfig.js";

/** Parsed library files, shared by the projects of one run. */
export type LibraryCache = Map<string, ts.SourceFile | undefined>;

/** The imports that `oldProgram` has resolved are reused, so no file may have come or gone since it was made. */
export function createProgram(
  tsconfig: Tsconfig,
  cache: LibraryCache,
  host = createHost(tsconfig, cache),
  oldProgram?: ts.Program,
): ts.Program {
  const { fileNames: rootNames, options, references: projectReferences } = tsconfig;
  return ts.createProgram({ rootNames, options, projectReferences, host, oldProgram });
}

/** Reads files from the disk, and the standard library from the project's own TypeScript. */
export function createHost(tsconfig: Tsconfig, cache: LibraryCache): ts.CompilerHost {
  const { options } = tsconfig;
  const libFolder = tsconfig.compiler?.libFolder ?? libFolderInMemoryPath;
  const isLib = (file: string): boolean => file.startsWith(`${libFolder}/lib.`);

  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile.bind(host);
  const overrides: Partial<ts.CompilerHost & ts.WatchCompilerHost<ts.BuilderProgram>> = {
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    // Reads a referenced project's sources, as an editor does, so that it need not be built first.
    useSourceOfProjectReferenceRedirect: () => true,
    getCurrentDirectory: () => path.dirname(tsconfig.path),
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: () => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    readFile: (file) => ts.sys.readFile(file) ?? (isLib(file) ? bundledLib(file) : undefined),
    getSourceFile: (file, parseOptions) => {
      if (!isLib(file)) return parse(file, parseOptions);
      if (!cache.has(file)) {
        const lib = parse(file, parseOptions);
        cache.set(file, lib && referToSiblings(ts, lib));
      }
      return cache.get(file);
    },
  };
  return Object.assign(host, overrides);
}
