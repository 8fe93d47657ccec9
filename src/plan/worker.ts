import { setFlagsFromString } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { UserError } from "../errors.js";
import { Jobs, type JobsInput } from "./jobs.js";
import type { Reply, Request } from "./lane.js";

// With a high limit, V8 lets a heap grow to four times what is live before it collects.
setFlagsFromString("--heap-growing-percent=70");
// By default the optimiser spends half as long on the compiler as the compiler runs, on cores that it needs itself.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=250000");

const jobs = new Jobs(workerData as JobsInput);

parentPort?.on("message", ({ job, parameters }: Request) => {
  let reply: Reply;
  try {
    reply = { result: (jobs[job] as (...values: unknown[]) => unknown)(...parameters) };
  } catch (error) {
    // An error loses its class and its `code` on the way to another thread.
    reply = { error: error as Error, properties: { ...(error as object) }, isUserError: error instanceof UserError };
  }
  parentPort?.postMessage(reply);
});
