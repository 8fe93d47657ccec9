import type { FindingKind } from "../../project/config/check-rules.js";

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
}

/** A file that could not be checked, because of a syntax error in it or a fault in soundly-typed. */
export interface FileFailure {
  file: string;
  /** Names the file, the cause and the next step. */
  message: string;
}

export interface CheckReport {
  findings: FramedFinding[];
  /** Absent when every file was checked. */
  failures?: FileFailure[];
  /** Advice that does not fail the run. */
  notices: string[];
  checkedFiles: number;
  suppressed: number;
  /** Absent when no baseline was read or written. */
  baseline?: { file: string; accepted: number; updated: boolean };
}
