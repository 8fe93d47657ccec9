import { parentPort } from "node:worker_threads";
import { UserError } from "../../base/errors.js";
import { Stages, type StagesInput } from "./stages.js";
import type { Reply, Request } from "./thread.js";

async function replyTo({ id, stage, parameters }: Request, stages: Stages): Promise<Reply> {
  try {
    return { id, result: await (stages[stage] as (...values: unknown[]) => unknown)(...parameters) };
  } catch (error) {
    // An error loses its class and its `code` on the way to another thread.
    return { id, error: error as Error, properties: { ...(error as object) }, isUserError: error instanceof UserError };
  }
}

parentPort?.once("message", (input: StagesInput) => {
  const stages = new Stages(input);
  parentPort?.on(
    "message",
    (request: Request) => void replyTo(request, stages).then((reply) => parentPort?.postMessage(reply)),
  );
});
