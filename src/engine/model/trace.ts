import { writeSync } from "node:fs";
import { debuglog } from "node:util";
import { getHeapStatistics } from "node:v8";
import { threadId } from "node:worker_threads";

const isEnabled = debuglog("soundly-typed").enabled;

/** With `NODE_DEBUG=soundly-typed`, tells where the time goes and why each edit is withdrawn. */
export function trace(describe: () => string): void {
  // A thread's `process.stderr` is only flushed between jobs.
  if (isEnabled)
    writeSync(
      2,
      `${process.uptime().toFixed(2)}s thread ${threadId} ${Math.round(getHeapStatistics().used_heap_size / 2 ** 20)}MB ${describe()}\n`,
    );
}

export function timed<T>(describe: () => string, action: () => T): T {
  const started = performance.now();
  const result = action();
  trace(() => `${describe()}: ${Math.round(performance.now() - started)} ms`);
  return result;
}
