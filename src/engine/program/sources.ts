import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { splice, type Spliced } from "../../base/text/splice.js";
import { bundledLibraryFiles } from "../model/bundled-library.js";
import type { Install, InputPackage } from "../model/contract.js";
import { absolutePath, isBundled, listingOf } from "../model/input-files.js";
import { limitsFor } from "../model/limits.js";
import { parse, parseOriginal } from "./parse.js";

export class Rewritten {
  private parsed: ts.SourceFile | undefined;

  constructor(
    private readonly path: string,
    readonly version: string,
    readonly spliced: Spliced,
  ) {}

  get tree(): ts.SourceFile {
    return (this.parsed ??= parse(this.path, this.spliced.text));
  }
}

/** The original text of every package, and the syntax trees that this thread has parsed so far. */
export class Sources {
  private readonly readers = new Map<string, () => string>();
  private readonly pkgs = new Map<string, InputPackage>();
  private readonly trees = new Map<string, ts.SourceFile>();
  private readonly drafts = new Map<string, Rewritten>();
  private readonly reread = new Set<string>();
  private readonly limit: number;
  private readonly keepsTexts: boolean;

  constructor(install: Install) {
    ({ retained: this.limit, holdsAll: this.keepsTexts } = limitsFor(install));
    for (const pkg of install.packages) {
      for (const { file, read } of isBundled(pkg) ? bundledLibraryFiles() : listingOf(pkg)) {
        this.readers.set(absolutePath(pkg, file), read);
        this.pkgs.set(absolutePath(pkg, file), pkg);
      }
    }
  }

  packageOf(path: string): InputPackage | undefined {
    return this.pkgs.get(path);
  }

  textOf(path: string): string {
    return this.trees.get(path)?.text ?? this.drafts.get(path)?.spliced.original ?? this.readers.get(path)?.() ?? "";
  }

  /** A tree is shared by every program that asks for it, and so is bound only once. */
  original(path: string, text?: string): ts.SourceFile {
    let tree = this.trees.get(path);
    if (!tree) this.trees.set(path, (tree = parseOriginal(path, text ?? this.textOf(path))));
    if (this.drafts.has(path)) this.reread.add(path);
    return tree;
  }

  /** Holds the latest version of each file, in place of its original, which is seldom needed again unless it is built in. */
  rewritten(path: string, version: string, patches: () => Patch[]): Rewritten {
    let draft = this.drafts.get(path);
    if (draft?.version !== version) {
      this.drafts.set(path, (draft = new Rewritten(path, version, splice(this.textOf(path), patches()))));
      if (!this.reread.has(path) && this.packageOf(path)?.kind !== "standard-library") this.trees.delete(path);
    }
    return draft;
  }

  /** The analysis needed every tree. Verification parses again the few that it needs. */
  dropAnalysed(): void {
    for (const [path, { text }] of this.trees) {
      if (this.keepsTexts) this.readers.set(path, () => text);
      this.trees.delete(path);
    }
  }

  /** Keeps memory flat: over the limit, drops the trees of every package that `isNeeded` rejects. */
  trim(isNeeded: (pkg: InputPackage) => boolean): void {
    const held = [
      ...[...this.trees].map(([path, { text }]) => ({ path, text })),
      ...[...this.drafts].map(([path, { spliced }]) => ({ path, text: spliced.text })),
    ];
    if (held.reduce((sum, { text }) => sum + text.length, 0) <= this.limit) return;
    for (const { path } of held) {
      if (isNeeded(this.pkgs.get(path)!)) continue;
      this.trees.delete(path);
      this.drafts.delete(path);
    }
  }
}
