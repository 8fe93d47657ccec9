import fs from "node:fs";
import type { Profile } from "../../transforms/catalogue.js";
import { isObject } from "../config/json.js";
import type { Origin } from "../discover/found.js";
import type { SourceMemo } from "../discover/own-files.js";
import { unlessMissing } from "../discover/paths.js";
import { UserError } from "../errors.js";
import type { Settings } from "../plan/contract.js";
import type { Counts, SkippedFile } from "../run/results.js";
import { hashOf } from "../text/hash.js";
import { writeAtomically } from "./atomic.js";
import { stateFolderOf } from "./state.js";

const MANIFEST_FORMAT = 1;

/** `input` and `size` are the original's. `output` is absent for a file that is not rewritten. */
export type FileRecord = [input: string, size: number, output?: string];

export interface OutcomeRecord {
  /** `Plan.fingerprintOf` the package. */
  fingerprint: string;
  closed: Counts;
  kept: Counts;
  skipped: SkippedFile[];
  withdrawnFor?: string;
  matchedKeeps: string[];
}

export interface PackageRecord {
  name: string;
  version: string;
  origin: Origin;
  manifestHash: string;
  /** While this matches the files and their saved originals, `files` is trusted and none of them is read. */
  stamp: string;
  /** By path inside the package. */
  files: Record<string, FileRecord>;
  settings?: Settings;
  /** The files that `settings` applied to, when that was not all of them. */
  only?: string[];
  outcome?: OutcomeRecord;
}

/** Paths are relative to the project, so that it can be moved or copied. */
export interface Manifest {
  tool: { version: string; build: string };
  /** The `--profile` of the run that wrote it. */
  profile?: Profile;
  layout: string;
  loose: string[];
  packages: Record<string, PackageRecord>;
  sources: SourceMemo;
}

export interface StoredManifest {
  manifest?: Manifest;
  isDamaged: boolean;
}

export function manifestPathOf(root: string): string {
  return `${stateFolderOf(root)}/manifest.json`;
}

export function readManifest(root: string): StoredManifest {
  const file = manifestPathOf(root);
  const text = unlessMissing(() => fs.readFileSync(file, "utf8"));
  if (text === undefined) return { isDamaged: false };

  const { format, checksum, ...content } = parse(text);
  if (typeof format === "number" && format > MANIFEST_FORMAT) {
    throw new UserError(
      `${file} has format ${format}, and this soundly-typed reads up to ${MANIFEST_FORMAT}.`,
      "Upgrade soundly-typed, or delete node_modules and reinstall.",
    );
  }
  if (format !== MANIFEST_FORMAT || checksum !== hashOf(JSON.stringify(content))) return { isDamaged: true };
  return { manifest: content as unknown as Manifest, isDamaged: false };
}

export function writeManifest(root: string, manifest: Manifest): void {
  const stored = { format: MANIFEST_FORMAT, checksum: hashOf(JSON.stringify(manifest)), ...manifest };
  writeAtomically(manifestPathOf(root), `${JSON.stringify(stored)}\n`);
}

function parse(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : {};
  } catch {
    return {};
  }
}
