// The one compiler host for the user's project. Its callers differ only in which texts they show and which trees they keep.
import fs from "node:fs";
import path from "node:path";
import { libFolderInMemoryPath } from "@ts-morph/common";
import type { ts } from "ts-morph";
import { isDeclarationFile } from "../base/paths.js";
import { bundledLibraryFiles } from "../engine/model/bundled-library.js";
import type { Compiler } from "./compiler.js";
import { isStackOverflow, tooDeep } from "./depth.js";
import { setTranslation, type Translation } from "./frameworks/translation.js";
import type { Tsconfig } from "./tsconfig.js";

/** What a program sees in place of the disk. */
export interface FileView {
  read: (file: string) => string | undefined;
  /** Decides whether a file or a folder exists, given what the disk says. */
  exists?: (location: string, isOnDisk: boolean) => boolean;
  /** Gives a tree that it has kept, or else calls `parse`. */
  treeOf: (file: SourceRequest) => ts.SourceFile | undefined;
  /** Set where texts keep changing, as in an editor, so that the translations of earlier ones are let go. */
  keepsOneVersion?: boolean;
  /** The extensions of the components that can be imported, such as `.vue`. */
  extensions?: string[];
  translationOf?: (file: string) => Translation | undefined;
}

export interface SourceRequest {
  file: string;
  isLibrary: boolean;
  /** Whether it is an ES module or CommonJS, which the nearest package.json may decide. */
  format: ts.ResolutionMode;
  /** Set when the tree is not that of the file's own text. */
  translation?: Translation;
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
  const { read, treeOf, translationOf, extensions = [], exists = (_, isOnDisk) => isOnDisk } = view;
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
      const translation = translationOf?.(file);
      const parse = (): ts.SourceFile | undefined => {
        const text = translation?.code ?? read(file);
        const tree = text === undefined ? text : parseTree(ts, file, text, options, translation?.kind);
        if (tree && translation) setTranslation(tree, translation);
        return tree && isLibrary ? referringToSiblings(ts, tree) : tree;
      };
      return treeOf({
        file,
        isLibrary,
        translation,
        format: typeof options === "object" ? options.impliedNodeFormat : undefined,
        parse,
      });
    },
  };
  const host = Object.assign(ts.createCompilerHost(tsconfig.options), overrides);
  if (extensions.length > 0) host.resolveModuleNameLiterals = resolvingComponents(ts, host, tsconfig, extensions);
  return host;
}

function parseTree(
  ts: Compiler,
  file: string,
  text: string,
  options: ts.ScriptTarget | ts.CreateSourceFileOptions,
  kind?: ts.ScriptKind,
): ts.SourceFile {
  try {
    return ts.createSourceFile(file, text, options, !isDeclarationFile(file), kind);
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(file) : error;
  }
}

/** For `./A.vue` the compiler looks for `A.d.vue.ts`. It is told that this exists, and is then given the component. */
function resolvingComponents(
  ts: Compiler,
  host: ts.CompilerHost,
  { options, path: tsconfig }: Tsconfig,
  extensions: string[],
): ts.CompilerHost["resolveModuleNameLiterals"] {
  const cache = ts.createModuleResolutionCache(
    path.dirname(tsconfig),
    (file) => host.getCanonicalFileName(file),
    options,
  );
  const componentFor = (file: string): string | undefined => {
    const [, base, extension = ""] = /^(.*)\.d(\.\w+)\.ts$/.exec(file) ?? [];
    const component = `${base}${extension}`;
    const isUndeclared = (): boolean => !host.fileExists(file) && !host.fileExists(`${component}.d.ts`);
    return extensions.includes(extension) && host.fileExists(component) && isUndeclared() ? component : undefined;
  };
  const lookup: ts.ModuleResolutionHost = {
    readFile: (file) => host.readFile(file),
    directoryExists: (folder) => host.directoryExists!(folder),
    getCurrentDirectory: () => host.getCurrentDirectory(),
    fileExists: (file) => host.fileExists(file) || componentFor(file) !== undefined,
    realpath: (file) => host.realpath!(componentFor(file) ?? file),
  };
  return (literals, importer, reference, settings, source) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(source, literal, reference?.commandLine.options ?? settings);
      const result = ts.resolveModuleName(literal.text, importer, settings, lookup, cache, reference, mode);
      const found = result.resolvedModule;
      const file = found && (componentFor(found.resolvedFileName) ?? found.resolvedFileName);
      if (!file || !extensions.includes(path.extname(file))) return result;
      return {
        ...result,
        resolvedModule: {
          ...found,
          resolvedFileName: file,
          extension: ts.Extension.Ts,
          resolvedUsingTsExtension: false,
        },
      };
    });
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
