import { parentPort } from "node:worker_threads";
import { UserError } from "../../base/errors.js";
import { onActivity } from "../model/activity.js";
import type { InputFile } from "../model/contract.js";
import { ParsedAhead } from "../program/parsed-ahead.js";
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

const ahead = new ParsedAhead();
let stages: Stages | undefined;

// Files to parse ahead may come first. Then comes the input, and after it the requests.
parentPort?.on("message", (message: InputFile[] | StagesInput | Request) => {
  if (Array.isArray(message)) void ahead.parse(message);
  else if (!stages) stages = new Stages(message as StagesInput, ahead);
  else void replyTo(message as Request, stages).then((reply) => parentPort?.postMessage(reply));
});
