import fs from "node:fs";
import { UserError } from "../base/errors.js";
import { hashOf } from "../base/text/hash.js";
import { withMarker } from "../base/text/marker.js";
import { readOriginalBytes } from "../engine/model/input-files.js";
import { isSameStamp, stamped, stampFrom } from "../project/discover/stamp.js";
import { discard, publish, stage, writeAtomically } from "./atomic.js";
import type { InspectedFile } from "./inspect.js";
import { readVerified } from "./originals.js";

interface Change {
  file: InspectedFile;
  mode: number;
  /** The hash of the new rewrite. Absent when the original goes back. */
  output?: string;
  /** The earlier rewrite that it replaces. */
  earlier?: Buffer;
}

/**
 * Replaces files in two steps. Staging writes the new text beside each, and is where a full disk or a forbidden folder
 * shows, with no declaration touched yet. Committing only renames. A run killed at any point leaves every file whole,
 * and either an original or a rewrite that carries its own undo.
 */
export class Transaction {
  readonly #changes: Change[] = [];

  /** Without `rewritten`, the file gets its original back. */
  stage(file: InspectedFile, rewritten?: Buffer): void {
    const { mode } = requireUnchanged(file);
    const original = readOriginalBytes(file);
    const earlier = file.condition === "original" ? undefined : fs.readFileSync(file.path);
    const output = rewritten && hashOf(rewritten);
    const bytes = rewritten && output ? withMarker(rewritten, original, { input: file.hash, output }) : original;
    stage(file.path, bytes, mode);
    this.#changes.push({ file, mode, output, earlier });
  }

  /** Puts all of the staged files in place or none, and brings their `InspectedFile`s up to date. */
  commit(): void {
    this.#changes.forEach(({ file }, index) => {
      try {
        publish(file.path);
      } catch (error) {
        this.#changes.slice(0, index).forEach(takeBack);
        throw error;
      }
    });
    for (const { file, output } of this.#changes.splice(0)) {
      const condition = output ? "rewritten" : "original";
      Object.assign(file, { condition, source: file.path, output, saved: undefined }, stamped(file.path));
    }
  }

  /** Removes whatever was staged and not committed. */
  abandon(): void {
    for (const { file } of this.#changes.splice(0)) discard(file.path);
  }
}

function takeBack({ file, mode, earlier }: Change): void {
  try {
    writeAtomically(file.path, earlier ?? readOriginalBytes(file), mode);
  } catch {
    // The file is whole as it is, and the error that stopped the commit is the one to report.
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
