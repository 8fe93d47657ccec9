import { inspect } from "node:util";
import picocolors from "picocolors";
import type { Warning } from "../base/warning.js";
import { grouped } from "../base/wording.js";
import type { Progress } from "../install/options.js";

const STAGES = { analyse: "Analysing", propose: "Rewriting", verify: "Verifying", write: "Writing" };
const WAITING = "Waiting for another soundly-typed run in this project";
const CLEAR_LINE = "\r\x1b[K";

/** picocolors alone would also colour a pipe under CI and on Windows. */
function coloursFor(stream: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && !["", "0", "false"].includes(FORCE_COLOR);
  return picocolors.createColors(!NO_COLOR && (isForced || (stream.isTTY === true && TERM !== "dumb")));
}

/** Colours for stdout. */
export const colours = coloursFor(process.stdout);

export function printLines(lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(""));
}

export function printJson(result: object): void {
  printLines([JSON.stringify(result, undefined, 2)]);
}

export function printWarnings(warnings: Pick<Warning, "message">[]): void {
  for (const { message } of warnings)
    process.stderr.write(`${coloursFor(process.stderr).yellow("warning:")} ${message}\n`);
}

export function printError(message: string, bug?: unknown): void {
  process.stderr.write(
    `${coloursFor(process.stderr).red("error:")} ${message}\n${bug === undefined ? "" : `${inspect(bug)}\n`}`,
  );
}

/** Runs `work` with a progress line on a terminal. In a log it only says, once, that it is waiting. */
export async function withProgress<T>(work: (onProgress: (progress: Progress) => void) => Promise<T>): Promise<T> {
  const isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  let shown = "";
  try {
    return await work((progress) => {
      if (!isLive && progress.stage !== "wait") return;
      const line =
        progress.stage === "wait"
          ? WAITING
          : `${STAGES[progress.stage]} ${Math.floor((100 * progress.done) / (progress.total || 1))}%`;
      if (line !== shown) process.stderr.write(isLive ? CLEAR_LINE + line : `${line}\n`);
      shown = line;
    });
  } finally {
    if (isLive && shown !== "") process.stderr.write(CLEAR_LINE);
  }
}

/** Lines up rows. Numbers go to the right, and so does a heading above them. */
export function table(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? grouped(cell) : cell)));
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
