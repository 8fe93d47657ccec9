import fs from "node:fs";
import path from "node:path";
import { libFolderInMemoryPath } from "@ts-morph/common";
import type { ts } from "ts-morph";
import { memoize } from "../../../base/collections.js";
import { isDeclarationFile, realPath, unlessMissing } from "../../../base/paths.js";
import { decode } from "../../../base/text/encoding.js";
import { isOurReplacement } from "../../../project/discover/replacement-packages.js";
import { bundledLib, referToSiblings } from "../../check/project/standard-library.js";
import type { Tsconfig } from "../../check/project/tsconfig.js";
import type { Compiler } from "./compiler.js";
import type { Texts } from "./declarations.js";

/**
 * Builds programs from texts in memory. A text is parsed and bound once, so a file that is the same in two programs has
 * the same nodes in both, and one node can be put to both checkers.
 */
export class Programs {
  private readonly parsed = memoize<string, Map<string, ts.SourceFile>>(() => new Map());
  private last: { tsconfig: Tsconfig; program: ts.Program } | undefined;

  /** Reads a file once, so that every program sees the same text whatever an editor does meanwhile. */
  readonly onDisk: Texts = memoize((file) => {
    if (file.startsWith(`${libFolderInMemoryPath}/`)) return bundledLib(file);
    return unlessMissing(() => decode(fs.readFileSync(file)).text);
  });

  /** @param hidesReplacements Passes over the packages of `lib --install`, when they only copy the compiler's library. */
  constructor(
    readonly ts: Compiler,
    private readonly hidesReplacements: boolean,
  ) {}

  create(tsconfig: Tsconfig, texts: Texts): ts.Program {
    const program = this.ts.createProgram({
      rootNames: tsconfig.fileNames,
      options: tsconfig.options,
      projectReferences: tsconfig.references,
      host: this.hostFor(tsconfig, texts),
      // This spares resolving the imports again.
      oldProgram: this.last?.tsconfig === tsconfig ? this.last.program : undefined,
    });
    this.last = { tsconfig, program };
    return program;
  }

  private hostFor({ options, compiler, path: tsconfigPath }: Tsconfig, texts: Texts): ts.CompilerHost {
    const { ts } = this;
    const libFolder = compiler?.libFolder ?? libFolderInMemoryPath;
    const settings = ts.createDocumentRegistry().getKeyForCompilationSettings(options);
    const overrides: Partial<ts.CompilerHost & ts.WatchCompilerHost<ts.BuilderProgram>> = {
      // Absent before TypeScript 5.3.
      jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
      useSourceOfProjectReferenceRedirect: () => true,
      getCurrentDirectory: () => path.dirname(tsconfigPath),
      getDefaultLibLocation: () => libFolder,
      getDefaultLibFileName: () => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
      fileExists: (file) => ts.sys.fileExists(file) && !(this.hidesReplacements && isInReplacement(file)),
      getSourceFile: (file, parseOptions) => {
        const real = (options.preserveSymlinks && realPath(file)) || file;
        const text = texts(real) ?? this.onDisk(real);
        if (text === undefined) return undefined;
        const versions = this.parsed(`${settings} ${file}`);
        if (!versions.has(text)) {
          const source = ts.createSourceFile(file, text, parseOptions, !isDeclarationFile(file));
          if (file.startsWith(`${libFolder}/`)) referToSiblings(ts, source);
          versions.set(text, source);
        }
        return versions.get(text);
      },
    };
    return Object.assign(ts.createCompilerHost(options), overrides);
  }
}

function isInReplacement(file: string): boolean {
  const folder = /^.*\/@typescript\/lib-[^/]+/.exec(file)?.[0];
  return folder !== undefined && isOurReplacement(folder);
}
