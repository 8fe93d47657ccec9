import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { UserError } from "../../base/errors.js";
import { writing } from "../../base/file-errors.js";
import { hasCode, relativePath } from "../../base/paths.js";
import { writeAtomically } from "../../store/atomic.js";
import type { Fingerprint } from "./fingerprint.js";

const FORMAT = 1;

/** One accepted finding. Equal entries stand for as many findings. */
export interface Entry extends Fingerprint {
  /** Absolute here, and relative to the baseline on disk. */
  file: string;
  rule: string;
}

/** Undefined when there is no such file. `shown` is its name in messages. */
export function readBaseline(file: string, shown: string): Entry[] | undefined {
  const recover = "Restore it from version control, or delete it and run `soundly-typed check --update-baseline`.";
  let stored: unknown;
  try {
    stored = JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  } catch (cause) {
    if (hasCode(cause, "ENOENT")) return undefined;
    const reason = (cause as Error).message.replace(/\s+/g, " ");
    throw new UserError(`The baseline ${shown} cannot be read: ${reason}.`, recover, { cause });
  }

  const { format, findings } = (stored ?? {}) as { format?: unknown; findings?: unknown };
  if (typeof format === "number" && format > FORMAT) {
    const problem = `The baseline ${shown} has format ${format}, and this version reads only format ${FORMAT}.`;
    throw new UserError(problem, "Upgrade soundly-typed.");
  }
  if (format !== FORMAT || !Array.isArray(findings) || !findings.every(isEntry)) {
    throw new UserError(`${shown} is not a baseline of soundly-typed.`, recover);
  }
  return findings.map((entry) => ({ ...entry, file: path.resolve(path.dirname(file), entry.file) }));
}

/** One sorted line an entry, so that branches merge. */
export function writeBaseline(file: string, entries: Entry[]): void {
  const folder = path.dirname(file);
  const lines = entries
    .map(({ file, rule, within, code }) => ({
      file: relativePath(folder, file),
      rule,
      within,
      code,
    }))
    .map((entry) => `\n    ${JSON.stringify(entry)}`)
    .sort();
  writing(file, () => fs.mkdirSync(folder, { recursive: true }));
  writeAtomically(file, `{\n  "format": ${FORMAT},\n  "findings": [${lines.join(",")}\n  ]\n}\n`);
}

export interface Comparison<T> {
  accepted: T[];
  /** Not accepted, and of a kind that is turned on. */
  failing: T[];
  /** Not accepted, and of a kind that is too new to fail the run. */
  notices: T[];
  /** Entries whose finding is gone. */
  fixed: Entry[];
}

/** Pairs findings with the baseline's entries, one to one. */
export function applyBaseline<T extends Entry & { isNotice: boolean }>(found: T[], entries: Entry[]): Comparison<T> {
  const keyOf = ({ file, rule, within, code }: Entry): string => JSON.stringify([file, rule, within, code]);
  const unmatched = groupBy(entries, keyOf);
  const comparison: Comparison<T> = { accepted: [], failing: [], notices: [], fixed: [] };
  // Notices come last, so that one never takes the entry of a finding with the same code.
  for (const finding of found.toSorted((a, b) => Number(a.isNotice) - Number(b.isNotice))) {
    const isAccepted = unmatched.get(keyOf(finding))?.pop() !== undefined;
    comparison[isAccepted ? "accepted" : finding.isNotice ? "notices" : "failing"].push(finding);
  }
  return { ...comparison, fixed: [...unmatched.values()].flat() };
}

function isEntry(value: unknown): value is Entry {
  const fields = (value ?? {}) as Record<string, unknown>;
  return ["file", "rule", "within", "code"].every((key) => typeof fields[key] === "string");
}
