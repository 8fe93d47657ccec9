import { UserError } from "./errors.js";
import { hasCode } from "./paths.js";

const PERMISSION = ["permission is denied", "Run as the user who installed the packages."] as const;
const LOCKED_ON_WINDOWS = [
  "another program has it open, or it is read-only",
  "Close editors and watchers that use this project, and run again.",
] as const;
/** They add up to ten seconds, since a virus scanner can hold a new file for several. */
const PAUSES_MS = [10, 20, 40, 80, 150, 300, 400, ...Array<number>(18).fill(500)];
const SPACE = "Free some space and run again.";

const EXPLANATIONS: Record<string, readonly [cause: string, nextStep: string]> = {
  EACCES: PERMISSION,
  EPERM: PERMISSION,
  EROFS: ["the file system is read-only", "Run where it is writable, such as in the step that installs."],
  ENOSPC: ["the disk is full", SPACE],
  EDQUOT: ["the disk quota is used up", SPACE],
  EFBIG: ["it is over the limit on file size", "Raise the limit and run again."],
  EBUSY: ["another program is using it", "Close that program and run again."],
  ENOENT: ["it is gone", "Let any running install finish and run again."],
};

/** Turns a failed system call into an error that the user can act on. Any other error is a bug, and stays as it is. */
export function explained(error: unknown, file?: string): unknown {
  if (!(error instanceof Error) || !("syscall" in error)) return error;
  const { code = "", path, message } = error as NodeJS.ErrnoException;
  const known = isLockedOnWindows(error) ? LOCKED_ON_WINDOWS : EXPLANATIONS[code];
  const [cause, nextStep] = known ?? [message, "Check the path and run again."];
  const subject = file === undefined ? `Cannot use ${path ?? "a file"}` : `Cannot write ${file}`;
  return new UserError(`${subject}: ${cause}.`, nextStep, { cause: error });
}

/** Runs a write to `file`. Errors from an open descriptor do not say which file it was. */
export function writing<T>(file: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw explained(error, file);
  }
}

/** Windows refuses to move or remove a file for as long as another program has it open, so this tries for a while. */
export function onceUnlocked<T>(change: () => T): T {
  for (const pause of PAUSES_MS) {
    try {
      return change();
    } catch (error) {
      if (!isLockedOnWindows(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return change();
}

/** A lock is reported as a lack of permission. A real lack shows earlier, when a file is created in the same folder. */
function isLockedOnWindows(error: unknown): boolean {
  if (process.platform !== "win32" || !hasCode(error, "EBUSY", "EPERM", "EACCES")) return false;
  const { code, syscall = "" } = error as NodeJS.ErrnoException;
  return code === "EBUSY" || ["rename", "unlink", "rmdir", "rm"].includes(syscall);
}

export async function explainingFileErrors<T>(run: () => Promise<T>): Promise<T> {
  try {
    return await run();
  } catch (error) {
    throw explained(error);
  }
}
