// A thread that is deep in the compiler cannot look at a clock, so it tells the main thread what it starts on.
import type { Progress } from "./contract.js";

/** One stage's work on one package. */
export interface Step {
  stage: Progress["stage"];
  /** An index into the packages. */
  pkg: number;
  /** The size of all the declarations that the work can lead to. */
  bytes: number;
}

/** A step has begun or ended. Or a child process has started, which may take so many bytes, or has ended. */
export type Activity = { step: Step | undefined } | { pid: number; memoryLimit: number | undefined };

let listener: ((activity: Activity) => void) | undefined;

export function onActivity(listen: (activity: Activity) => void): void {
  listener = listen;
}

export function report(activity: Activity): void {
  listener?.(activity);
}

/** Runs a step. If it takes too long or too much memory, the thread is stopped and the step's package is given up. */
export function watched<T>(step: Step, action: () => T): T {
  report({ step });
  try {
    return action();
  } finally {
    report({ step: undefined });
  }
}
