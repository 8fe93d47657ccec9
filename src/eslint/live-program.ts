import fs from "node:fs";
import { ts } from "ts-morph";
import { markingExact } from "../commands/check/project/exact-marker.js";
import { createHost, createProgram } from "../commands/check/project/program.js";
import type { Tsconfig } from "../commands/check/project/tsconfig.js";

const MISSING = "missing";

/** The program of one tsconfig, made again only when a file has changed, and then parsing only that file. */
export class LiveProgram {
  #tsconfig: Tsconfig | undefined;
  #program: ts.Program | undefined;
  #isOutdated = false;
  readonly #parsed = new Map<string, ts.SourceFile>();
  /** The state of each path that the compiler has read, or has looked for in vain. */
  readonly #stamps = new Map<string, string>();
  /** The file whose parsed text is an editor's, and not the disk's. */
  #unsaved: string | undefined;

  /** The program in which `file` has this text, and every other file what is on disk. */
  programWith(tsconfig: Tsconfig, file: string, text: string): ts.Program {
    this.#follow(tsconfig);
    if (this.#unsaved !== undefined && this.#unsaved !== file) this.#forget(this.#unsaved);
    if (this.#parsed.has(file) && this.#parsed.get(file)?.text !== text) this.#forget(file);
    if (this.#program && !this.#isOutdated) return this.#program;

    this.#program = createProgram(tsconfig, new Map(), this.#host(tsconfig, file, text), this.#program);
    this.#isOutdated = false;
    this.#unsaved = this.#parsed.has(file) && ts.sys.readFile(file) !== text ? file : undefined;
    return this.#program;
  }

  /** Looks at the disk, and drops whatever it no longer agrees with. */
  forgetChanged(): void {
    for (const [file, before] of this.#stamps) {
      const now = stampOf(file);
      if (now === before) continue;
      // A path that came or went, or a changed package.json, can make any import lead elsewhere.
      if (now === MISSING || !this.#parsed.has(file)) this.#program = undefined;
      this.#stamps.delete(file);
      this.#forget(file);
    }
  }

  #forget(file: string): void {
    this.#parsed.delete(file);
    this.#isOutdated = true;
  }

  #follow(tsconfig: Tsconfig): void {
    const differs = (key: keyof Tsconfig): boolean =>
      JSON.stringify(tsconfig[key]) !== JSON.stringify(this.#tsconfig?.[key]);
    if (tsconfig === this.#tsconfig) return;
    // Options decide how a file is parsed and bound.
    if (differs("options") || differs("compiler")) this.#parsed.clear();
    if (this.#parsed.size === 0 || differs("fileNames") || differs("references")) this.#program = undefined;
    this.#tsconfig = tsconfig;
  }

  #host(tsconfig: Tsconfig, edited: string, text: string): ts.CompilerHost {
    const host = markingExact(createHost(tsconfig, new Map()));
    const disk = { ...host };
    const watch = (file: string): void => void (this.#stamps.has(file) || this.#stamps.set(file, stampOf(file)));
    const watchIfMissing = (file: string, exists: boolean): boolean => {
      if (!exists) watch(file);
      return exists;
    };

    host.fileExists = (file) => watchIfMissing(file, disk.fileExists(file));
    host.directoryExists = (folder) => watchIfMissing(folder, ts.sys.directoryExists(folder));
    host.readFile = (file) => {
      watch(file);
      return file === edited ? text : disk.readFile(file);
    };
    host.getSourceFile = (file, options) => {
      const known = this.#parsed.get(file);
      // The "type" in a package.json decides whether a file is an ES module.
      if (known && typeof options === "object" && known.impliedNodeFormat === options.impliedNodeFormat) return known;
      const source = disk.getSourceFile(file, options);
      if (source) this.#parsed.set(file, source);
      return source;
    };
    return host;
  }
}

function stampOf(file: string): string {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats) return MISSING;
    return stats.isDirectory() ? "folder" : `${stats.ino} ${stats.size} ${stats.ctimeMs} ${stats.mtimeMs}`;
  } catch {
    // The compiler too takes a path that it may not read, or that leads through a file, for a missing one.
    return MISSING;
  }
}
