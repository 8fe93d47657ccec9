import type { FindingKind } from "../project/config/check-rules.js";

export interface CheckOptions {
  /** Where to look for the project, and what relative paths start from. The default is the working directory. */
  cwd?: string;
  /** A tsconfig, or a folder with a tsconfig.json. The default is the nearest one. */
  project?: string;
  /** A file to use in place of the configured one, or false to use none. */
  baseline?: string | false;
  /** Accepts every finding of this run, and writes them to the baseline. */
  updateBaseline?: boolean;
  /** Reports the kinds of finding that are newer than the configured edition as findings, and not as notices. */
  allRules?: boolean;
  /** Also counts the places that trust outside data. */
  summary?: boolean;
}

export interface Finding {
  /** Relative to the working directory, with forward slashes. */
  file: string;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  rule: FindingKind;
  message: string;
}

/** A finding with what a code frame needs. */
export interface FramedFinding extends Finding {
  lineText: string;
  /** How much of the line, from `column` on, the finding is about. */
  width: number;
  /** For an `any-escape`: the declaration that the `any` comes from. */
  cause?: string;
}

/** A file that could not be checked, because of a syntax error in it or a fault in soundly-typed. */
export interface FileFailure {
  file: string;
  /** Names the file, the cause and the next step. */
  message: string;
}

export interface Counts {
  /** The findings of `unchecked-claim`, whatever the edition, with those that the baseline accepts. */
  claims: number;
  marks: number;
  /** The findings of `unchecked-read`, likewise. */
  reads: number;
}

export interface Summary extends Counts {
  total: number;
  /** Largest first. The names are `null` for the marks whose source is not known. */
  sources: (Counts & { package: string | null; declaration: string | null; total: number })[];
}

/** What `check` returns, and `--json` prints. */
export interface CheckResult {
  findings: Finding[];
  /** Absent when every file was checked. */
  failures?: FileFailure[];
  /** Advice that does not fail the run. */
  notices: string[];
  checkedFiles: number;
  suppressed: number;
  /** The marks in the checked files. They are no findings. */
  marks: number;
  /** Present when it was asked for. */
  summary?: Summary;
  /** Absent when no baseline was read or written. */
  baseline?: { file: string; accepted: number; updated: boolean };
}

export interface CheckReport extends CheckResult {
  findings: FramedFinding[];
}
