// Preloaded into each measured program. The figure covers its threads and, on Linux, its child processes.
import fs from "node:fs";
import process from "node:process";
import { setInterval } from "node:timers";
import { isMainThread } from "node:worker_threads";

const REPORT_DESCRIPTOR = 3;
const SAMPLE_MILLISECONDS = 100;

/** Nothing, for a thread or process that has just ended. */
function readProc(file) {
  try {
    return fs.readFileSync(`/proc/${file}`, "utf8");
  } catch {
    return "";
  }
}

function kilobytesWithChildren() {
  const threads = fs.readdirSync("/proc/self/task");
  const children = threads.flatMap((thread) => readProc(`self/task/${thread}/children`).match(/\d+/g) ?? []);
  // Until it has loaded its own program, a child is a copy that shares this process's memory.
  const started = children.filter((child) => readProc(`${child}/cmdline`) !== readProc("self/cmdline"));
  const sizes = ["self", ...started].map((id) => Number(/^VmRSS:\s*(\d+)/m.exec(readProc(`${id}/status`))?.[1] ?? 0));
  return sizes.reduce((sum, size) => sum + size);
}

if (isMainThread) {
  let peak = 0;
  if (process.platform === "linux") {
    setInterval(() => (peak = Math.max(peak, kilobytesWithChildren())), SAMPLE_MILLISECONDS).unref();
  }
  process.on("exit", () => fs.writeSync(REPORT_DESCRIPTOR, String(Math.max(peak, process.resourceUsage().maxRSS))));
}
