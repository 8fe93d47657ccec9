import { inspect } from "node:util";
import picocolors from "picocolors";
import type { Warning } from "../base/warning.js";
import { asPlainText, grouped } from "../base/wording.js";
import type { Progress } from "../install/options.js";
import { HookNotice } from "./hook-notice.js";
import { holdInterrupts } from "./interrupts.js";

const STAGES = { analyse: "Analysing", propose: "Rewriting", verify: "Verifying", write: "Writing" };
const WAITING = "Waiting for another soundly-typed run in this project";
const CLEAR_LINE = "\r\x1b[K";
/** Stands for the escape character of our own colours until they are printed. No package can guess it. */
const OWN_ESCAPE = `\ue000${Math.random().toString(36).slice(2, 12)}`;

type Colours = Record<
  Exclude<keyof typeof picocolors, "isColorSupported" | "createColors">,
  (text: string | number) => string
>;

/** picocolors alone would also colour a pipe under CI and on Windows. */
function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && !["", "0", "false"].includes(FORCE_COLOR);
  const all = picocolors.createColors(!NO_COLOR && (isForced || (stream.isTTY === true && TERM !== "dumb")));
  const colour = (name: keyof Colours) => (text: string | number) =>
    all[name](printable(String(text))).replaceAll("\x1b", OWN_ESCAPE);
  return Object.fromEntries(Object.keys(all).map((name) => [name, colour(name as keyof Colours)])) as Colours;
}

/** Colours for stdout. Only the functions of this file can print what they return. */
export const colours = coloursFor(process.stdout);

function printable(line: string): string {
  return asPlainText(line).replaceAll(OWN_ESCAPE, "\x1b");
}

/** Each item is one line, whatever it holds: names, paths and code come from packages that nobody has checked. */
export function printLines(lines: string[], stream: NodeJS.WriteStream = process.stdout): void {
  if (lines.length > 0) stream.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function printJson(result: object): void {
  printLines(JSON.stringify(result, undefined, 2).split("\n"));
}

export function printWarnings(warnings: Pick<Warning, "message">[]): void {
  const lines = warnings.map(({ message }) => `${coloursFor(process.stderr).yellow("warning:")} ${message}`);
  printLines(lines, process.stderr);
}

export function printError(message: string, bug?: unknown): void {
  const stack = bug === undefined ? [] : inspect(bug).split("\n");
  printLines([`${coloursFor(process.stderr).red("error:")} ${message}`, ...stack], process.stderr);
}

/**
 * Runs `work` with a progress line on a terminal. In a log it only says that it is waiting or, as an install hook, that
 * it is slow. Ctrl-C stops it at once, except while it writes.
 */
export async function withProgress<T>(
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
  isHook = false,
): Promise<T> {
  const isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  const notice = isHook && !isLive ? new HookNotice((line) => printLines([line], process.stderr)) : undefined;
  let shown = "";
  let releaseInterrupts: (() => Promise<void>) | undefined;
  try {
    return await work((progress) => {
      notice?.note(progress);
      if (progress.stage === "write") releaseInterrupts ??= holdInterrupts();
      if (!isLive && progress.stage !== "wait") return;
      const line =
        progress.stage === "wait"
          ? WAITING
          : `${STAGES[progress.stage]} ${Math.floor((100 * progress.done) / (progress.total || 1))}%`;
      if (line !== shown) process.stderr.write(isLive ? CLEAR_LINE + line : `${line}\n`);
      shown = line;
    });
  } finally {
    notice?.stop();
    if (isLive && shown !== "") process.stderr.write(CLEAR_LINE);
    await releaseInterrupts?.();
  }
}

/** Lines up rows. Numbers go to the right, and so does a heading above them. */
export function table(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? grouped(cell) : asPlainText(cell))));
  const widthOf = (column: number): number =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0);
  const columns = (rows[0] ?? []).map((_, column) => ({
    width: widthOf(column),
    isNumeric: rows.some((row) => typeof row[column] === "number"),
  }));
  return cells.map((row) => {
    const padded = columns.map(({ width, isNumeric }, column) =>
      isNumeric ? (row[column] ?? "").padStart(width) : (row[column] ?? "").padEnd(width),
    );
    return `  ${padded.join("  ")}`.trimEnd();
  });
}
