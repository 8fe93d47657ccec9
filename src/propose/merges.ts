import type { Proposal, Withdrawal } from "../analyse/model.js";

/**
 * The edits that would break a merge between packages: a property cannot merge with another package's overloads, and
 * an `any` cannot change unless every package that declares it changes it too.
 *
 * @param forEachProposal Visits each unit's proposal with its family. It is called twice, so none need stay in memory.
 */
export function findMergeConflicts(
  forEachProposal: (visit: (proposal: Proposal, family: string) => void) => void,
): Map<string, Withdrawal> {
  const declarers = new Map<string, string[]>();
  forEachProposal(({ facts }) => {
    for (const [slot, families] of Object.entries(facts.shared)) {
      const known = declarers.get(slot);
      declarers.set(slot, known ? [...new Set([...known, ...families])] : families);
    }
  });

  const contested = new Map<string, { rule: string; unchanged: Set<string> }>();
  forEachProposal(({ files }, family) => {
    for (const { id, merging } of Object.values(files).flatMap(({ edits }) => edits)) {
      const families = merging && declarers.get(merging.slot);
      if (!families?.some((other) => other !== family)) continue;
      const entry = contested.get(id) ?? { rule: merging!.rule, unchanged: new Set([family, ...families]) };
      contested.set(id, entry);
      if (entry.rule === "together") entry.unchanged.delete(family);
    }
  });

  const conflicts = new Map<string, Withdrawal>();
  for (const [id, { unchanged }] of contested) {
    const names = [...unchanged].map(describeFamily).sort();
    if (names.length > 0) conflicts.set(id, { reason: "merged", detail: [...new Set(names)].join(", ") });
  }
  return conflicts;
}

function describeFamily(family: string): string {
  if (family.startsWith("lib:")) return "the standard library";
  return family.startsWith("project:") ? "this project" : family.slice(family.indexOf(":") + 1);
}
