import { availableParallelism } from "node:os";
import type { Step } from "../model/activity.js";
import type { InputPackage } from "../model/contract.js";
import { limitsFor, sizeOf } from "../model/limits.js";
import type { StagesInput } from "./stages.js";
import { callingThread, type Thread, workerThread } from "./thread.js";

/** V8 compiles and collects on other threads, and keeps a second core busy for each of ours. */
const CORES_PER_THREAD = 2;
/** Each parses its own copy of the standard library and the common dependencies, which less text than this does not repay. */
const BYTES_PER_THREAD = 3_000_000;

/** A piece of work on some packages. */
export interface Work {
  packages: InputPackage[];
  run: (thread: Thread) => Promise<void>;
}

/** Shares work out among threads, and starts none unless there is some. */
export class Pool {
  private readonly started: Thread[] = [];
  private readonly homes = new Map<InputPackage, number>();
  private width = 1;

  /** @param threads With 0, the work is done on the calling thread, where no limit can stop it. */
  constructor(
    private readonly input: StagesInput,
    private readonly onStep: (step: Step | undefined) => void,
    private readonly threads = Math.min(limitsFor(input).workers, Math.ceil(availableParallelism() / CORES_PER_THREAD)),
  ) {}

  /** The thread that last worked on a package, and so has its syntax trees. */
  homeOf(pkg: InputPackage): number | undefined {
    return this.homes.get(pkg);
  }

  /** Each thread does the work on its own packages, in order, and then helps with the others' from the end. */
  async finish(pending: Work[]): Promise<void> {
    const bytes = [...new Set(pending.flatMap(({ packages }) => packages))].reduce((sum, pkg) => sum + sizeOf(pkg), 0);
    this.width = Math.max(this.width, Math.min(this.threads, Math.floor(bytes / BYTES_PER_THREAD)));
    const waiting = [...pending];
    const take = (isWanted: (home: number | undefined) => boolean, fromEnd = false): Work | undefined => {
      const matches = ({ packages }: Work): boolean => isWanted(this.homes.get(packages[0]!));
      const index = fromEnd ? waiting.findLastIndex(matches) : waiting.findIndex(matches);
      return index < 0 ? undefined : waiting.splice(index, 1)[0];
    };
    const ownWork = (thread: number): Work | undefined =>
      take((home) => home === thread) ?? take((home) => home === undefined);

    const work = async (first: Work | undefined, thread: number): Promise<void> => {
      for (let next = first; (next ??= ownWork(thread) ?? take(() => true, true)); next = undefined) {
        await next.run(this.thread(thread));
        for (const pkg of next.packages) this.homes.set(pkg, thread);
      }
    };
    // Giving each worker two pieces of work keeps it busy while one waits for the native checker. That needs spare
    // memory.
    const takers = this.width * (limitsFor(this.input).holdsAll ? 2 : 1);
    const firsts = Array.from({ length: takers }, (_, taker) => ownWork(taker % this.width));
    await Promise.all(firsts.map((first, taker) => work(first, taker % this.width)));
  }

  close(): void {
    this.started.forEach((thread) => thread.close());
  }

  private thread(index: number): Thread {
    return (this.started[index] ??=
      this.threads === 0 ? callingThread(this.input) : workerThread(this.input, this.onStep));
  }
}
