// The originals that markers of format 1 name. None is saved any more: they are only read, and removed once unneeded.
import fs from "node:fs";
import { entriesOf, unlessMissing } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { Origin } from "../project/discover/found.js";
import { removeFile, removeIfEmpty } from "./atomic.js";
import { originalsFolderOf } from "./stored.js";

export function savedPathOf(root: string, origin: Origin, hash: string): string {
  return `${originalsFolderOf(root, origin)}/${hash}`;
}

/** The bytes at `file`, if they are there and are the ones that `hash` stands for. */
export function readVerified(file: string, hash: string): Buffer | undefined {
  const bytes = unlessMissing(() => fs.readFileSync(file));
  return bytes && hashOf(bytes) === hash ? bytes : undefined;
}

/**
 * Removes the saved originals that none of `files` needs. That of a loose file cannot be reinstalled, and the file may
 * have been forgotten, so it goes only when one of `files` holds the same original by itself.
 */
export function sweepOriginals(root: string, files: { hash: string; saved?: string }[]): void {
  for (const origin of ["installed", "loose"] as const) {
    const folder = originalsFolderOf(root, origin);
    if (!fs.existsSync(folder)) continue;
    const needed = new Set(files.map(({ saved }) => saved));
    const known = new Set(files.map(({ hash }) => hash));
    for (const { name } of entriesOf(folder)) {
      if (!needed.has(`${folder}/${name}`) && (origin === "installed" || known.has(name)))
        removeFile(`${folder}/${name}`);
    }
    removeIfEmpty(folder);
  }
}
