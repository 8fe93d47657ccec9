// What the commands return, and print with `--json`. Paths are relative to `root` and have forward slashes.
import type { Profile } from "../../transforms/catalogue.js";
import type { Warning } from "../base/warning.js";
import type { Counts } from "../engine/model/counts.js";
import type { SkippedFile } from "../store/manifest.js";

export interface PackageSummary {
  name: string;
  version: string;
  path: string;
  /** A compiler's `lib.*.d.ts` files are listed apart from its other declarations. */
  kind: "library" | "standard-library";
  profile: Profile;
  files: number;
  /** Files that differ from their originals. */
  filesChanged: number;
  closed: Counts;
  kept: Counts;
  /** Set when no edit of the package could stay: the declaration or the limit that forced it. */
  withdrawnFor?: string;
  /** Set when it was a limit. */
  overran?: "time" | "memory";
}

export interface RewriteResult {
  root: string;
  /** Files that this run wrote, or that a dry run would write. The other figures cover earlier runs too. */
  filesWritten: number;
  closed: Counts;
  kept: Counts;
  packages: PackageSummary[];
  skipped: SkippedFile[];
  warnings: Warning[];
}

export interface RestoreResult {
  root: string;
  filesRestored: number;
  packages: { name: string; version: string; path: string; filesRestored: number }[];
  /** The names of the replacement packages of `lib --install` that were removed. */
  removed: string[];
  warnings: Warning[];
}

export interface Problem {
  cause:
    | "not-rewritten"
    | "package-changed"
    | "settings-changed"
    | "tool-changed"
    | "augmentation-changed"
    | "imports-changed"
    | "standard-library-withdrawn"
    | "damaged-manifest"
    | "lib-packages-stale"
    | "original-lost"
    | "edited-file"
    | "outside-project"
    | "side-effects-cache"
    | "dead-path";
  /** The package's name, when the problem lies in one. */
  package?: string;
  /** The file of the project that brought it about, if one did. */
  file?: string;
  message: string;
}

/** A file of the project that makes the rewrite close less. */
export interface Note {
  file: string;
  /** The packages that it holds for. Absent if it holds for all. */
  packages?: string[];
  message: string;
}

export interface StatusResult {
  root: string;
  upToDate: boolean;
  problems: Problem[];
  notes: Note[];
  warnings: Warning[];
}
