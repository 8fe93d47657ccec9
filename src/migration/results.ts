// What `explain`, `adopt` and `fix` return, and print with `--json`. Paths are relative to the working directory.
import type { Warning } from "../base/warning.js";
import type { PlanningOptions } from "../install/options.js";
import type { DataSource } from "../places/place.js";
import type { NotCovered } from "../project/tsconfigs.js";

export interface ExplainOptions extends PlanningOptions {
  /** A tsconfig, or a folder with a tsconfig.json. The default is every tsconfig of the workspace. */
  project?: string;
}

export interface Place {
  file: string;
  /** Both count from 1. */
  line: number;
  column: number;
  /** The line itself, shortened if it is long. */
  text: string;
}

export interface NewError extends Place {
  code: number;
  message: string;
  /** Where the value enters the project. */
  sources: Place[];
  /** The one edit that settles it, where that is known. */
  edit?: string;
  inTest?: true;
}

export interface Cause {
  /** This and the next two are `null` for the errors that could not be traced. */
  package: string | null;
  /** A name that `keep` accepts. */
  declaration: string | null;
  /** What the code reads, as a user would name it: `Request.body`. */
  source?: DataSource;
  transform: string | null;
  /** The lines of the declaration that the transform changed. */
  change?: { version: string; file: string; line: number; before: string[]; after: string[] };
  /** Set when the code only hands one package's value to another, or never looks at the value. */
  nothingToFix?: "wiring" | "unread";
  why: string;
  fix: string;
  errors: NewError[];
}

export interface SourceCount {
  /** Both are `null` for the errors that could not be traced. */
  package: string | null;
  declaration: string | null;
  inTests: boolean;
  /** Where its values enter. One place can cause many errors. */
  placeCount: number;
  errorCount: number;
}

/** A function of the user's that many errors pass through: one that refuses the value, or one that hands it on. */
export interface SharedFunction extends Place {
  kind: "receiver" | "wrapper";
  name: string;
  errorCount: number;
}

export interface ProjectReport {
  root: string;
  /** The bundled compiler stands in for TypeScript 7, and when none is installed. */
  compiler: { version: string; source: "installed" | "bundled" };
  /** The tsconfigs that were checked. */
  tsconfigs: string[];
  notCovered: NotCovered[];
  warnings: Warning[];
}

export interface ExplainResult extends ProjectReport {
  errorCount: number;
  /** Largest first, and the errors that could not be traced last. */
  causes: Cause[];
  /** Largest first, and tests last. */
  sources: SourceCount[];
  shared: SharedFunction[];
  marks: { count: number; stale: Place[] };
}

export type ErrorCount = Pick<ExplainResult, "errorCount" | "notCovered" | "warnings">;

/** For every command that edits sources. */
export interface EditOptions extends ExplainOptions {
  /** Writes nothing to the project. */
  dryRun?: boolean;
  /** Also edits files that have uncommitted changes. */
  force?: boolean;
}

export interface AdoptOptions extends EditOptions {
  /** Takes every mark out, and adds none. */
  remove?: boolean;
}

export interface AddedSetting {
  package: string;
  declaration: string;
  /** An entry of the package's `keep`, or `"enums": "inputs"` among its `transforms`. */
  setting: "keep" | "inputs";
}

/** What every command that edits sources reports. */
export interface EditResult extends ProjectReport {
  /** The files that were written, or that a dry run would write, each with a unified diff. */
  files: { file: string; patch: string }[];
  /** The files that were not edited after all, because their JavaScript would have changed. */
  leftAlone: { file: string; reason: string }[];
  /** The new errors that the project still has. */
  left: NewError[];
  /** The project's own checkers that ran on the result, such as `tsc` or `vue-tsc`. Their new errors are among those `left`. */
  confirmedBy: string[];
}

export interface AdoptResult extends EditResult {
  /** The new errors that the project had. */
  errorCount: number;
  /** The marks that were added and removed, at their places before the change. `count` is how many there are now. */
  marks: { count: number; added: Place[]; removed: Place[] };
  settings: AddedSetting[];
}

export interface FixOptions extends EditOptions {
  /** The files and folders to work on. The default is all but the tests. */
  paths?: string[];
  /** Only the values from one declaration or package, such as `JSON.parse`. */
  source?: string;
  /** Has bad data logged and let through, in place of throwing. */
  warn?: boolean;
  /** The library, where a package depends on both. */
  with?: "zod" | "valibot";
}

/** At its place before the change. */
export interface FixedPlace extends Place {
  form: "claim" | "mark" | "read";
  source?: DataSource;
}

export interface FixDetails {
  fixed: FixedPlace[];
  left: (FixedPlace & { reason: string })[];
  /** The files that hold `checked`, and what it does there. */
  helpers: { file: string; onBadData: "throw" | "warn" }[];
}

export interface FixResult extends Omit<EditResult, "left">, FixDetails {
  /** The errors that the project's own checkers find only with the checks. */
  errors: NewError[];
}
