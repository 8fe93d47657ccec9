import type { Step } from "../model/activity.js";
import type { PlanInput, Progress } from "../model/contract.js";

/** Passes progress on to the caller, with the package that a thread has in hand. */
export class Reporter {
  private latest: Progress | undefined;

  constructor(private readonly input: PlanInput) {}

  readonly onProgress = (progress: Progress): void => this.input.onProgress?.((this.latest = progress));

  readonly onStep = (step: Step | undefined): void => {
    const name = step && this.input.packages[step.pkg]!.name;
    if (this.latest) this.input.onProgress?.({ ...this.latest, ...(name !== undefined && { package: name }) });
  };
}

/** Tells the caller how far one stage has got. */
export class StageProgress {
  private done = 0;
  private total = 0;

  constructor(
    private readonly input: PlanInput,
    private readonly stage: Progress["stage"],
  ) {}

  expect(count: number): void {
    this.total += count;
    if (count > 0) this.advance(0);
  }

  advance(count: number): void {
    this.input.onProgress?.({ stage: this.stage, done: (this.done += count), total: this.total });
  }
}
