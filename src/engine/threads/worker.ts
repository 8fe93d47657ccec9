import { parentPort } from "node:worker_threads";
import { UserError } from "../../base/errors.js";
import { onActivity } from "../model/activity.js";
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

onActivity((activity) => parentPort?.postMessage(activity));

let stages: Stages | undefined;

// The first message is the input, and all later ones are requests.
parentPort?.on("message", (message: StagesInput | Request) => {
  if (!stages) stages = new Stages(message as StagesInput);
  else void replyTo(message as Request, stages).then((reply) => parentPort?.postMessage(reply));
});
