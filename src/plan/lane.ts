import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { UserError } from "../errors.js";
import type { Jobs, JobsInput } from "./jobs.js";

type Job = keyof Jobs;

export interface Request {
  job: Job;
  parameters: unknown[];
}

export type Reply = { result: unknown } | { error: Error; properties: object; isUserError: boolean };

/** Somewhere to run jobs, one at a time. It keeps its syntax trees from one to the next. */
export interface Lane {
  run: <J extends Job>(job: J, ...parameters: Parameters<Jobs[J]>) => Promise<ReturnType<Jobs[J]>>;
  close: () => void;
}

/** A large young generation spares the compiler most of its garbage collection, and Node's default heap is not relied on. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 16_384, stackSizeMb: 8 };

export function threadLane(input: JobsInput): Lane {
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
    run: async <J extends Job>(job: J, ...parameters: unknown[]) => {
      worker.postMessage({ job, parameters } satisfies Request);
      const [reply] = (await Promise.race([once(worker, "message"), failure])) as [Reply];
      if ("result" in reply) return reply.result as ReturnType<Jobs[J]>;
      if (reply.isUserError) Object.setPrototypeOf(reply.error, UserError.prototype);
      throw Object.assign(reply.error, reply.properties);
    },
    close: () => void worker.terminate(),
  };
}

export function inlineLane(input: JobsInput): Lane {
  const jobs = import("./jobs.js").then(({ Jobs }) => new Jobs(input));
  return {
    run: async <J extends Job>(job: J, ...parameters: unknown[]) =>
      Reflect.apply((await jobs)[job], await jobs, parameters) as ReturnType<Jobs[J]>,
    close: () => undefined,
  };
}
