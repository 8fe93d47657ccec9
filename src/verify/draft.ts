import type { ts } from "ts-morph";
import type { Patch } from "../../transforms/contract.js";
import type { ProposedEdit, Scope } from "../analyse/model.js";
import type { Workspace } from "../analyse/workspace.js";
import { memoize } from "../collections.js";
import { splice, type Spliced } from "../text/splice.js";

/** The declarations as they would be written with one set of edits, compiled in memory. */
export class Draft {
  readonly program: ts.Program;

  /** @param editsOf The edits that apply to a file. With none anywhere, this is the original. */
  constructor(
    private readonly workspace: Workspace,
    scopes: Scope[],
    private readonly editsOf: (path: string) => ProposedEdit[],
  ) {
    this.program = workspace.program(scopes, (path) => draftedFile(workspace, path, editsOf(path)));
  }

  isNewText({ fileName }: ts.SourceFile, offset: number): boolean {
    return this.spliced(fileName).patchesWithin(offset, offset + 1).length > 0;
  }

  originalOffset(file: ts.SourceFile, offset: number): number {
    return this.spliced(file.fileName).originalOffset(offset);
  }

  draftOffset(path: string, original: number): number | undefined {
    return this.editsByPatch(path).size > 0 ? this.spliced(path).splicedOffset(original) : original;
  }

  /** The edits that wrote part of a node. */
  editsWithin(node: ts.Node): ProposedEdit[] {
    const path = node.getSourceFile().fileName;
    const patches = this.spliced(path).patchesWithin(node.getStart(), node.end);
    return [...new Set(patches.map((patch) => this.editsByPatch(path).get(patch)!))];
  }

  private readonly spliced = memoize((path: string): Spliced =>
    splice(this.workspace.sources.textOf(path), [...this.editsByPatch(path).keys()]),
  );

  private readonly editsByPatch = memoize(
    (path: string): Map<Patch, ProposedEdit> =>
      new Map(this.editsOf(path).flatMap((edit) => edit.patches.map((patch) => [patch, edit] as const))),
  );
}

export function draftedFile({ sources }: Workspace, path: string, edits: ProposedEdit[]): ts.SourceFile {
  if (edits.length === 0) return sources.original(path);
  // A file's proposal does not change once verification has begun, so the ids tell its versions apart.
  const version = edits.map(({ id }) => id).join();
  return sources.rewritten(
    path,
    version,
    () =>
      splice(
        sources.textOf(path),
        edits.flatMap(({ patches }) => patches),
      ).text,
  );
}
