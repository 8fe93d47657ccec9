import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { availableMemory, MEGABYTE } from "../model/memory.js";

/** The shares of the available memory that a worker's heap may take. The rest is for this thread and the native checker. */
const OLD_SHARE = 0.6;
const YOUNG_SHARE = 0.05;
/** A large young generation spares the compiler most of its garbage collection. */
const MOST_YOUNG_MEGABYTES = 48;
/** Nearly all that is parsed stays in use, so collections before the heap has this size would find nothing. */
const INITIAL_OLD_MEGABYTES = 300;

let maySetFlags = false;

/** V8's flags hold for the whole process, so only the command, which owns its process, lets us set them. */
export function allowV8Flags(): void {
  maySetFlags = true;
}

let spare: Worker | undefined;

/** Loading the compiler takes half a second, which can pass while the packages are being found. */
export function startThreadEarly(): void {
  // If it fails, the next thread will fail in the same way, and report it.
  spare ??= startWorker().on("error", () => (spare = undefined));
  spare.unref();
}

export function takeWorker(): Worker {
  const worker = spare ?? startWorker();
  spare = undefined;
  worker.ref();
  return worker;
}

function startWorker(): Worker {
  const megabytes = availableMemory() / MEGABYTE;
  const young = Math.floor(Math.min(MOST_YOUNG_MEGABYTES, megabytes * YOUNG_SHARE));
  const old = Math.floor(megabytes * OLD_SHARE);
  const flags = [
    // The young generation is three semi-spaces.
    `--min-semi-space-size=${Math.floor(young / 3)}`,
    `--initial-old-space-size=${Math.floor(Math.min(INITIAL_OLD_MEGABYTES, old / 2))}`,
    // With a high limit, V8 lets a heap grow to four times what is live before it collects.
    "--heap-growing-percent=30",
    "--expose-gc",
    // By default, optimising the compiler's code takes half as long as running it, on cores that the run needs.
    "--max-inlined-bytecode-size-cumulative=100",
    ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=130000"] : []),
  ];
  if (maySetFlags) flags.forEach((flag) => setFlagsFromString(flag));
  const resourceLimits = { maxYoungGenerationSizeMb: young, maxOldGenerationSizeMb: old, stackSizeMb: 8 };
  // The host's flags, such as a loader or `--input-type`, are not meant for this file.
  return new Worker(new URL("./worker.js", import.meta.url), { resourceLimits, execArgv: [] });
}
