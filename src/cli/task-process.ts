// The process in which `runApart` runs a task. Its arguments are the task's name and its options as JSON.
import { UserError } from "../base/errors.js";
import { allowV8Flags } from "../engine/threads/start-worker.js";
import type { Progress } from "../install/options.js";
import { holdInterrupts } from "./interrupts.js";
import { runHere, type Task } from "./tasks.js";

export type Outcome = { result: unknown } | { error: unknown; isUserError: boolean };
export type Message = Outcome | { progress: Progress };

const [task, options] = process.argv.slice(2) as [Task, string];
let releaseInterrupts: (() => Promise<void>) | undefined;

function onProgress(progress: Progress): void {
  if (progress.stage === "write") releaseInterrupts ??= holdInterrupts();
  // With a callback, a parent that has gone is no error.
  process.send!({ progress } satisfies Message, () => undefined);
}

allowV8Flags();
process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
const outcome: Outcome = await runHere(task, { ...(JSON.parse(options) as object), onProgress }).then(
  (result) => ({ result }),
  (error: unknown) => ({ error, isUserError: error instanceof UserError }),
);
await releaseInterrupts?.();
// A framework's configuration may have left a timer or a watcher running.
process.send!(outcome, () => process.exit(0));
