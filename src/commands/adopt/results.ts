// What `adopt` returns, and prints with `--json`. Paths are relative to the working directory.
import type { ExplainOptions, NewError, Place, ProjectReport } from "../explain/results.js";

export interface AdoptOptions extends ExplainOptions {
  /** Writes nothing to the project. */
  dryRun?: boolean;
  /** Also edits files that have uncommitted changes. */
  force?: boolean;
}

export interface AddedSetting {
  package: string;
  declaration: string;
  /** An entry of the package's `keep`, or `"enums": "inputs"` among its `transforms`. */
  setting: "keep" | "inputs";
}

export interface AdoptResult extends ProjectReport {
  /** The new errors that the project had. */
  errorCount: number;
  /** The marks that were added, and the stale ones that were removed. `count` is how many there are now. */
  marks: { count: number; added: Place[]; removed: Place[] };
  settings: AddedSetting[];
  /** The files that were written, or that a dry run would write, each with a unified diff. */
  files: { file: string; patch: string }[];
  /** The errors that neither a mark nor a setting silences. */
  left: NewError[];
}
