import type { Patch } from "../../../transforms/contract.js";
import { groupBy } from "../../base/collections.js";
import { splice, type Spliced } from "../../base/text/splice.js";
import type { Span } from "../../program/frameworks/translation.js";
import type { Comparison } from "./comparison.js";
import type { Failure } from "./compilation.js";
import type { Declarations } from "./declarations.js";

/** A change to one of the project's files. */
export interface Change {
  file: string;
  patches: Patch[];
}

/** The project with some changes made in memory, and the way back from its offsets to those of the `base`. */
export class Revision<Made extends Change = Change> {
  readonly comparison: Comparison<Declarations>;
  readonly files: ReadonlySet<string>;
  private readonly spliced = new Map<string, Spliced & { patches: Patch[]; owners: (Made | undefined)[] }>();

  /** @param shared What several changes need once, such as an import. */
  constructor(
    readonly base: Comparison<Declarations>,
    readonly changes: Made[],
    shared: Change[] = [],
  ) {
    for (const [file, inFile] of groupBy(changes, (change) => change.file)) {
      const patches = [...shared.filter((change) => change.file === file), ...inFile].flatMap(
        (change) => change.patches,
      );
      const owners = patches.map((patch) => inFile.find((change) => change.patches.includes(patch)));
      this.spliced.set(file, { ...splice(base.textOf(file), patches), patches, owners });
    }
    this.files = new Set(this.spliced.keys());
    this.comparison = base.with(new Map([...this.spliced].map(([file, { text }]) => [file, text])));
  }

  /** The same error at the place that it would have in the base. */
  inBase(error: Failure): Failure {
    const start = this.spliced.get(error.file)?.originalOffset(error.start) ?? error.start;
    return { ...error, start, end: Math.max(start, this.endInBase(error.file, error.end)), translated: undefined };
  }

  endInBase(file: string, end: number): number {
    const spliced = this.spliced.get(file);
    if (!spliced) return end;
    const [writer] = spliced.patchesWithin(end - 1, end);
    return writer === undefined ? spliced.originalOffset(end - 1) + 1 : spliced.patches[writer]![1];
  }

  /** The change that an error is about: it lies in the new text, or spans exactly what was changed. */
  authorOf({ file, start, end }: Span): Made | undefined {
    const spliced = this.spliced.get(file);
    if (!spliced || spliced.originalOffset(start) !== spliced.originalOffset(end - 1)) return undefined;
    return spliced.owners[spliced.patchesWithin(end - 1, end)[0] ?? -1];
  }

  /** The errors on one side that the base does not have there. The default is every file that the changes can affect. */
  addedErrors(side: "before" | "after", files?: ReadonlySet<string>): Failure[] {
    return this.comparison.collect(
      side,
      { files, since: files ? undefined : this.base },
      (error) => !this.base.has(side, this.inBase(error)),
    );
  }
}
