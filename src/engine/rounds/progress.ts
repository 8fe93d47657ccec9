import type { PlanInput, Progress } from "../model/contract.js";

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
