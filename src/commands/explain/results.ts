// What `explain` returns, and prints with `--json`. Paths are relative to the working directory.
import type { PlanningOptions } from "../../install/options.js";

export interface ExplainOptions extends PlanningOptions {
  /** A tsconfig, or a folder with a tsconfig.json. The default is the nearest one. */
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
  why: string;
  fix: string;
  errors: NewError[];
}

export interface ProjectReport {
  root: string;
  /** The bundled compiler stands in for TypeScript 7, and when none is installed. */
  compiler: { version: string; source: "installed" | "bundled" };
  /** Files that only a framework's own compiler checks. */
  notCovered: { kind: string; files: string[]; advice: string }[];
}

export interface ExplainResult extends ProjectReport {
  errorCount: number;
  /** Largest first, and the errors that could not be traced last. */
  causes: Cause[];
  marks: { count: number; stale: Place[] };
}
