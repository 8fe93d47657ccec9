import { readFileSync } from "node:fs";
import type { Activity, Step } from "../model/activity.js";
import type { Limit } from "../model/contract.js";
import { allowedMilliseconds } from "../model/limits.js";

const TICK_MS = 250;

/** A step went past a limit, and its thread is gone. */
export class Overrun extends Error {
  constructor(
    readonly step: Step,
    readonly limit: Limit,
  ) {
    super(`A step went past the ${limit} limit.`);
  }
}

/** Times the steps of one worker, and minds the child processes that it starts. */
export class Watch {
  /** What the worker is in the middle of. */
  step: Step | undefined;
  private spent = 0;
  /** The memory limit of each, by process id. */
  private readonly children = new Map<number, number>();
  private readonly timer: NodeJS.Timeout;

  constructor(onOverrun: (overrun: Overrun) => void) {
    let before = processorMilliseconds();
    this.timer = setInterval(() => {
      // Time in which the machine sleeps, or runs other programs, is not the package's.
      const now = processorMilliseconds();
      this.spent += Math.min(TICK_MS, now - before);
      before = now;
      if (this.step && this.spent > allowedMilliseconds(this.step)) onOverrun(new Overrun(this.step, "time"));
      // Verification goes on without the native checker once that has ended.
      for (const [pid, limit] of this.children) if (residentBytesOf(pid) > limit) kill(pid);
    }, TICK_MS).unref();
  }

  note(activity: Activity): void {
    if ("step" in activity) [this.step, this.spent] = [activity.step, 0];
    else if (activity.memoryLimit) this.children.set(activity.pid, activity.memoryLimit);
    else this.children.delete(activity.pid);
  }

  /** A child process would outlive the worker that started it. */
  close(): void {
    clearInterval(this.timer);
    for (const pid of this.children.keys()) kill(pid);
    this.children.clear();
  }
}

function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** 0 except on Linux, where it takes no other program to find out. */
function residentBytesOf(pid: number): number {
  try {
    return Number(/^VmRSS:\s*(\d+) kB/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) * 1024;
  } catch {
    return 0;
  }
}

function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}
