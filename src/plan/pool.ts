import { availableParallelism } from "node:os";
import { groupBy } from "../collections.js";
import type { InputPackage } from "./contract.js";
import type { JobsInput } from "./jobs.js";
import { inlineLane, type Lane, threadLane } from "./lane.js";

/** Each thread parses the standard library for itself, so more would cost memory and gain little. */
const MAX_THREADS = 2;
/** Less text than this is done before another thread has started. */
const BYTES_PER_THREAD = 3_000_000;

export function sizeOf({ files }: InputPackage): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

/** Shares packages out among threads. A package stays with the thread that has parsed it, and none starts unless needed. */
export class Pool {
  private readonly lanes: Lane[] = [];
  private readonly loads: number[] = [0];
  private readonly assigned = new Map<InputPackage, number>();

  /** @param threads With 0, the work is done on the calling thread. */
  constructor(
    private readonly input: JobsInput,
    private readonly threads = Math.min(MAX_THREADS, availableParallelism()),
  ) {}

  /** Calls `work` once for each lane, with the items of its packages. */
  async share<T>(
    items: T[],
    ownerOf: (item: T) => InputPackage,
    work: (items: T[], lane: Lane) => Promise<void>,
  ): Promise<void> {
    const unassigned = [...new Set(items.map(ownerOf))].filter((owner) => !this.assigned.has(owner));
    const sized = unassigned.map((owner) => ({ owner, size: sizeOf(owner) })).sort((a, b) => b.size - a.size);
    const wanted = Math.min(
      this.threads,
      Math.floor(sized.reduce((sum, { size }) => sum + size, 0) / BYTES_PER_THREAD),
    );
    while (this.loads.length < wanted) this.loads.push(0);
    for (const { owner, size } of sized) {
      const lightest = this.loads.indexOf(Math.min(...this.loads));
      this.loads[lightest]! += size;
      this.assigned.set(owner, lightest);
    }
    const shares = groupBy(items, (item) => this.assigned.get(ownerOf(item))!);
    await Promise.all([...shares].map(([index, share]) => work(share, this.lane(index))));
  }

  close(): void {
    this.lanes.forEach((lane) => lane.close());
  }

  private lane(index: number): Lane {
    return (this.lanes[index] ??= this.threads === 0 ? inlineLane(this.input) : threadLane(this.input));
  }
}
