import fs from "node:fs";
import { ts } from "ts-morph";
import { componentSupport } from "../program/frameworks/translators.js";
import type { FileView } from "../program/host.js";
import { TsconfigProject } from "../program/project.js";
import type { Tsconfig } from "../program/tsconfig.js";
import { readMarkingExact } from "../rules/exact-marker.js";
import { originalsOf } from "../rules/originals.js";
import type { Subject } from "../rules/scan-file.js";

const MISSING = "missing";

/** The program of one tsconfig, made again only when a file has changed, and then parsing only that file. */
export class LiveProgram {
  #tsconfig: Tsconfig | undefined;
  #program: ts.Program | undefined;
  #project: TsconfigProject | undefined;
  #isOutdated = false;
  readonly #parsed = new Map<string, ts.SourceFile>();
  /** What each source was parsed from. A component's tree holds its translation instead. */
  readonly #texts = new Map<string, string | undefined>();
  /** The state of each path that the compiler has read, or has looked for in vain. */
  readonly #stamps = new Map<string, string>();
  /** The file whose parsed text is an editor's, and not the disk's. */
  #unsaved: string | undefined;

  /** The program in which `file` has this text, and every other file what is on disk. */
  subjectWith(tsconfig: Tsconfig, file: string, text: string): Subject {
    const view = this.#view(file, text);
    const program = this.#programWith(tsconfig, file, text, view);
    const project = this.#project!;
    return {
      program,
      read: view.read,
      originals: () => originalsOf(program, view, (other) => project.build(other, program)),
    };
  }

  #programWith(tsconfig: Tsconfig, file: string, text: string, view: FileView): ts.Program {
    this.#follow(tsconfig);
    if (this.#unsaved !== undefined && this.#unsaved !== file) this.#forget(this.#unsaved);
    if (this.#parsed.has(file) && this.#texts.get(file) !== text) this.#forget(file);
    if (this.#program && !this.#isOutdated) return this.#program;

    if (!this.#program) this.#project = new TsconfigProject(ts, tsconfig, componentSupport(ts, tsconfig));
    this.#program = this.#project!.build(view, this.#program);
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

  #view(edited: string, text: string): FileView {
    const watch = (file: string): void => void (this.#stamps.has(file) || this.#stamps.set(file, stampOf(file)));
    return {
      keepsOneVersion: true,
      exists: (location, isOnDisk) => {
        if (!isOnDisk) watch(location);
        return isOnDisk;
      },
      read: (file) => {
        watch(file);
        this.#texts.set(file, file === edited ? text : readMarkingExact(file));
        return this.#texts.get(file);
      },
      treeOf: ({ file, format, parse }) => {
        const known = this.#parsed.get(file);
        const tree = known && known.impliedNodeFormat === format ? known : parse();
        if (tree) this.#parsed.set(file, tree);
        return tree;
      },
    };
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
