import fs from "node:fs";
import { onceUnlocked, writing } from "../base/file-errors.js";
import { hasCode, unlessMissing } from "../base/paths.js";
import { TEMPORARY_SUFFIX } from "../project/discover/found.js";

export type Owner = Pick<fs.Stats, "uid" | "gid">;

/** Replaces `file` in one step. Its old inode is never written, so nothing passes through a hard link into a store. */
export function writeAtomically(file: string, bytes: Buffer | string, mode?: number, owner?: Owner): void {
  stage(file, bytes, mode, owner);
  try {
    publish(file);
  } catch (error) {
    discard(file);
    throw error;
  }
}

/** Writes what `file` will hold beside it. */
export function stage(file: string, bytes: Buffer | string, mode?: number, owner?: Owner): void {
  writing(file, () => {
    const descriptor = create(file + TEMPORARY_SUFFIX);
    try {
      fs.writeFileSync(descriptor, bytes);
      if (owner) giveTo(owner, descriptor);
      if (mode !== undefined) fs.fchmodSync(descriptor, mode & 0o7777);
    } catch (error) {
      discard(file);
      throw error;
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Root, as in a container over a mounted folder, may give a file away. Another user may only choose among their groups. */
function giveTo({ uid, gid }: Owner, descriptor: number): void {
  const present = fs.fstatSync(descriptor);
  for (const user of present.uid === uid && present.gid === gid ? [] : [uid, present.uid]) {
    try {
      return fs.fchownSync(descriptor, user, gid);
    } catch (error) {
      if (!hasCode(error, "EPERM", "EINVAL", "ENOTSUP", "ENOSYS")) throw error;
    }
  }
}

export function publish(file: string): void {
  writing(file, () => onceUnlocked(() => fs.renameSync(file + TEMPORARY_SUFFIX, file)));
}

export function discard(file: string): void {
  removeFile(file + TEMPORARY_SUFFIX);
}

export function removeFile(file: string): void {
  unlessMissing(() => onceUnlocked(() => fs.unlinkSync(file)));
}

export function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch (error) {
    if (!hasCode(error, "ENOENT", "ENOTDIR", "ENOTEMPTY", "EEXIST", "EBUSY", "EPERM")) throw error;
  }
}

/** Never opens what a killed run left behind, which may since have been linked elsewhere. */
function create(file: string): number {
  try {
    return fs.openSync(file, "wx");
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
    removeFile(file);
    return fs.openSync(file, "wx");
  }
}
