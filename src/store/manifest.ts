import type { Profile } from "../../transforms/catalogue.js";
import { UserError } from "../base/errors.js";
import type { Limit, Settings } from "../engine/model/contract.js";
import type { Counts } from "../engine/model/counts.js";
import type { Origin } from "../project/discover/found.js";
import { writeAtomically } from "./atomic.js";
import { manifestPathOf, readStored, STATE_FORMAT, toStored } from "./stored.js";

/** `input` and `size` are the original's. `output` is absent for a file that is not rewritten. */
export type FileRecord = [input: string, size: number, output?: string];

export interface SkippedFile {
  file: string;
  /** The end of a sentence that starts with the file's name. */
  reason: string;
}

export interface OutcomeRecord {
  /** `Plan.fingerprintOf` the package. */
  fingerprint: string;
  closed: Counts;
  kept: Counts;
  /** The lines with an `any` that was kept, by file and reason. Absent in the manifests of earlier releases. */
  keptAny?: Record<string, Record<string, number[]>>;
  skipped: SkippedFile[];
  withdrawnFor?: string;
  overran?: Limit;
  matchedKeeps: string[];
}

export interface PackageRecord {
  name: string;
  version: string;
  origin: Origin;
  /** The hash of its package.json. */
  manifestHash: string;
  /** While this matches the files, `files` is trusted and none of them is read. */
  stamp: string;
  /** By path inside the package. */
  files: Record<string, FileRecord>;
  settings?: Settings;
  /** A path in it was named, so later runs cover all of it too. */
  isNamed?: true;
  /** A hash of the files that were covered. See `Coverage`. */
  coverage?: string;
  /** Set with it: a digit for each of `files`, which is 1 if it was covered. */
  covered?: string;
  outcome?: OutcomeRecord;
}

/** Paths are relative to the project, so that it can be moved or copied. */
export interface Manifest {
  tool: { version: string; build: string };
  /** The `--profile` of the run that wrote it. */
  profile?: Profile;
  layout: string;
  loose: string[];
  /** The listed dependencies, apart from those that were added after the first run and are not imported yet. */
  dependencies?: string[];
  /** Whether a tsconfig had `noImplicitAny` off. */
  allowsImplicitAny?: true;
  packages: Record<string, PackageRecord>;
}

export interface StoredManifest {
  manifest?: Manifest;
  isDamaged: boolean;
}

export function readManifest(root: string): StoredManifest {
  const file = manifestPathOf(root);
  const stored = readStored<Manifest>(file);
  if (stored.state === "newer") {
    throw new UserError(
      `${file} has format ${stored.format}, and this soundly-typed reads up to ${STATE_FORMAT}.`,
      "Upgrade soundly-typed, or delete node_modules and reinstall.",
    );
  }
  return stored.state === "valid"
    ? { manifest: stored.content, isDamaged: false }
    : { isDamaged: stored.state === "damaged" };
}

export function writeManifest(root: string, manifest: Manifest): void {
  writeAtomically(manifestPathOf(root), toStored(manifest));
}
