import type { ts } from "ts-morph";
import type { Patch } from "../../transforms/contract.js";
import type { ProposedEdit, Scope } from "../analyse/model.js";
import type { Workspace } from "../analyse/workspace.js";
import { memoize } from "../collections.js";
import { hashOf } from "../text/hash.js";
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
    const { sources } = workspace;
    this.program = workspace.program(scopes, (path) => {
      const edits = editsOf(path);
      if (edits.length === 0) return sources.original(path);
      return sources.rewritten(
        path,
        hashOf(JSON.stringify(edits.map(({ patches }) => patches))),
        () => this.spliced(path).text,
      );
    });
  }

  originalOffset(file: ts.SourceFile, offset: number): number {
    return this.spliced(file.fileName).originalOffset(offset);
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
