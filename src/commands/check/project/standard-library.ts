import fs from "node:fs";
import path from "node:path";
import type { ts } from "ts-morph";
import { bundledLibraryFiles } from "../../../engine/model/bundled-library.js";

export function bundledLib(file: string): string | undefined {
  return bundledLibraryFiles()
    .find((listed) => listed.file === path.basename(file))
    ?.read();
}

/**
 * Each compiler has its own table of library names, and would drop or misdirect another's
 * `/// <reference lib="es2026" />`. Such a reference becomes a reference to the file beside it.
 */
export function referToSiblings(compiler: typeof ts, lib: ts.SourceFile): ts.SourceFile {
  for (const reference of lib.libReferenceDirectives) {
    const fileName = `lib.${reference.fileName}.d.ts`;
    const known = compiler.convertCompilerOptionsFromJson({ lib: [reference.fileName] }, ".").options.lib?.[0];
    if (known === fileName || !fs.existsSync(path.join(path.dirname(lib.fileName), fileName))) continue;
    lib.libReferenceDirectives = lib.libReferenceDirectives.filter((other) => other !== reference);
    lib.referencedFiles = [...lib.referencedFiles, { ...reference, fileName }];
  }
  return lib;
}
