import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";

/** A large young generation spares the compiler most of its garbage collection, and Node's default heap is not relied on. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 16_384, stackSizeMb: 8 };

const V8_FLAGS = [
  // Nearly all that is parsed stays in use, so the first collections would find nothing.
  "--min-semi-space-size=64",
  "--initial-old-space-size=1100",
  // With a high limit, V8 lets a heap grow to four times what is live before it collects.
  "--heap-growing-percent=70",
  // By default, optimising the compiler's code takes half as long as running it, on cores that the run needs.
  "--max-inlined-bytecode-size-cumulative=100",
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=130000"] : []),
];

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
  V8_FLAGS.forEach((flag) => setFlagsFromString(flag));
  // The host's flags, such as a loader or `--input-type`, are not meant for this file.
  return new Worker(new URL("./worker.js", import.meta.url), { resourceLimits: RESOURCE_LIMITS, execArgv: [] });
}
