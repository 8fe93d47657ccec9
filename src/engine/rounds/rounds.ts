import { memoize } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import { pack } from "../model/packed.js";
import { editIdsOf, type Verdict, type VerifyTask } from "../model/stage-results.js";
import type { PackedProposal } from "../threads/stages.js";
import type { Decisions } from "./decisions.js";
import type { Scheduler } from "./scheduler.js";

/** Real installs need two or three. A package that has been broken in this many loses its own edits. */
const ROUNDS_BEFORE_GIVING_UP = 8;
/** If it is still broken in this round, so do the packages whose edits it blames. */
const MAX_ROUNDS = 16;

/**
 * Verifies, mends and withdraws until nothing is broken. Within a round every unit is checked against the same edits,
 * so a verdict depends only on the unit's own scope, and not on the cache or on the order in which threads finish.
 */
export async function verifyInRounds(scheduler: Scheduler, decisions: Decisions): Promise<void> {
  const { graph } = scheduler;
  const units = [...graph.units.keys()];
  const isEdited = units.map((unit) => editIdsOf(decisions.proposalOf(unit)).length > 0);
  const everyTask = units
    .filter((unit) => graph.packageOf(unit).checked !== "nothing")
    .flatMap((unit) => graph.checkedScopesOf(unit).map((scope): VerifyTask => ({ scope })))
    .filter(({ scope }) => scope.closure.some((member) => isEdited[member]));

  const roundsBroken = new Map<VerifyTask, number>();
  let justChanged = new Set<string>();
  let broken: Map<VerifyTask, Verdict["breakages"]> | undefined;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const withdrawn = new Set(decisions.withdrawn.keys());
    const verdicts = await runRound(scheduler, decisions.proposals, everyTask, broken, withdrawn, justChanged);
    broken = new Map();
    for (const [task, { breakages, failure }] of verdicts) {
      const { unit } = task.scope;
      const open = breakages.filter((breakage) => decisions.repair(unit, breakage));
      if (failure !== undefined) decisions.abandon(unit, `a compiler failure (${failure})`);
      if (!open[0]) continue;
      broken.set(task, open);
      roundsBroken.set(task, (roundsBroken.get(task) ?? 0) + 1);
      const losers = [
        ...(roundsBroken.get(task)! >= ROUNDS_BEFORE_GIVING_UP ? [unit] : []),
        ...(round === MAX_ROUNDS ? decisions.blamedAmong(task.scope.closure, open) : []),
      ];
      // The standard library is worth more than any one declaration, so it only ever loses single edits.
      for (const loser of losers) if (!graph.isStandardLibrary(loser)) decisions.abandon(unit, open[0].name, loser);
    }
    justChanged = decisions.takeChanges();
    // Only the later rounds search for the cause of an error. If one changes nothing, neither would the next.
    if (justChanged.size === 0 && (round > 1 || broken.size === 0)) return;
  }
}

/** After the first round, only what was broken, or can see an edit that has just changed, is looked at again. */
async function runRound(
  scheduler: Scheduler,
  proposals: PackedProposal[],
  everyTask: VerifyTask[],
  broken: Map<VerifyTask, Verdict["breakages"]> | undefined,
  withdrawn: Set<string>,
  justChanged: Set<string>,
): Promise<Map<VerifyTask, Verdict>> {
  const decisionsOn = memoize((unit: number) => {
    const ids = editIdsOf(scheduler.unpack(proposals[unit]!.proposal));
    return { gone: ids.filter((id) => withdrawn.has(id)), recent: ids.filter((id) => justChanged.has(id)) };
  });
  const hasChanged = (unit: number): boolean => decisionsOn(unit).recent.length > 0;
  const stateOf = memoize((unit: number) => hashOf(JSON.stringify([proposals[unit]!.key, decisionsOn(unit)])));
  const { checksEverything } = scheduler.input;
  const hasNativePass = scheduler.input.nativeChecker !== undefined;
  const due = everyTask
    .filter((task) => checksEverything || !broken || broken.has(task) || task.scope.closure.some(hasChanged))
    .map((origin) => {
      const { scope } = origin;
      const brokenHere =
        broken && (broken.get(origin) ?? []).map(({ file, start, wasClean }) => ({ file, start, wasClean }));
      const extent = checksEverything ?? scheduler.graph.packageOf(scope.unit).checked;
      const details = [
        scope.otherLibrary !== undefined,
        scope.conditions,
        brokenHere,
        hasNativePass,
        extent,
        scope.heirsOf,
      ];
      return { scope, broken: brokenHere, checksEverything, origin, key: scheduler.keyOf(scope, stateOf, details) };
    });

  const results = await scheduler.resultsOf("verify", due, [""], async (batch, thread) => {
    const needed = new Map(
      batch.flatMap(({ scope }) => scope.closure.map((unit) => [unit, proposals[unit]!] as const)),
    );
    // A package that has stalled the native checker will again, whatever changes around it.
    const stallKeyOf = ({ scope }: VerifyTask): string =>
      `${scheduler.contentKeys[scheduler.graph.units[scope.unit]!.pkg]}-stalls`;
    const tasks = batch.map((task) => ({ ...task, stallsNative: !!scheduler.cache.get(stallKeyOf(task)) }));
    const verdicts = await thread.run("verify", tasks, { proposals: needed, withdrawn, justChanged });
    return verdicts.map((verdict, index) => {
      if (scheduler.unpack(verdict).stalledNative) scheduler.cache.set(stallKeyOf(batch[index]!), pack(true));
      return [verdict];
    });
  });
  return new Map(results.map(([verdict], index) => [due[index]!.origin, scheduler.unpack<Verdict>(verdict!)]));
}
