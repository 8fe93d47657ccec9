import { UserError } from "./errors.js";

const PERMISSION = ["permission is denied", "Run as the user who installed the packages."] as const;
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
  const [cause, nextStep] = EXPLANATIONS[code] ?? [message, "Check the path and run again."];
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

export async function explainingFileErrors<T>(run: () => Promise<T>): Promise<T> {
  try {
    return await run();
  } catch (error) {
    throw explained(error);
  }
}
