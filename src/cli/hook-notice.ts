import { counted } from "../base/wording.js";
import type { Progress } from "../install/options.js";

const DOING = { analyse: "reading", propose: "rewriting", verify: "verifying", write: "writing" };
/** After how many seconds each line is printed, and how it ends. */
const NOTICES: [seconds: number, advice: string][] = [
  [10, "Only new declarations take this long: later runs use a cache."],
  [40, "A package that takes too long is left alone, and the install goes on."],
];

/** Keeps a slow install hook from looking hung in a log, which shows no progress line. */
export class HookNotice {
  private latest: Progress | undefined;
  private readonly timers: NodeJS.Timeout[];

  constructor(print: (line: string) => void) {
    this.timers = NOTICES.map(([seconds, advice]) =>
      setTimeout(() => {
        // A run that waits for another has said so.
        if (this.latest?.stage !== "wait") print(`soundly-typed is still ${describe(this.latest)}. ${advice}`);
      }, seconds * 1000).unref(),
    );
  }

  note(progress: Progress): void {
    this.latest = progress;
  }

  stop(): void {
    this.timers.forEach(clearTimeout);
  }
}

function describe(progress: Exclude<Progress, { stage: "wait" }> | undefined): string {
  if (!progress) return "finding the installed declarations";
  return `${DOING[progress.stage]} the declarations of ${progress.package ?? counted(progress.total, "package")}`;
}
