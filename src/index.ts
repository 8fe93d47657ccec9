/// <reference types="node" preserve="true" />
export type { Profile, TransformName } from "../transforms/catalogue.js";
export type { Plugin, PluginContext, PluginEdit } from "../transforms/plugin.js";
export { UserError } from "./base/errors.js";
export { adopt } from "./commands/adopt/adopt.js";
export { explain } from "./commands/explain/explain.js";
export { fix } from "./commands/fix/fix.js";
export type {
  AdoptOptions,
  AdoptResult,
  Cause,
  ExplainOptions,
  ExplainResult,
  FixOptions,
  FixResult,
} from "./migration/results.js";
export type { CheckOptions, CheckResult, Finding } from "./rules/report.js";
export { check } from "./commands/check/check.js";
export { lib, type LibOptions } from "./commands/lib/lib.js";
export type { LibResult } from "./standard-library/results.js";
export type { KeptTextSite as KeptSite, TextSite as Site } from "./engine/rewrite-text.js";
export { rewriteText, type RewriteTextOptions, type RewriteTextResult } from "./engine/rewrite-text.js";
export type { PlanningOptions as StatusOptions, Progress, RestoreOptions, RewriteOptions } from "./install/options.js";
export { restore } from "./commands/restore/restore.js";
export type { PackageSummary, Problem, RestoreResult, RewriteResult, StatusResult } from "./install/results.js";
export { rewrite } from "./commands/rewrite/rewrite.js";
export { status } from "./commands/status/status.js";
export type { Warning } from "./base/warning.js";
export type { Counts } from "./engine/model/counts.js";
export type { SkippedFile } from "./store/manifest.js";
