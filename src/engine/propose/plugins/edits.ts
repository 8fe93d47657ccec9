import type { ts } from "ts-morph";
import { mergingOf } from "../../../../transforms/any/flow.js";
import type { Edit, Patch } from "../../../../transforms/contract.js";
import { findAncestor, forEachChild } from "../../../../transforms/nodes.js";
import type { FileProposal, ProposedEdit, Statement } from "../../model/stage-results.js";
import { hasKey } from "../../symbols/symbols.js";
import type { Replacement } from "./run.js";

export type PluginDecision = Edit & { transform: string; changes: NonNullable<ProposedEdit["pluginChanges"]> };

/** Finds the engine's own node for a replacement, and how far its effects can reach. */
export function decisionOf({ by, start, end, text, statement }: Replacement, file: ts.SourceFile): PluginDecision {
  const innermost = (node: ts.Node): ts.Node =>
    forEachChild(node, (child) => (child.pos <= start && end <= child.end ? innermost(child) : undefined)) ?? node;
  const node = innermost(statement ?? file);
  const isInside = statement !== undefined && start > statement.getStart() && findAncestor(node, hasKey) !== undefined;
  return {
    transform: by.plugin.name,
    node,
    patches: [[start, end, text]],
    effect: "anything",
    changes: isInside ? "declaration" : "module",
    ...(isInside && mergingOf(node)),
  };
}

/** A plug-in has the last word on its text, so a built-in edit that changes the same text gives way. */
export function withoutCollisions({ edits, kept }: FileProposal): FileProposal {
  const replacing = edits.filter(({ pluginChanges }) => pluginChanges);
  const proposal: FileProposal = { edits: [], kept: [...kept] };
  for (const edit of edits) {
    const { transform, name, line, patches, pluginChanges } = edit;
    const winner = pluginChanges
      ? undefined
      : replacing.find((other) => patches.some((patch) => collides(patch, other.patches[0]!)));
    if (winner) proposal.kept.push({ transform, name, line, reason: "plug-in", detail: winner.transform });
    else proposal.edits.push(edit);
  }
  return proposal;
}

/** A patch may surround the replaced text, if it repeats that text. */
function collides([from, to, ...pieces]: Patch, [start, end]: Patch): boolean {
  if (to <= start || from >= end) return false;
  const surrounds = from < start || to > end;
  return !(surrounds && pieces.some((piece) => typeof piece !== "string" && piece[0] <= start && end <= piece[1]));
}

/**
 * Verification finds a statement by where it starts in the original. Once a namespace is replaced, or a modifier
 * deleted, statements start where none did: at the edit, or at the first word after it. This adds those places.
 */
export function withNewStarts(statements: Statement[], file: string, text: string, edits: ProposedEdit[]): Statement[] {
  const starts = new Set(
    edits
      .flatMap(({ pluginChanges, patches }) => (pluginChanges === "module" ? patches : []))
      .flatMap(([start, end]) => [start, text.length - text.slice(end).trimStart().length]),
  );
  if (starts.size === 0) return statements;
  for (const { start } of statements) starts.delete(start);
  const added = [...starts].map((start) => ({
    file,
    start,
    keys: [],
    references: [],
    bases: [],
    obligations: { withBases: 0, others: 0 },
  }));
  return [...statements, ...added].sort((a, b) => a.start - b.start);
}
