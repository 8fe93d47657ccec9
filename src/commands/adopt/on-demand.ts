// These two load the compiler, which a caller that only rewrites should not wait for.
import type { ExplainOptions, ExplainResult } from "../explain/results.js";
import type { AdoptOptions, AdoptResult } from "./results.js";

/** Finds the errors that a rewrite gives the project, and the declaration behind each. It changes nothing. */
export async function explain(options?: ExplainOptions): Promise<ExplainResult> {
  return (await import("../explain/explain.js")).explain(options);
}

/** Marks the errors that a rewrite gives the project, so that it compiles again. */
export async function adopt(options?: AdoptOptions): Promise<AdoptResult> {
  return (await import("./adopt.js")).adopt(options);
}
