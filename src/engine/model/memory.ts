import os from "node:os";
import { UserError } from "../../base/errors.js";

export const MEGABYTE = 2 ** 20;

/** No real package needs more, so on a large machine one that grows without end is stopped here. */
const MOST_NEEDED = 3000 * MEGABYTE;

/** The bytes that a worker's heap may take. The rest of the memory is for the main thread and the native checker. */
export function workerHeapLimit(): number {
  return givenHeapLimit() ?? Math.min(MOST_NEEDED, availableMemory() * 0.6);
}

export function nativeMemoryLimit(): number {
  return Math.min(MOST_NEEDED, availableMemory() * 0.5);
}

/** The bytes that this process may use: the machine's, a container's, or what `--max-old-space-size` allows. */
export function availableMemory(): number {
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity, givenHeapLimit() ?? Infinity);
}

/** Node's flag holds for every thread, whatever limit the thread is given. */
export function givenHeapLimit(): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ](\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * MEGABYTE || undefined;
}

export class OutOfMemory extends UserError {
  /**
   * @param limit The bytes that were not enough.
   * @param otherWay What to do in place of raising the limit.
   */
  constructor(limit: number, otherWay?: string) {
    const isHeapLimit = limit < availableMemory() || givenHeapLimit() === availableMemory();
    const raise = isHeapLimit ? "Raise --max-old-space-size in NODE_OPTIONS" : "Give the process more memory";
    super(
      `The ${Math.round(limit / MEGABYTE)} MB of memory that are available ran out.`,
      `${raise}${otherWay ? `, or ${otherWay}` : ""}.`,
    );
  }
}
