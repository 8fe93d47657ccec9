import { once } from "node:events";
import { UserError } from "../errors.js";
import type { Jobs, JobsInput } from "./jobs.js";
import { takeThread } from "./thread.js";

type Job = keyof Jobs;
type Result<J extends Job> = Awaited<ReturnType<Jobs[J]>>;

export interface Request {
  id: number;
  job: Job;
  parameters: unknown[];
}

export type Reply = { id: number } & ({ result: unknown } | { error: Error; properties: object; isUserError: boolean });

/** Somewhere to run jobs, which start in the order given. It keeps its syntax trees from one to the next. */
export interface Lane {
  run: <J extends Job>(job: J, ...parameters: Parameters<Jobs[J]>) => Promise<Result<J>>;
  close: () => void;
}

export function threadLane(input: JobsInput): Lane {
  const worker = takeThread();
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;
  worker.on("message", (reply: Reply) => {
    waiting.get(reply.id)?.(reply);
    waiting.delete(reply.id);
  });
  // A failure between two jobs is kept for the next, and must not end the process.
  const failure = once(worker, "error").then(([error]) => Promise.reject(error as Error));
  failure.catch(() => undefined);
  worker.postMessage(input);
  return {
    run: async <J extends Job>(job: J, ...parameters: unknown[]): Promise<Result<J>> => {
      const id = ++lastId;
      worker.postMessage({ id, job, parameters } satisfies Request);
      const reply = await Promise.race([new Promise<Reply>((resolve) => waiting.set(id, resolve)), failure]);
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
