import os from "node:os";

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
