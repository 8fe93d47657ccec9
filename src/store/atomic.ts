import fs from "node:fs";
import { writing } from "../base/file-errors.js";
import { hasCode, unlessMissing } from "../base/paths.js";
import { TEMPORARY_SUFFIX } from "../project/discover/found.js";

const RENAME_ATTEMPTS_ON_WINDOWS = 20;
const RENAME_PAUSE_MS = 50;

/** Replaces `file` in one step. Its old inode is never written, so nothing passes through a hard link into a store. */
export function writeAtomically(file: string, bytes: Buffer | string, mode?: number): void {
  stage(file, bytes, mode);
  try {
    publish(file);
  } catch (error) {
    discard(file);
    throw error;
  }
}

/** Writes what `file` will hold beside it. */
export function stage(file: string, bytes: Buffer | string, mode?: number): void {
  writing(file, () => {
    const descriptor = create(file + TEMPORARY_SUFFIX);
    try {
      fs.writeFileSync(descriptor, bytes);
      if (mode !== undefined) fs.fchmodSync(descriptor, mode & 0o7777);
    } catch (error) {
      discard(file);
      throw error;
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

export function publish(file: string): void {
  writing(file, () => {
    for (let attempt = 1; ; attempt++) {
      try {
        return fs.renameSync(file + TEMPORARY_SUFFIX, file);
      } catch (error) {
        // Windows refuses for as long as a virus scanner or an editor has the file open.
        const mayPass = process.platform === "win32" && hasCode(error, "EPERM", "EACCES", "EBUSY");
        if (!mayPass || attempt === RENAME_ATTEMPTS_ON_WINDOWS) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RENAME_PAUSE_MS);
      }
    }
  });
}

export function discard(file: string): void {
  removeFile(file + TEMPORARY_SUFFIX);
}

export function removeFile(file: string): void {
  unlessMissing(() => fs.unlinkSync(file));
}

export function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch (error) {
    if (!hasCode(error, "ENOENT", "ENOTDIR", "ENOTEMPTY", "EEXIST", "EBUSY")) throw error;
  }
}

/** Never opens what a killed run left behind, which may since have been linked elsewhere. */
function create(file: string): number {
  try {
    return fs.openSync(file, "wx");
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
    fs.unlinkSync(file);
    return fs.openSync(file, "wx");
  }
}
