// What `explain` and `adopt` return, and print with `--json`. Paths are relative to the working directory.
import type { Warning } from "../base/warning.js";
import type { PlanningOptions } from "../install/options.js";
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
}

export interface Cause {
  /** This and the next two are `null` for the errors that could not be traced. */
  package: string | null;
  /** A name that `keep` accepts. */
  declaration: string | null;
  transform: string | null;
  /** The lines of the declaration that the transform changed. */
  change?: { version: string; file: string; line: number; before: string[]; after: string[] };
  /** Set when the code only hands one package's value to another, or never looks at the value. */
  nothingToFix?: "wiring" | "unread";
  why: string;
  fix: string;
  errors: NewError[];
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
