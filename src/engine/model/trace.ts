import { writeSync } from "node:fs";
import { debuglog } from "node:util";
import { getHeapStatistics } from "node:v8";
import { threadId } from "node:worker_threads";
import { hasCode } from "../../base/paths.js";

const isEnabled = debuglog("soundly-typed").enabled;

/** With `NODE_DEBUG=soundly-typed`, tells where the time goes and why each edit is withdrawn. */
export function trace(describe: () => string): void {
  if (!isEnabled) return;
  const megabytes = Math.round(getHeapStatistics().used_heap_size / 2 ** 20);
  try {
    // A thread's `process.stderr` is only flushed between jobs.
    writeSync(2, `${process.uptime().toFixed(2)}s thread ${threadId} ${megabytes}MB ${describe()}\n`);
  } catch (error) {
    // A reader that is slow loses a line, which is no reason to end the run.
    if (!hasCode(error, "EAGAIN")) throw error;
  }
}

export function timed<T>(describe: () => string, action: () => T): T {
  const started = performance.now();
  const result = action();
  trace(() => `${describe()}: ${Math.round(performance.now() - started)} ms`);
  return result;
}
