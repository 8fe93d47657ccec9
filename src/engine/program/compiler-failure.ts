/** The compiler calls this many of its own functions between our call and a fault that is truly its own. */
const COMPILER_FRAMES = 4;

/**
 * Whether a package is to blame for an error: its types nest deeply enough to overflow the stack, or the compiler
 * threw while at work on them. An error at the compiler's door means that we passed it something wrong.
 */
export function isCompilerFailure(error: unknown): error is Error {
  if (!(error instanceof Error) || "syscall" in error) return false;
  if (error instanceof RangeError && error.message.includes("call stack")) return true;
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at .*:\d+\)?$/.test(line));
  const innermost = frames.slice(0, COMPILER_FRAMES);
  return innermost.length === COMPILER_FRAMES && innermost.every((frame) => /[\\/]typescript\.js:/.test(frame));
}
