import { getHeapStatistics } from "node:v8";

/** Below this, a collection would take longer than the memory is worth. */
const WORTH_COLLECTING = 300 * 2 ** 20;

/**
 * For just after many syntax trees or a checker have been let go. V8 would grow the heap further before it noticed.
 * It does nothing unless the process exposes `gc`, as the command does to save memory.
 */
export function collectGarbage(): void {
  if (getHeapStatistics().used_heap_size > WORTH_COLLECTING) globalThis.gc?.();
}
