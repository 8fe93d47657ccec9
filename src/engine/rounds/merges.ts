import type { Proposal, Withdrawal } from "../model/stage-results.js";

/**
 * The edits that would break a merge between packages: a property cannot merge with another package's overloads, and
 * an `any` cannot change unless every package that declares it changes it too. Likewise for the edits that would
 * stop an object from fitting another package's loose view of it.
 *
 * @param forEachProposal Visits each unit's proposal with its provider. It is called twice, so none need stay in memory.
 */
export function findMergeConflicts(
  forEachProposal: (visit: (proposal: Proposal, provider: string) => void) => void,
): Map<string, Withdrawal> {
  const declarers = new Map<string, string[]>();
  const viewers = new Map<string, string>();
  forEachProposal(({ facts }, provider) => {
    for (const member of facts.viewed) viewers.set(member, provider);
    for (const [mergeKey, providers] of Object.entries(facts.shared)) {
      const known = declarers.get(mergeKey);
      declarers.set(mergeKey, known ? [...new Set([...known, ...providers])] : providers);
    }
  });

  const contested = new Map<string, { rule: string; unchanged: Set<string> }>();
  const conflicts = new Map<string, Withdrawal>();
  forEachProposal(({ files }, provider) => {
    for (const { id, name, merging, patches } of Object.values(files).flatMap(({ edits }) => edits)) {
      const viewer = patches[0]?.[2] === "unknown" ? viewers.get(name) : undefined;
      if (viewer && viewer !== provider)
        conflicts.set(id, { reason: "wiring", detail: `${name} of ${describeProvider(viewer)}` });
      const providers = merging && declarers.get(merging.mergeKey);
      if (!providers?.some((other) => other !== provider)) continue;
      const entry = contested.get(id) ?? { rule: merging!.rule, unchanged: new Set([provider, ...providers]) };
      contested.set(id, entry);
      if (entry.rule === "together") entry.unchanged.delete(provider);
    }
  });

  for (const [id, { unchanged }] of contested) {
    const names = [...unchanged].map(describeProvider).sort();
    if (names.length > 0) conflicts.set(id, { reason: "merged", detail: [...new Set(names)].join(", ") });
  }
  return conflicts;
}

function describeProvider(provider: string): string {
  if (provider.startsWith("lib:")) return "the standard library";
  return provider.startsWith("project:") ? "this project" : provider.slice(provider.indexOf(":") + 1);
}
