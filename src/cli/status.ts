import type { Command } from "commander";
import type { Note, Problem, StatusResult } from "../install/results.js";
import { colours, printJson, printLines, printWarnings, withProgress } from "./terminal.js";

const PROBLEMS_SHOWN = 20;
const NOTES_SHOWN = 5;
/** These say what to do themselves, since a rewrite does not help. */
const NOT_MENDED_BY_REWRITE: Problem["cause"][] = [
  "original-lost",
  "edited-file",
  "outside-project",
  "standard-library-withdrawn",
  "side-effects-cache",
  "dead-path",
];

export function registerStatus(program: Command): void {
  program
    .command("status")
    .description("exit 1 if anything is not rewritten or is stale")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action(async ({ cache, json }: { cache: boolean; json?: boolean }) => {
      const { status } = await import("../commands/status/status.js");
      const result = await withProgress((onProgress) => status({ cache, onProgress }));
      printWarnings(result.warnings);
      if (json) printJson(result);
      else printLines([...statusReport(result), ...noteLines(result.notes)]);
      if (!result.upToDate) process.exitCode = 1;
    });
}

function statusReport({ upToDate, problems }: StatusResult): string[] {
  if (upToDate) return ["Up to date."];
  const lasting = problems.filter(({ cause }) => NOT_MENDED_BY_REWRITE.includes(cause));
  const mendable = problems.filter((problem) => !lasting.includes(problem));
  const unshown = mendable.length - PROBLEMS_SHOWN;
  return [
    colours.bold("Not up to date:"),
    ...[...lasting, ...mendable.slice(0, PROBLEMS_SHOWN)].map(({ message }) => `  ${message}`),
    ...(unshown > 0 ? [`  And ${unshown} more, which --json lists.`] : []),
    ...(mendable.length > 0 ? ["Run `soundly-typed rewrite`."] : []),
  ];
}

export function noteLines(notes: Note[]): string[] {
  const unshown = notes.length - NOTES_SHOWN;
  return [
    ...notes.slice(0, NOTES_SHOWN).map(({ message }) => `note: ${message}`),
    ...(unshown > 0 ? [`And ${unshown} more, which --json lists.`] : []),
  ];
}
