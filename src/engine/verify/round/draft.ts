import type { ts } from "ts-morph";
import type { Patch, Range } from "../../../../transforms/contract.js";
import { memoize } from "../../../base/collections.js";
import type { ProposedEdit } from "../../model/stage-results.js";
import type { Rewritten } from "../../program/sources.js";
import type { Focus, Workspace } from "../../program/workspace.js";

/** The declarations as they would be written with one set of edits, compiled in memory. */
export class Draft {
  readonly program: ts.Program;
  /** Whether it was made for one unit. */
  readonly isAlone: boolean;

  /**
   * @param editsOf The edits that apply to a file. With none anywhere, this is the original.
   * @param elidedIn The types of a file that are read as `any`, with or without edits.
   */
  constructor(
    private readonly workspace: Workspace,
    focuses: Focus[],
    private readonly editsOf: (path: string) => ProposedEdit[],
    private readonly elidedIn: (path: string) => Range[],
  ) {
    this.isAlone = focuses.length === 1;
    this.program = workspace.program(focuses, (path) => this.rewritten(path)?.tree ?? workspace.sources.original(path));
  }

  originalOffset({ fileName }: ts.SourceFile, offset: number): number {
    return this.rewritten(fileName)?.spliced.originalOffset(offset) ?? offset;
  }

  /** The line, from 1, of an offset in the original. */
  originalLine({ fileName }: ts.SourceFile, original: number): number {
    return this.workspace.sources.textOf(fileName).slice(0, original).split("\n").length;
  }

  /** The edits that wrote part of a node. */
  editsWithin(node: ts.Node): ProposedEdit[] {
    const path = node.getSourceFile().fileName;
    const patches = this.rewritten(path)?.spliced.patchesWithin(node.getStart(), node.end) ?? [];
    return [...new Set(patches.flatMap((index) => this.editsByPatch(path)[index] ?? []))];
  }

  readonly rewritten = memoize((path: string) =>
    rewrittenFile(this.workspace, path, this.editsOf(path), this.elidedIn(path)),
  );

  private readonly editsByPatch = memoize((path: string): ProposedEdit[] =>
    this.editsOf(path).flatMap((edit) => edit.patches.map(() => edit)),
  );
}

/** A file with some edits applied, or `undefined` if that leaves it as it was installed. */
export function rewrittenFile(
  { sources }: Workspace,
  path: string,
  edits: ProposedEdit[],
  elided: Range[],
): Rewritten | undefined {
  if (edits.length + elided.length === 0) return undefined;
  // A file's proposal does not change once verification has begun, so the ids tell its versions apart.
  const version = edits.map(({ id }) => id).join();
  return sources.rewritten(path, version, () => [
    ...edits.flatMap(({ patches }) => patches),
    ...elided.map((range): Patch => [...range, "any"]),
  ]);
}
