import type { ts } from "ts-morph";
import { compareText } from "../../base/paths.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import type { Workspace } from "../../project/workspace.js";
import { Compilation, isSameError, keyOf, type Failure } from "./compilation.js";
import type { Texts, Versions } from "./declarations.js";
import type { Programs } from "./programs.js";

export interface Setting<Installed extends Versions = Versions> {
  programs: Programs;
  tsconfigs: Tsconfig[];
  declarations: Installed;
  workspace: Workspace;
  isTest: (file: string) => boolean;
}

/** Which files to check, and where to report how far that is. The default is every file. */
export interface Extent {
  files?: ReadonlySet<string>;
  /** Leaves out the files that see nothing that differs from this. */
  since?: Comparison;
  onFile?: (done: number, total: number) => void;
}

/** The same sources, compiled against the original declarations and against the rewritten ones. */
export class Comparison<Installed extends Versions = Versions> {
  readonly before: Compilation;
  readonly after: Compilation;

  /** @param edited Sources to take in place of those on disk. */
  constructor(
    readonly setting: Setting<Installed>,
    readonly edited: ReadonlyMap<string, string> = new Map(),
  ) {
    const over = (texts: Texts): Compilation =>
      new Compilation(setting.programs, (file) => edited.get(file) ?? texts(file));
    this.before = over(setting.declarations.original);
    this.after = over(setting.declarations.rewritten);
  }

  with(edited: ReadonlyMap<string, string>): Comparison<Installed> {
    return edited.size === 0 ? this : new Comparison(this.setting, new Map([...this.edited, ...edited]));
  }

  textOf(source: string): string {
    const { nameOf, onDisk } = this.setting.programs;
    return this.edited.get(nameOf(source)) ?? onDisk(nameOf(source)) ?? "";
  }

  /** The trees that stand for a source, in the first project that has it. */
  treesOf(file: string): { tsconfig: Tsconfig; trees: ts.SourceFile[] } | undefined {
    const { programs, tsconfigs } = this.setting;
    const tsconfig = tsconfigs.find((each) => programs.filesOf(each).has(file));
    const names = tsconfig ? programs.filesOf(tsconfig).get(file)! : [];
    return (
      tsconfig && {
        tsconfig,
        trees: names.flatMap((name) => this.before.programOf(tsconfig).getSourceFile(name) ?? []),
      }
    );
  }

  /** The errors that the rewrite brings. Only the files that have errors are checked a second time. */
  newErrors(extent: Extent = {}): Failure[] {
    return this.collect("after", extent, (error) => !this.has("before", error));
  }

  has(side: "before" | "after", error: Failure): boolean {
    return this[side].errorsIn(error.tsconfig, error.file).some((other) => isSameError(error, other));
  }

  /** The errors of one side that pass a test, in the order of their places. */
  collect(side: "before" | "after", extent: Extent, passes: (error: Failure) => boolean = () => true): Failure[] {
    const { programs, tsconfigs } = this.setting;
    const found = new Map<string, Failure>();
    tsconfigs.forEach((tsconfig, project) => {
      const files = [...(extent.files ?? programs.filesOf(tsconfig).keys())].filter(
        (file) =>
          !extent.since ||
          (programs.filesOf(tsconfig).has(file) && this[side].differsFor(tsconfig, file, extent.since[side])),
      );
      files.forEach((file, index) => {
        for (const error of this[side].errorsIn(tsconfig, file)) {
          if (!found.has(keyOf(error)) && passes(error)) found.set(keyOf(error), error);
        }
        extent.onFile?.(project + (index + 1) / files.length, tsconfigs.length);
      });
    });
    return [...found.values()].sort((left, right) => compareText(left.file, right.file) || left.start - right.start);
  }
}
