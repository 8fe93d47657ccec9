import fs from "node:fs";
import path from "node:path";
import { writing } from "../base/file-errors.js";
import { discard, publish, removeFile, stage, writeAtomically, type Owner } from "./atomic.js";

export interface FileChange {
  file: string;
  /** Without them, the file is deleted. */
  bytes: Buffer | string | undefined;
  mode?: number;
  owner?: Owner;
  /** What the file held, or `undefined` if it is new. It is asked for only if the change must be taken back. */
  earlier: () => Buffer | string | undefined;
}

/**
 * Changes several files, all or none. Staging writes each new text beside its file, so a full disk or a forbidden folder
 * shows before any file is touched. Committing only renames, so a run that is killed leaves every file whole.
 */
export class FileSet {
  readonly #staged: (Omit<FileChange, "bytes"> & { isDeleted: boolean })[] = [];

  stage({ bytes, ...change }: FileChange): void {
    if (bytes !== undefined) stage(change.file, bytes, change.mode, change.owner);
    this.#staged.push({ ...change, isDeleted: bytes === undefined });
  }

  commit(): void {
    this.#staged.forEach(({ file, isDeleted }, index) => {
      try {
        if (isDeleted) removeFile(file);
        else publish(file);
      } catch (error) {
        this.#staged.slice(0, index).forEach(takeBack);
        throw error;
      }
    });
    this.#staged.length = 0;
  }

  /** Removes whatever was staged and not committed. */
  abandon(): void {
    for (const { file } of this.#staged.splice(0)) discard(file);
  }
}

/** Makes the changes, all or none, and any folders that they need. */
export function changeFiles(changes: FileChange[]): void {
  const files = new FileSet();
  try {
    for (const change of changes) {
      const folder = path.dirname(change.file);
      writing(folder, () => fs.mkdirSync(folder, { recursive: true }));
      files.stage(change);
    }
    files.commit();
  } finally {
    files.abandon();
  }
}

function takeBack({ file, mode, owner, earlier }: Omit<FileChange, "bytes">): void {
  try {
    const bytes = earlier();
    if (bytes === undefined) removeFile(file);
    else writeAtomically(file, bytes, mode, owner);
  } catch {
    // The file is whole as it is, and the error that stopped the commit is the one to report.
  }
}
