// The commands that type-check the user's project. Each is loaded only when it runs.
import type { PlanningOptions } from "../install/options.js";
import type { AdoptOptions, ExplainOptions, FixOptions } from "../migration/results.js";
import type { CheckOptions } from "../rules/report.js";

export const TASKS = {
  init: async (options: PlanningOptions) => (await import("../commands/init/init.js")).init(options),
  explain: async (options: ExplainOptions) => (await import("../commands/explain/explain.js")).explain(options),
  adopt: async (options: AdoptOptions) => (await import("../commands/adopt/adopt.js")).adopt(options),
  fix: async (options: FixOptions) => (await import("../commands/fix/fix.js")).fix(options),
  check: async (options: CheckOptions) => (await import("../commands/check/check.js")).checkAsConfigured(options),
};

export type Task = keyof typeof TASKS;
export type OptionsOf<T extends Task> = Parameters<(typeof TASKS)[T]>[0];
export type ResultOf<T extends Task> = Awaited<ReturnType<(typeof TASKS)[T]>>;

export function runHere<T extends Task>(task: T, options: OptionsOf<T> & PlanningOptions): Promise<ResultOf<T>> {
  return TASKS[task](options) as Promise<ResultOf<T>>;
}
