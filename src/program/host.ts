// The one compiler host for the user's project. Its callers differ only in which texts they show and which trees they keep.
import fs from "node:fs";
import path from "node:path";
import { libFolderInMemoryPath } from "@ts-morph/common";
import type { ts } from "ts-morph";
import { isDeclarationFile } from "../base/paths.js";
import { bundledLibraryFiles } from "../engine/model/bundled-library.js";
import type { Compiler } from "./compiler.js";
import type { Tsconfig } from "./tsconfig.js";

/** What a program sees in place of the disk. */
export interface FileView {
  read: (file: string) => string | undefined;
  /** Has the last word on whether a file or a folder exists. */
  exists?: (location: string, isOnDisk: boolean) => boolean;
  /** Gives a tree that it has kept, or else calls `parse`. */
  treeOf: (file: SourceRequest) => ts.SourceFile | undefined;
}

export interface SourceRequest {
  file: string;
  isLibrary: boolean;
  /** Whether it is an ES module or CommonJS, which the nearest package.json may decide. */
  format: ts.ResolutionMode;
  parse: () => ts.SourceFile | undefined;
}

/** @param oldProgram Its imports are not resolved again, so no file may have come or gone since it was made. */
export function createProgram(ts: Compiler, tsconfig: Tsconfig, view: FileView, oldProgram?: ts.Program): ts.Program {
  const { fileNames: rootNames, options, references: projectReferences } = tsconfig;
  return ts.createProgram({ rootNames, options, projectReferences, host: hostFor(ts, tsconfig, view), oldProgram });
}

/** A file's text as the compiler reads it. The bundled standard library is not on disk, and has paths of its own. */
export function readSource(ts: Compiler, file: string): string | undefined {
  if (!file.startsWith(`${libFolderInMemoryPath}/`)) return ts.sys.readFile(file);
  return bundledLibraryFiles()
    .find((listed) => listed.file === path.basename(file))
    ?.read();
}

function hostFor(ts: Compiler, tsconfig: Tsconfig, view: FileView): ts.CompilerHost {
  const { read, treeOf, exists = (_, isOnDisk) => isOnDisk } = view;
  const libFolder = tsconfig.compiler?.libFolder ?? libFolderInMemoryPath;
  const overrides: Partial<ts.CompilerHost & ts.WatchCompilerHost<ts.BuilderProgram>> = {
    // Absent before TypeScript 5.3.
    jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
    // Reads a referenced project's sources, as an editor does, so that it need not be built first.
    useSourceOfProjectReferenceRedirect: () => true,
    getCurrentDirectory: () => path.dirname(tsconfig.path),
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: () => `${libFolder}/${ts.getDefaultLibFileName(tsconfig.options)}`,
    fileExists: (file) => exists(file, ts.sys.fileExists(file)),
    directoryExists: (folder) => exists(folder, ts.sys.directoryExists(folder)),
    readFile: read,
    getSourceFile: (file, options) => {
      const isLibrary = file.startsWith(`${libFolder}/lib.`);
      const parse = (): ts.SourceFile | undefined => {
        const text = read(file);
        const tree = text === undefined ? text : ts.createSourceFile(file, text, options, !isDeclarationFile(file));
        return tree && isLibrary ? referringToSiblings(ts, tree) : tree;
      };
      return treeOf({
        file,
        isLibrary,
        format: typeof options === "object" ? options.impliedNodeFormat : undefined,
        parse,
      });
    },
  };
  return Object.assign(ts.createCompilerHost(tsconfig.options), overrides);
}

/**
 * Each compiler has its own table of library names, and would drop or misdirect another's
 * `/// <reference lib="es2026" />`. Such a reference becomes a reference to the file beside it.
 */
function referringToSiblings(ts: Compiler, lib: ts.SourceFile): ts.SourceFile {
  for (const reference of lib.libReferenceDirectives) {
    const fileName = `lib.${reference.fileName}.d.ts`;
    const known = ts.convertCompilerOptionsFromJson({ lib: [reference.fileName] }, ".").options.lib?.[0];
    if (known === fileName || !fs.existsSync(path.join(path.dirname(lib.fileName), fileName))) continue;
    lib.libReferenceDirectives = lib.libReferenceDirectives.filter((other) => other !== reference);
    lib.referencedFiles = [...lib.referencedFiles, { ...reference, fileName }];
  }
  return lib;
}
