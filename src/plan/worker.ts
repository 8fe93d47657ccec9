import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../errors.js";
import { Jobs, type JobsInput } from "./jobs.js";
import type { Reply, Request } from "./lane.js";

const jobs = new Jobs(workerData as JobsInput);

async function replyTo({ job, parameters }: Request): Promise<Reply> {
  try {
    return { result: await (jobs[job] as (...values: unknown[]) => unknown)(...parameters) };
  } catch (error) {
    // An error loses its class and its `code` on the way to another thread.
    return { error: error as Error, properties: { ...(error as object) }, isUserError: error instanceof UserError };
  }
}

parentPort?.on("message", (request: Request) => void replyTo(request).then((reply) => parentPort?.postMessage(reply)));
