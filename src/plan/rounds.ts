import type { Proposal, Withdrawal } from "../analyse/model.js";
import { findMergeConflicts } from "../propose/merges.js";
import { hashOf } from "../text/hash.js";
import type { VerifyTask } from "../verify/verify.js";
import type { InputPackage } from "./contract.js";
import type { PackedProposal, Verdict } from "./jobs.js";
import type { Session } from "./session.js";

/** Real installs settle in two or three. */
const ROUNDS_BEFORE_GIVING_UP = 8;

export interface Settlement {
  withdrawn: Map<string, Withdrawal>;
  /** Packages that lost every edit, with the declaration that forced it. */
  abandoned: Map<InputPackage, string>;
}

export function editIdsOf({ files }: Proposal): string[] {
  return Object.values(files).flatMap(({ edits }) => edits.map(({ id }) => id));
}

/**
 * Verifies and withdraws until nothing is broken. Within a round every unit is checked against the same edits, so a
 * verdict depends only on the unit's own scope, and not on the cache or on the order in which threads finish.
 */
export async function settle(
  session: Session,
  proposals: PackedProposal[],
  afterFirstRound: (withdrawn: Settlement["withdrawn"]) => void,
): Promise<Settlement> {
  const { graph } = session;
  const proposalOf = (unit: number): Proposal => session.unpack(proposals[unit]!.proposal);
  const units = [...graph.units.keys()];
  const withdrawn = findMergeConflicts((visit) =>
    units.forEach((unit) => visit(proposalOf(unit), graph.familyOf(unit))),
  );
  const abandoned = new Map<InputPackage, string>();

  const isEdited = units.map((unit) => editIdsOf(proposalOf(unit)).length > 0);
  const everyTask = units
    .flatMap((unit) => graph.checkedScopesOf(unit).map((scope): VerifyTask => ({ scope })))
    .filter(({ scope }) => scope.closure.some((member) => isEdited[member]));

  let justWithdrawn = new Set<string>();
  let broken: Map<VerifyTask, Verdict["breakages"]> | undefined;
  for (let round = 1; round === 1 || broken?.size || justWithdrawn.size > 0; round++) {
    const tasks = await runRound(session, proposals, everyTask, broken, new Set(withdrawn.keys()), justWithdrawn);
    justWithdrawn = new Set();
    broken = new Map();
    const withdraw = (ids: string[], withdrawal: Withdrawal): void => {
      for (const id of ids.filter((one) => !withdrawn.has(one))) {
        withdrawn.set(id, withdrawal);
        justWithdrawn.add(id);
      }
    };

    for (const [task, { breakages, failure }] of tasks) {
      const owner = graph.ownerOf(task.scope.unit);
      const describe = (name: string): string => `${name} in ${owner.kind === "project" ? "this project" : owner.name}`;
      for (const { name, culprits } of breakages) withdraw(culprits, { reason: "needed-by", detail: describe(name) });
      if (breakages.length > 0 && round <= ROUNDS_BEFORE_GIVING_UP + 1) broken.set(task, breakages);
      if (failure === undefined && (breakages.length === 0 || round < ROUNDS_BEFORE_GIVING_UP)) continue;

      // The last resort: the package's own edits, and if it is still broken, those of all that it sees.
      const detail = describe(breakages[0]?.name ?? `a compiler failure (${failure})`);
      const victims = failure === undefined && abandoned.has(owner) ? task.scope.closure : graph.unitsOf(owner);
      for (const unit of victims) {
        withdraw(editIdsOf(proposalOf(unit)), { reason: "package-withdrawn", detail });
        if (!abandoned.has(graph.ownerOf(unit))) abandoned.set(graph.ownerOf(unit), detail);
      }
    }
    if (round === 1) afterFirstRound(withdrawn);
  }
  return { withdrawn, abandoned };
}

/** After the first round, only what was broken, or can see an edit that was just withdrawn, is looked at again. */
async function runRound(
  session: Session,
  proposals: PackedProposal[],
  everyTask: VerifyTask[],
  broken: Map<VerifyTask, Verdict["breakages"]> | undefined,
  withdrawn: Set<string>,
  justWithdrawn: Set<string>,
): Promise<Map<VerifyTask, Verdict>> {
  const states = proposals.map(({ key, proposal }) => {
    const gone = editIdsOf(session.unpack(proposal)).filter((id) => withdrawn.has(id));
    const recent = gone.filter((id) => justWithdrawn.has(id));
    return { hash: hashOf(JSON.stringify([key, gone, recent])), hasChanged: recent.length > 0 };
  });
  const isScreened = session.input.nativeChecker !== undefined;
  const due = everyTask
    .filter((task) => !broken || broken.has(task) || task.scope.closure.some((unit) => states[unit]!.hasChanged))
    .map((origin) => {
      const task: VerifyTask = {
        ...origin,
        broken: broken && (broken.get(origin) ?? []).map(({ file, start }) => ({ file, start })),
      };
      return {
        ...task,
        origin,
        key: session.keyOf(task.scope, (unit) => states[unit]!.hash, [
          task.scope.world !== undefined,
          task.broken,
          isScreened,
        ]),
      };
    });

  const results = await session.resultsOf(
    "verify",
    due,
    ({ key }) => [key],
    async (batch, lane) => {
      const needed = new Map(
        batch.flatMap(({ scope }) => scope.closure.map((unit) => [unit, proposals[unit]!] as const)),
      );
      return (await lane.run("verify", batch, { proposals: needed, withdrawn, justWithdrawn })).map((verdict) => [
        verdict,
      ]);
    },
  );
  return new Map(results.map(([verdict], index) => [due[index]!.origin, session.unpack<Verdict>(verdict!)]));
}
