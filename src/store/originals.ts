import fs from "node:fs";
import path from "node:path";
import { writing } from "../base/file-errors.js";
import { entriesOf, unlessMissing } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { Origin } from "../project/discover/found.js";
import { removeFile, removeIfEmpty, writeAtomically } from "./atomic.js";
import { originalsFolderOf } from "./stored.js";

/** Named by its hash, an original is found again after its file has moved, and no tool takes it for a source. */
export function savedPathOf(root: string, origin: Origin, hash: string): string {
  return `${originalsFolderOf(root, origin)}/${hash}`;
}

/** The bytes at `file`, if they are there and are the ones that `hash` stands for. */
export function readVerified(file: string, hash: string): Buffer | undefined {
  const bytes = unlessMissing(() => fs.readFileSync(file));
  return bytes && hashOf(bytes) === hash ? bytes : undefined;
}

/** Makes `saved` hold the bytes of `file`, and says whether it had to. */
export function saveOriginal(file: string, links: number, saved: string, hash: string): boolean {
  // A second name costs no write and survives a power cut. A file with other names may be changed through them.
  if (links === 1 && tryLink(file, saved)) return true;
  if (fs.existsSync(saved) && readVerified(saved, hash)) return false;
  writing(saved, () => fs.mkdirSync(path.dirname(saved), { recursive: true }));
  if (links !== 1 || !tryLink(file, saved)) writeAtomically(saved, fs.readFileSync(file));
  return true;
}

/** Fails where the name is taken, the folder is missing, or the file system has no hard links. */
function tryLink(file: string, saved: string): boolean {
  try {
    fs.linkSync(file, saved);
    return true;
  } catch {
    return false;
  }
}

/** Removes the originals of installed files that are no longer rewritten. */
export function sweepOriginals(root: string, needed: Set<string>): void {
  const folder = originalsFolderOf(root, "installed");
  for (const { name } of entriesOf(folder)) if (!needed.has(`${folder}/${name}`)) removeFile(`${folder}/${name}`);
  removeIfEmpty(folder);
}
