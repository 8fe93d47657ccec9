import { hashOf } from "../../base/text/hash.js";
import type { InputPackage } from "../model/contract.js";
import type { VerifyTask, Proposal, Withdrawal } from "../model/stage-results.js";
import type { PackedProposal, Verdict } from "../threads/stages.js";
import { findMergeConflicts } from "./merges.js";
import type { Scheduler } from "./scheduler.js";

/** Real installs verifyInRounds in two or three. */
const ROUNDS_BEFORE_GIVING_UP = 8;

export interface Verified {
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
export async function verifyInRounds(
  scheduler: Scheduler,
  proposals: PackedProposal[],
  afterFirstRound: (withdrawn: Verified["withdrawn"]) => void,
): Promise<Verified> {
  const { graph } = scheduler;
  const proposalOf = (unit: number): Proposal => scheduler.unpack(proposals[unit]!.proposal);
  const units = [...graph.units.keys()];
  const withdrawn = findMergeConflicts((visit) =>
    units.forEach((unit) => visit(proposalOf(unit), graph.providerNameOf(unit))),
  );
  const abandoned = new Map<InputPackage, string>();

  const isEdited = units.map((unit) => editIdsOf(proposalOf(unit)).length > 0);
  const everyTask = units
    .flatMap((unit) => graph.checkedScopesOf(unit).map((scope): VerifyTask => ({ scope })))
    .filter(({ scope }) => scope.closure.some((member) => isEdited[member]));

  let justWithdrawn = new Set<string>();
  let broken: Map<VerifyTask, Verdict["breakages"]> | undefined;
  for (let round = 1; round === 1 || broken?.size || justWithdrawn.size > 0; round++) {
    const tasks = await runRound(scheduler, proposals, everyTask, broken, new Set(withdrawn.keys()), justWithdrawn);
    justWithdrawn = new Set();
    broken = new Map();
    const withdraw = (ids: string[], withdrawal: Withdrawal): void => {
      for (const id of ids.filter((one) => !withdrawn.has(one))) {
        withdrawn.set(id, withdrawal);
        justWithdrawn.add(id);
      }
    };

    for (const [task, { breakages, failure }] of tasks) {
      const pkg = graph.packageOf(task.scope.unit);
      const describe = (name: string): string => `${name} in ${pkg.kind === "project" ? "this project" : pkg.name}`;
      for (const { name, culprits } of breakages) withdraw(culprits, { reason: "needed-by", detail: describe(name) });
      if (breakages.length > 0 && round <= ROUNDS_BEFORE_GIVING_UP + 1) broken.set(task, breakages);
      if (failure === undefined && (breakages.length === 0 || round < ROUNDS_BEFORE_GIVING_UP)) continue;

      // The last resort: the package's own edits, and if it is still broken, those of all that it sees.
      const detail = describe(breakages[0]?.name ?? `a compiler failure (${failure})`);
      const victims = failure === undefined && abandoned.has(pkg) ? task.scope.closure : graph.unitsOf(pkg);
      for (const unit of victims) {
        withdraw(editIdsOf(proposalOf(unit)), { reason: "package-withdrawn", detail });
        if (!abandoned.has(graph.packageOf(unit))) abandoned.set(graph.packageOf(unit), detail);
      }
    }
    if (round === 1) afterFirstRound(withdrawn);
  }
  return { withdrawn, abandoned };
}

/** After the first round, only what was broken, or can see an edit that was just withdrawn, is looked at again. */
async function runRound(
  scheduler: Scheduler,
  proposals: PackedProposal[],
  everyTask: VerifyTask[],
  broken: Map<VerifyTask, Verdict["breakages"]> | undefined,
  withdrawn: Set<string>,
  justWithdrawn: Set<string>,
): Promise<Map<VerifyTask, Verdict>> {
  const states = proposals.map(({ key, proposal }) => {
    const gone = editIdsOf(scheduler.unpack(proposal)).filter((id) => withdrawn.has(id));
    const recent = gone.filter((id) => justWithdrawn.has(id));
    return { hash: hashOf(JSON.stringify([key, gone, recent])), hasChanged: recent.length > 0 };
  });
  const hasNativePass = scheduler.input.nativeChecker !== undefined;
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
        key: scheduler.keyOf(task.scope, (unit) => states[unit]!.hash, [
          task.scope.otherLibrary !== undefined,
          task.broken,
          hasNativePass,
        ]),
      };
    });

  const results = await scheduler.resultsOf(
    "verify",
    due,
    ({ key }) => [key],
    async (batch, thread) => {
      const needed = new Map(
        batch.flatMap(({ scope }) => scope.closure.map((unit) => [unit, proposals[unit]!] as const)),
      );
      return (await thread.run("verify", batch, { proposals: needed, withdrawn, justWithdrawn })).map((verdict) => [
        verdict,
      ]);
    },
  );
  return new Map(results.map(([verdict], index) => [due[index]!.origin, scheduler.unpack<Verdict>(verdict!)]));
}
