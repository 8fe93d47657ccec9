import { groupBy, memoize } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import { editIdsOf, editsOf, type ProposedEdit } from "../model/stage-results.js";
import type { PackedProposal } from "../threads/stages.js";
import { plainNameOf, type States } from "./dependencies.js";
import type { Scheduler } from "./scheduler.js";

/** Hashes of which edits apply in one round of verification. They go into the cache keys of that round's results. */
export class RoundStates implements States {
  constructor(
    private readonly scheduler: Scheduler,
    private readonly proposals: PackedProposal[],
    private readonly withdrawn: Set<string>,
    private readonly justChanged: Set<string>,
  ) {}

  readonly hasChanged = (unit: number): boolean => this.decisionsOn(unit).recent.length > 0;

  /** Changes when anything that the unit can see changes. */
  readonly ofScopeMember = memoize((unit: number) =>
    hashOf(JSON.stringify([this.proposals[unit]!.key, this.decisionsOn(unit)])),
  );

  /** Changes only with the unit's own text and edits. */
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

  /** Describes an edit without its position in the file, which moves whenever anything above it changes. */
  private readonly describe = ({ id, offset, patches }: ProposedEdit): string => {
    const written = patches.map((patch) => patch.filter((piece) => typeof piece === "string").join("\0"));
    return [id, offset, this.withdrawn.has(id), this.justChanged.has(id), written].join();
  };

  private readonly decisionsOn = memoize((unit: number) => {
    const ids = editIdsOf(this.scheduler.unpack(this.proposals[unit]!.proposal));
    return { gone: ids.filter((id) => this.withdrawn.has(id)), recent: ids.filter((id) => this.justChanged.has(id)) };
  });
}
