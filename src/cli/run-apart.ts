import { fork } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { getHeapStatistics } from "node:v8";
import { UserError } from "../base/errors.js";
import { availableMemory, givenHeapLimit, MEGABYTE, OutOfMemory } from "../engine/model/memory.js";
import { flagsForChecking } from "../engine/threads/start-worker.js";
import type { CommonOptions } from "../install/options.js";
import { INTERRUPTS } from "./interrupts.js";
import type { Message, Outcome } from "./task-process.js";
import { runHere, type OptionsOf, type ResultOf, type Task } from "./tasks.js";

/**
 * Runs a task in a process of its own. V8 ends a process whose heap is full, with a native trace, and only another can
 * say what to do about it. What a framework's configuration prints goes to stderr, and so stays out of `--json`.
 */
export async function runApart<T extends Task>(
  task: T,
  options: OptionsOf<T>,
  onProgress?: CommonOptions["onProgress"],
): Promise<ResultOf<T>> {
  if (process.versions.bun ?? process.versions.deno) return runHere(task, { ...options, onProgress });
  const child = fork(new URL("./task-process.js", import.meta.url), [task, JSON.stringify(options)], {
    stdio: ["ignore", 2, process.env.NODE_DEBUG ? 2 : "pipe", "ipc"],
    serialization: "advanced",
    execArgv: [...flagsForChecking(), ...process.execArgv],
  });
  let outcome: Outcome | undefined;
  child.on("message", (message: Message) =>
    "progress" in message ? onProgress?.(message.progress) : (outcome = message),
  );
  const passOn = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of INTERRUPTS) process.on(signal, passOn);
  const [[status, signal], stderr] = await Promise.all([
    once(child, "close") as Promise<[number | null, NodeJS.Signals | null]>,
    child.stderr ? text(child.stderr) : "",
  ]).finally(() => INTERRUPTS.forEach((each) => process.off(each, passOn)));

  const otherWay = task === "init" ? undefined : "choose one tsconfig with -p";
  if (!outcome && /FATAL ERROR: .*out of memory/.test(stderr))
    throw new OutOfMemory(givenHeapLimit() ?? getHeapStatistics().heap_size_limit, otherWay);
  if (!outcome && signal === "SIGKILL")
    throw new UserError(
      `\`${task}\` was killed, most likely because the ${Math.round(availableMemory() / MEGABYTE)} MB of memory that are available ran out.`,
      `Give the process more memory${otherWay ? `, or ${otherWay}` : ""}.`,
    );
  process.stderr.write(stderr);
  if (!outcome && signal) await endBy(signal);
  if (!outcome)
    throw new UserError(
      `\`${task}\` was ended early, with exit code ${status}.`,
      "Check whether a configuration file that your framework loads, or a plug-in, calls process.exit.",
    );
  if ("result" in outcome) return outcome.result as ResultOf<T>;
  throw outcome.isUserError ? Object.setPrototypeOf(outcome.error, UserError.prototype) : outcome.error;
}

/** The shell must see the signal that the user sent. */
function endBy(signal: NodeJS.Signals): Promise<never> {
  process.kill(process.pid, signal);
  return new Promise(() => setTimeout(() => process.exit(2), 1000));
}
