import { groupBy, memoize } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import { editIdsOf, editsOf, type ProposedEdit } from "../model/stage-results.js";
import type { PackedProposal } from "../threads/stages.js";
import { plainNameOf, type States } from "./dependencies.js";
import type { Scheduler } from "./scheduler.js";

/** How each unit's edits stand in one round, as hashes for the keys of verdicts. */
export class RoundStates implements States {
  constructor(
    private readonly scheduler: Scheduler,
    private readonly proposals: PackedProposal[],
    private readonly withdrawn: Set<string>,
    private readonly justChanged: Set<string>,
  ) {}

  readonly hasChanged = (unit: number): boolean => this.decisionsOn(unit).recent.length > 0;

  /** Changes with anything in the unit's own scope. */
  readonly ofScopeMember = memoize((unit: number) =>
    hashOf(JSON.stringify([this.proposals[unit]!.key, this.decisionsOn(unit)])),
  );

  /** Changes only with the unit's text, and with what was made of it. */
  readonly ofUnit = memoize((unit: number) => {
    const { graph, contentKeys } = this.scheduler;
    const { proposal, statements } = this.proposals[unit]!;
    const text = [contentKeys[graph.units[unit]!.pkg], graph.partOf(unit).name];
    return hashOf(JSON.stringify([text, hashOf(proposal), hashOf(statements), this.decisionsOn(unit)]));
  });

  readonly ofNames = memoize((unit: number): Map<string, string> => {
    const edits = editsOf(this.scheduler.unpack(this.proposals[unit]!.proposal));
    const byName = groupBy(edits, ({ key }) => plainNameOf(key));
    return new Map([...byName].map(([name, some]) => [name, hashOf(some.map(this.describe).join("\n"))]));
  });

  /** Without its place in the file, which moves whenever anything above it changes. */
  private readonly describe = ({ id, offset, patches }: ProposedEdit): string => {
    const written = patches.map((patch) => patch.filter((piece) => typeof piece === "string").join("\0"));
    return [id, offset, this.withdrawn.has(id), this.justChanged.has(id), written].join();
  };

  private readonly decisionsOn = memoize((unit: number) => {
    const ids = editIdsOf(this.scheduler.unpack(this.proposals[unit]!.proposal));
    return { gone: ids.filter((id) => this.withdrawn.has(id)), recent: ids.filter((id) => this.justChanged.has(id)) };
  });
}
