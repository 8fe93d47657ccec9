import os from "node:os";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { availableMemory, MEGABYTE, workerHeapLimit } from "../model/memory.js";

/** The share of the available memory that a worker's young generation may take. */
const YOUNG_SHARE = 0.05;
/**
 * In megabytes and percent. A large young generation spares the compiler most of its garbage collection. Nearly all
 * that is parsed stays in use, so collections before the old one has its initial size would find nothing. Left alone,
 * V8 lets a heap with a high limit grow to four times what is live.
 */
const FAST_HEAP = { young: 192, initialOld: 1100, growth: 70 };
const SMALL_HEAP = { young: 120, initialOld: 400, growth: 30 };
/** For a hook on an install that does not fit in memory, whose trees and checkers need the room. */
const SMALLEST_HEAP = { young: 48, initialOld: 350, growth: 30 };

/** By default, optimising the compiler's code takes half as long as running it, on cores that the run needs. */
const OPTIMISATION_FLAGS = [
  "--max-inlined-bytecode-size-cumulative=100",
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=130000", "--ticks-before-optimization=12"] : []),
];

let maySetFlags = false;

/** V8's flags hold for the whole process, so only the command, which owns its process, lets us set them. */
export function allowV8Flags(): void {
  maySetFlags = true;
}

/** Node refuses to start with a flag that its V8 does not know. */
const NEWEST_KNOWN_NODE = 24;

/** For a short-lived process that runs a compiler or a linter on its main thread. They save a third of its CPU time. */
export function flagsForChecking(): string[] {
  if ((process.versions.bun ?? process.versions.deno) || parseInt(process.versions.node) > NEWEST_KNOWN_NODE) return [];
  const semiSpace = Math.ceil(Math.min(FAST_HEAP.young, (availableMemory() / MEGABYTE) * YOUNG_SHARE) / 3);
  return [
    ...["min", "max"].map((end) => `--${end}-semi-space-size=${semiSpace}`),
    `--initial-old-space-size=${Math.floor(Math.min(FAST_HEAP.initialOld, workerHeapLimit() / MEGABYTE) / 2)}`,
    // The collector's helpers only pay where they have cores of their own.
    ...(os.availableParallelism() <= 2 ? ["--single-threaded-gc"] : []),
    ...OPTIMISATION_FLAGS,
  ];
}

/** For a command that makes one type checker after another on the main thread. */
export function limitHeapGrowth(): void {
  if (maySetFlags) setFlagsFromString(`--heap-growing-percent=${SMALL_HEAP.growth}`);
}

let spare: { worker: Worker; savesMemory: boolean } | undefined;

/** For a run that is sure to need a worker, which can then load the compiler while the install is read. */
export function startWorkerEarly(savesMemory: boolean): void {
  // A library's caller would be left with the thread if the run failed first.
  if (!maySetFlags || spare) return;
  const worker = startWorker(savesMemory);
  spare = { worker: worker.once("error", () => (spare = undefined)), savesMemory };
  worker.unref();
}

export function startWorker(savesMemory = false, holdsAll = true): Worker {
  const early = spare;
  spare = undefined;
  if (early?.savesMemory === savesMemory && (holdsAll || !savesMemory)) {
    early.worker.ref();
    return early.worker;
  }
  void early?.worker.terminate();
  const heap = !savesMemory ? FAST_HEAP : holdsAll ? SMALL_HEAP : SMALLEST_HEAP;
  const megabytes = availableMemory() / MEGABYTE;
  const young = Math.floor(Math.min(heap.young, megabytes * YOUNG_SHARE));
  const old = Math.floor(workerHeapLimit() / MEGABYTE);
  const flags = [
    // The young generation is three semi-spaces.
    `--min-semi-space-size=${Math.floor(young / 3)}`,
    `--initial-old-space-size=${Math.floor(Math.min(heap.initialOld, old / 2))}`,
    `--heap-growing-percent=${heap.growth}`,
    ...(savesMemory ? ["--expose-gc"] : []),
    ...OPTIMISATION_FLAGS,
  ];
  if (maySetFlags) flags.forEach((flag) => setFlagsFromString(flag));
  const resourceLimits = { maxYoungGenerationSizeMb: young, maxOldGenerationSizeMb: old, stackSizeMb: 8 };
  // The host's flags, such as a loader or `--input-type`, are not meant for this file.
  return new Worker(new URL("./worker.js", import.meta.url), { resourceLimits, execArgv: [] });
}
