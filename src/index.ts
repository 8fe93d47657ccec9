/// <reference types="node" preserve="true" />
export type { Profile, TransformName } from "../transforms/catalogue.js";
export { UserError } from "./errors.js";
export { lib, type LibOptions } from "./lib/lib.js";
export type { LibResult } from "./lib/results.js";
export type { KeptSite, Site } from "./plan/contract.js";
export { rewriteText, type RewriteTextOptions, type RewriteTextResult } from "./plan/rewrite-text.js";
export type { PlanningOptions as StatusOptions, Progress, RestoreOptions, RewriteOptions } from "./run/options.js";
export { restore } from "./run/restore.js";
export type {
  Counts,
  PackageSummary,
  Problem,
  RestoreResult,
  RewriteResult,
  SkippedFile,
  StatusResult,
  Warning,
} from "./run/results.js";
export { rewrite } from "./run/rewrite.js";
export { status } from "./run/status.js";
