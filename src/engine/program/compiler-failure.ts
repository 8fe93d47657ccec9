/** An error counts as the compiler's own if at least this many frames at the top of its stack are the compiler's. */
const COMPILER_FRAMES = 4;

/**
 * Whether a package is to blame for an error: its types overflow the stack, or the compiler threw while working on
 * them. An error in the compiler's outermost functions means that we passed it something wrong.
 */
export function isCompilerFailure(error: unknown): error is Error {
  if (!(error instanceof Error) || "syscall" in error) return false;
  if (error instanceof RangeError && error.message.includes("call stack")) return true;
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at .*:\d+\)?$/.test(line));
  const innermost = frames.slice(0, COMPILER_FRAMES);
  return innermost.length === COMPILER_FRAMES && innermost.every((frame) => /[\\/]typescript\.js:/.test(frame));
}
