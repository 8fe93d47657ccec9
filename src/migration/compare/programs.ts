import fs from "node:fs";
import { libFolderInMemoryPath } from "@ts-morph/common";
import type { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { realPath, unlessMissing } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import type { Compiler } from "../../program/compiler.js";
import { createProgram, readSource, type FileView } from "../../program/host.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import { isOurReplacement } from "../../project/discover/replacement-packages.js";
import type { Texts } from "./declarations.js";

/**
 * Builds programs from texts in memory. A text is parsed and bound once, so a file that is the same in two programs has
 * the same nodes in both, and one node can be put to both checkers.
 */
export class Programs {
  private readonly parsed = memoize<string, Map<string | undefined, ts.SourceFile | undefined>>(() => new Map());
  private last: { tsconfig: Tsconfig; program: ts.Program } | undefined;

  /** Reads a file once, so that every program sees the same text whatever an editor does meanwhile. */
  readonly onDisk: Texts = memoize((file) => {
    if (file.startsWith(`${libFolderInMemoryPath}/`)) return readSource(this.ts, file);
    return unlessMissing(() => decode(fs.readFileSync(file)).text);
  });

  /** @param hidesReplacements Passes over the packages of `lib --install`, when they only copy the compiler's library. */
  constructor(
    readonly ts: Compiler,
    private readonly hidesReplacements: boolean,
  ) {}

  create(tsconfig: Tsconfig, texts: Texts): ts.Program {
    const earlier = this.last?.tsconfig === tsconfig ? this.last.program : undefined;
    this.last = { tsconfig, program: createProgram(this.ts, tsconfig, this.viewOf(tsconfig, texts), earlier) };
    return this.last.program;
  }

  private viewOf({ options }: Tsconfig, texts: Texts): FileView {
    const settings = this.ts.createDocumentRegistry().getKeyForCompilationSettings(options);
    const read: Texts = (file) => {
      const real = (options.preserveSymlinks && realPath(file)) || file;
      return texts(real) ?? this.onDisk(real);
    };
    return {
      read,
      exists: (location, isOnDisk) => isOnDisk && !(this.hidesReplacements && isInReplacement(location)),
      treeOf: ({ file, parse }) => {
        const [text, versions] = [read(file), this.parsed(`${settings} ${file}`)];
        if (!versions.has(text)) versions.set(text, parse());
        return versions.get(text);
      },
    };
  }
}

function isInReplacement(file: string): boolean {
  const folder = /^.*\/@typescript\/lib-[^/]+/.exec(file)?.[0];
  return folder !== undefined && isOurReplacement(folder);
}
