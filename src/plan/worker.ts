import { parentPort } from "node:worker_threads";
import { UserError } from "../errors.js";
import { Jobs, type JobsInput } from "./jobs.js";
import type { Reply, Request } from "./lane.js";

async function replyTo({ id, job, parameters }: Request, jobs: Jobs): Promise<Reply> {
  try {
    return { id, result: await (jobs[job] as (...values: unknown[]) => unknown)(...parameters) };
  } catch (error) {
    // An error loses its class and its `code` on the way to another thread.
    return { id, error: error as Error, properties: { ...(error as object) }, isUserError: error instanceof UserError };
  }
}

parentPort?.once("message", (input: JobsInput) => {
  const jobs = new Jobs(input);
  parentPort?.on(
    "message",
    (request: Request) => void replyTo(request, jobs).then((reply) => parentPort?.postMessage(reply)),
  );
});
