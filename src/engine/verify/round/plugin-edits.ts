import type { ProposedEdit, Statement } from "../../model/stage-results.js";
import type { Reach } from "./affected.js";

/**
 * Which statements the plug-in edits in a scope can break. Built-in edits only make types stricter, so what passed once
 * goes on passing. These can loosen a type, or remove a name, and so the answer holds in every round.
 * @param edits Those that stand, and those that were withdrawn in the round before.
 */
export function exposedTo(edits: ProposedEdit[], reach: Reach): (statement: Statement) => boolean {
  if (edits.length === 0) return () => false;
  if (edits.some(({ pluginChanges }) => pluginChanges === "module")) return () => true;
  const leading = reach.leadingTo(new Set(edits.map(({ key }) => key)));
  // An import or an export has no key, and breaks if the name that it passes on is gone.
  return ({ keys }) => keys.length === 0 || keys.some((key) => leading.has(key));
}
