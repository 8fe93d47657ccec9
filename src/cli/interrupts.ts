import { setImmediate } from "node:timers/promises";

export const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A listener runs only when the event loop turns. Writing never lets it, so no file is left half-way. */
export function holdInterrupts(): () => Promise<void> {
  const raiseAgain = (signal: NodeJS.Signals): void => {
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTS) process.once(signal, raiseAgain);
  return async () => {
    // Only between two of these is the loop sure to have looked for signals.
    await setImmediate();
    await setImmediate();
    for (const signal of INTERRUPTS) process.off(signal, raiseAgain);
  };
}
