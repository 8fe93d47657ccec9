import { setImmediate } from "node:timers/promises";
import type { ts } from "ts-morph";
import type { InputFile } from "../model/contract.js";
import { readOriginal } from "../model/input-files.js";
import { parseOriginal } from "./parse.js";

/** Syntax trees that a thread makes before it knows its work. */
export class ParsedAhead {
  private trees: Map<string, [hash: string, tree: ts.SourceFile]> | undefined = new Map();

  async parse(files: InputFile[]): Promise<void> {
    for (const file of files) {
      await setImmediate();
      try {
        this.trees?.set(file.path, [file.hash, parseOriginal(file.path, readOriginal(file).text)]);
      } catch {
        // The stage that needs the file will meet the same error, and report it.
      }
    }
  }

  /** Stops parsing, and gives the trees of those files that are still as they were. */
  takeFor(files: InputFile[]): Map<string, ts.SourceFile> {
    const taken = new Map<string, ts.SourceFile>();
    for (const { path, hash } of files) {
      const [parsedHash, tree] = this.trees?.get(path) ?? [];
      if (tree && parsedHash === hash) taken.set(path, tree);
    }
    this.trees = undefined;
    return taken;
  }
}
