import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { UserError } from "../errors.js";
import type { Jobs, JobsInput } from "./jobs.js";

type Job = keyof Jobs;
type Result<J extends Job> = Awaited<ReturnType<Jobs[J]>>;

export interface Request {
  job: Job;
  parameters: unknown[];
}

export type Reply = { result: unknown } | { error: Error; properties: object; isUserError: boolean };

/** Somewhere to run jobs, one at a time. It keeps its syntax trees from one to the next. */
export interface Lane {
  run: <J extends Job>(job: J, ...parameters: Parameters<Jobs[J]>) => Promise<Result<J>>;
  close: () => void;
}

/** A large young generation spares the compiler most of its garbage collection, and Node's default heap is not relied on. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 16_384, stackSizeMb: 8 };

const V8_FLAGS = [
  // Nearly all that is parsed stays in use, so the first collections would find nothing.
  "--min-semi-space-size=64",
  "--initial-old-space-size=900",
  // With a high limit, V8 lets a heap grow to four times what is live before it collects.
  "--heap-growing-percent=70",
  // By default, optimising the compiler's code takes half as long as running it, on cores that the run needs.
  "--max-inlined-bytecode-size-cumulative=100",
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=130000"] : []),
];

export function threadLane(input: JobsInput): Lane {
  V8_FLAGS.forEach((flag) => setFlagsFromString(flag));
  // The host's flags, such as a loader or `--input-type`, are not meant for this file.
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: input,
    resourceLimits: RESOURCE_LIMITS,
    execArgv: [],
  });
  // A failure between two jobs is kept for the next, and must not end the process.
  const failure = once(worker, "error").then(([error]) => Promise.reject(error as Error));
  failure.catch(() => undefined);
  return {
    run: async <J extends Job>(job: J, ...parameters: unknown[]): Promise<Result<J>> => {
      worker.postMessage({ job, parameters } satisfies Request);
      const [reply] = (await Promise.race([once(worker, "message"), failure])) as [Reply];
      if ("result" in reply) return reply.result as Result<J>;
      if (reply.isUserError) Object.setPrototypeOf(reply.error, UserError.prototype);
      throw Object.assign(reply.error, reply.properties);
    },
    close: () => void worker.terminate(),
  };
}

export function inlineLane(input: JobsInput): Lane {
  const jobs = import("./jobs.js").then(({ Jobs }) => new Jobs(input));
  return {
    run: async <J extends Job>(job: J, ...parameters: unknown[]): Promise<Result<J>> =>
      Reflect.apply((await jobs)[job], await jobs, parameters) as Promise<Result<J>>,
    close: () => undefined,
  };
}
