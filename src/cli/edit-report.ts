// What every command that edits sources prints.
import type { EditResult } from "../migration/results.js";
import { warningsOf } from "./explain-report.js";
import { colours } from "./terminal.js";

export function patchLines({ patch }: EditResult["files"][number]): string[] {
  const { bold, cyan, green, red } = colours;
  const colourOf = (line: string, index: number): ((text: string) => string) =>
    index < 2 ? bold : ({ "@": cyan, "+": green, "-": red }[line.charAt(0)] ?? String);
  return patch.split(/\r?\n/).map((line, index) => colourOf(line, index)(line));
}

export function editWarnings(result: Omit<EditResult, "left">): { message: string }[] {
  const leftAlone = result.leftAlone.map(({ file, reason }) => ({ message: `${file} was left alone. ${reason}` }));
  return [...warningsOf(result), ...leftAlone];
}
