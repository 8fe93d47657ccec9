import fs from "node:fs";
import type { Profile } from "../../transforms/catalogue.js";
import { entriesOf, relativePath, unlessMissing } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import { installedReplacements, scopeFolderOf } from "../project/discover/replacement-packages.js";
import { digestOf, stamped } from "../project/discover/stamp.js";
import { writeAtomically } from "../store/atomic.js";
import { manifestPathOf, readStored, toStored } from "../store/stored.js";
import { replacementRecordPathOf } from "./wanted.js";

/** What is remembered of the replacement packages. */
export interface ReplacementRecord {
  /** The `--profile` that they were asked for with. */
  profile?: Profile;
  /** A hash of everything that their text depends on. */
  basis: string;
  /** A hash of their text. */
  content: string;
  /** While this holds, neither they nor the last rewrite have changed. */
  stamp: string;
}

function ourFiles(root: string): string[] {
  const folders = installedReplacements(root).ours.map((name) => `${scopeFolderOf(root)}/${name}`);
  return folders.flatMap((folder) =>
    entriesOf(folder)
      .filter((entry) => entry.isFile())
      .map(({ name }) => `${folder}/${name}`),
  );
}

export function contentOf(root: string): string {
  const hashes = ourFiles(root).map((file) => [
    relativePath(root, file),
    unlessMissing(() => hashOf(fs.readFileSync(file))),
  ]);
  return hashOf(JSON.stringify(hashes));
}

export function stampOf(root: string): string {
  return digestOf([manifestPathOf(root), scopeFolderOf(root), ...ourFiles(root)].map(stamped));
}

export function readRecord(root: string): ReplacementRecord | undefined {
  const stored = readStored<ReplacementRecord>(replacementRecordPathOf(root));
  return stored.state === "valid" ? stored.content : undefined;
}

export function writeRecord(root: string, record: ReplacementRecord): void {
  writeAtomically(replacementRecordPathOf(root), toStored(record));
}
