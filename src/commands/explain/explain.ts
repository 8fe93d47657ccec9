// The work is imported on demand: it loads the compiler, which a caller of the API that only rewrites should not wait for.
import { explainingFileErrors } from "../../base/file-errors.js";
import type { ErrorCount, ExplainOptions, ExplainResult } from "../../migration/results.js";

/** Finds the errors that a rewrite gives the project, and the declaration behind each. It changes nothing. */
export function explain(options: ExplainOptions = {}): Promise<ExplainResult> {
  return explainingFileErrors(async () => (await import("../../migration/explain-project.js")).explainProject(options));
}

/** The `errorCount` of `explain` alone. Straight after a rewrite this takes little more than `tsc`. */
export function countNewErrors(options: ExplainOptions = {}): Promise<ErrorCount> {
  return explainingFileErrors(async () => (await import("../../migration/explain-project.js")).countErrors(options));
}
