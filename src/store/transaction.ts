import fs from "node:fs";
import path from "node:path";
import { UserError } from "../base/errors.js";
import { hashOf } from "../base/text/hash.js";
import type { Origin } from "../project/discover/found.js";
import { isSameStamp, stamped, stampFrom } from "../project/discover/stamp.js";
import { discard, publish, removeFile, removeIfEmpty, stage } from "./atomic.js";
import type { InspectedFile } from "./inspect.js";
import { withMarker } from "./marker.js";
import { readVerified, savedPathOf, saveOriginal } from "./originals.js";

interface Change {
  file: InspectedFile;
  after: Pick<InspectedFile, "condition" | "source" | "output" | "saved">;
}

/**
 * Replaces files in two steps. Staging saves each original and writes the new text beside it, and is where a full disk
 * or a forbidden folder shows, with no declaration touched yet. Committing only renames. A run killed at any point
 * leaves every file whole, and either an original or marked with the name of its saved original.
 */
export class Transaction {
  readonly #root: string;
  readonly #changes: Change[] = [];
  readonly #newlySaved: string[] = [];

  constructor(root: string) {
    this.#root = root;
  }

  stageRewrite(file: InspectedFile, origin: Origin, output: Buffer): void {
    const { mode, nlink } = requireUnchanged(file);
    const saved = savedPathOf(this.#root, origin, file.hash);
    if (file.condition === "original" && saveOriginal(file.path, nlink, saved, file.hash)) this.#newlySaved.push(saved);
    const hash = hashOf(output);
    stage(file.path, withMarker(output, file.hash, hash), mode);
    this.#changes.push({ file, after: { condition: "rewritten", source: saved, output: hash, saved } });
  }

  stageRestore(file: InspectedFile): void {
    const { mode } = requireUnchanged(file);
    const original = readVerified(file.source, file.hash);
    if (!original) {
      throw new UserError(`The saved original of ${file.path} is damaged.`, "Delete node_modules and reinstall.");
    }
    stage(file.path, original, mode);
    this.#changes.push({
      file,
      after: { condition: "original", source: file.path, output: undefined, saved: undefined },
    });
  }

  /** Puts the staged files in place, and brings their `InspectedFile`s up to date. */
  commit(): void {
    this.#newlySaved.length = 0;
    for (const { file, after } of this.#changes) {
      publish(file.path);
      Object.assign(file, after, stamped(file.path));
    }
    this.#changes.length = 0;
  }

  /** Removes whatever was staged and not committed. */
  abandon(): void {
    for (const { file } of this.#changes.splice(0)) discard(file.path);
    for (const saved of this.#newlySaved.splice(0)) {
      removeFile(saved);
      removeIfEmpty(path.dirname(saved));
    }
  }
}

/** Planning takes seconds, in which an install or an editor may have put a newer file there. */
function requireUnchanged(file: InspectedFile): fs.Stats {
  const stats = fs.lstatSync(file.path, { throwIfNoEntry: false });
  if (stats && isSameFile(file, stats)) return stats;
  throw new UserError(`${file.path} changed during the run.`, "Let any running install finish and run again.");
}

function isSameFile(file: InspectedFile, stats: fs.Stats): boolean {
  if (isSameStamp(stampFrom(stats), file.stamp)) return true;
  // Linking or unlinking another name of the same inode, as any install from a shared store does, moves its ctime.
  return file.condition === "original" && stats.isFile() && readVerified(file.path, file.hash) !== undefined;
}
