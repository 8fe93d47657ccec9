import { availableParallelism } from "node:os";
import type { InputPackage } from "./contract.js";
import type { JobsInput } from "./jobs.js";
import { inlineLane, type Lane, threadLane } from "./lane.js";
import { fitsInMemory, sizeOf } from "./limits.js";

/** Each thread holds its own copy of the standard library and a checker, about 700 MB at the peak. */
const MAX_THREADS = 2;
/** V8 compiles and collects on other threads, and keeps a second core busy for each of ours. */
const CORES_PER_THREAD = 2;
/** Less text than this is done before another thread has started. */
const BYTES_PER_THREAD = 3_000_000;

/** A piece of work on some packages. */
export interface Chore {
  packages: InputPackage[];
  run: (lane: Lane) => Promise<void>;
}

/** Shares work out among threads, and starts none unless there is some. */
export class Pool {
  private readonly lanes: Lane[] = [];
  private readonly homes = new Map<InputPackage, number>();
  private width = 1;

  /** @param threads With 0, the work is done on the calling thread. */
  constructor(
    private readonly input: JobsInput,
    private readonly threads = Math.min(MAX_THREADS, Math.ceil(availableParallelism() / CORES_PER_THREAD)),
  ) {}

  /** The lane that last worked on a package, and so has its syntax trees. */
  homeOf(owner: InputPackage): number | undefined {
    return this.homes.get(owner);
  }

  /** Each lane does the chores on its own packages, in order, and then helps with the others' from the end. */
  async finish(chores: Chore[]): Promise<void> {
    const bytes = [...new Set(chores.flatMap(({ packages }) => packages))].reduce(
      (sum, owner) => sum + sizeOf(owner),
      0,
    );
    this.width = Math.max(this.width, Math.min(this.threads, Math.floor(bytes / BYTES_PER_THREAD)));
    const waiting = [...chores];
    const take = (isWanted: (home: number | undefined) => boolean, fromEnd = false): Chore | undefined => {
      const matches = ({ packages }: Chore): boolean => isWanted(this.homes.get(packages[0]!));
      const index = fromEnd ? waiting.findLastIndex(matches) : waiting.findIndex(matches);
      return index < 0 ? undefined : waiting.splice(index, 1)[0];
    };
    const ownChore = (lane: number): Chore | undefined =>
      take((home) => home === lane) ?? take((home) => home === undefined);

    const work = async (first: Chore | undefined, lane: number): Promise<void> => {
      for (let chore = first; (chore ??= ownChore(lane) ?? take(() => true, true)); chore = undefined) {
        await chore.run(this.lane(lane));
        for (const owner of chore.packages) this.homes.set(owner, lane);
      }
    };
    // A second chore fills the time in which a lane waits for this thread or for the native checker, and takes memory.
    const slots = this.width * (fitsInMemory(this.input.packages) ? 2 : 1);
    const firsts = Array.from({ length: slots }, (_, slot) => ownChore(slot % this.width));
    await Promise.all(firsts.map((first, slot) => work(first, slot % this.width)));
  }

  close(): void {
    this.lanes.forEach((lane) => lane.close());
  }

  private lane(index: number): Lane {
    return (this.lanes[index] ??= this.threads === 0 ? inlineLane(this.input) : threadLane(this.input));
  }
}
