import fs from "node:fs";
import { UserError } from "../base/errors.js";
import { hashOf } from "../base/text/hash.js";
import { withMarker } from "../base/text/marker.js";
import { readOriginalBytes } from "../engine/model/input-files.js";
import { isSameStamp, stamped, stampFrom } from "../project/discover/stamp.js";
import { FileSet } from "./file-set.js";
import type { InspectedFile } from "./inspect.js";
import { readVerified } from "./originals.js";

/** Replaces declaration files, all or none. Each is always either an original, or a rewrite with the marker that undoes it. */
export class Transaction {
  readonly #files = new FileSet();
  /** The hash of each file's new rewrite, or `undefined` where the original goes back. */
  readonly #outputs = new Map<InspectedFile, string | undefined>();

  /** Without `rewritten`, the file gets its original back. */
  stage(file: InspectedFile, rewritten?: Buffer): void {
    const { mode } = requireUnchanged(file);
    const original = readOriginalBytes(file);
    const earlierRewrite = file.condition === "original" ? undefined : fs.readFileSync(file.path);
    const output = rewritten && hashOf(rewritten);
    const bytes = rewritten && output ? withMarker(rewritten, original, { input: file.hash, output }) : original;
    this.#files.stage({ file: file.path, bytes, mode, earlier: earlierBytesOf(file, earlierRewrite) });
    this.#outputs.set(file, output);
  }

  /** Also brings the `InspectedFile`s up to date. */
  commit(): void {
    this.#files.commit();
    for (const [file, output] of this.#outputs) {
      const condition = output ? "rewritten" : "original";
      Object.assign(file, { condition, source: file.path, output, saved: undefined }, stamped(file.path));
    }
    this.#outputs.clear();
  }

  abandon(): void {
    this.#files.abandon();
  }
}

/** An original can be read back from its rewrite, so thousands of them need not stay in memory. */
function earlierBytesOf(file: InspectedFile, earlierRewrite: Buffer | undefined): () => Buffer {
  return () => earlierRewrite ?? readOriginalBytes(file);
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
