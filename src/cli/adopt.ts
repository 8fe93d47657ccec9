import type { Command } from "commander";
import { counted } from "../base/wording.js";
import type { AddedSetting, AdoptResult } from "../migration/results.js";
import { errorLines, warningsOf } from "./explain-report.js";
import { colours, printJson, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags {
  project?: string;
  dryRun?: boolean;
  force?: boolean;
  cache: boolean;
  json?: boolean;
}

export function registerAdopt(program: Command): void {
  program
    .command("adopt")
    .description("mark those errors in your code, so that it compiles and new code is checked")
    .option("-p, --project <tsconfig>", "a tsconfig, or a folder with one (default: the nearest tsconfig.json)")
    .option("--dry-run", "print the diff and write nothing")
    .option("--force", "also edit files that have uncommitted changes")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action(async ({ json, ...flags }: Flags) => {
      const { adopt } = await import("../commands/adopt/adopt.js");
      const result = await withProgress((onProgress) => adopt({ ...flags, onProgress }));
      printWarnings(warningsOf(result));
      if (json) printJson(result);
      else printLines([...(flags.dryRun ? result.files.flatMap(patchLines) : []), ...summary(result, flags.dryRun)]);
      if (result.left.length > 0) process.exitCode = 1;
    });
}

function patchLines({ patch }: AdoptResult["files"][number]): string[] {
  const { bold, cyan, green, red } = colours;
  const colourOf = (line: string, index: number): ((text: string) => string) =>
    index < 2 ? bold : ({ "@": cyan, "+": green, "-": red }[line.charAt(0)] ?? String);
  return patch.split(/\r?\n/).map((line, index) => colourOf(line, index)(line));
}

function summary({ errorCount, marks, settings, files, left }: AdoptResult, isDryRun = false): string[] {
  const [add, remove] = isDryRun ? ["Would add", "Would remove"] : ["Added", "Removed"];
  const marked = counted(new Set(marks.added.map(({ file }) => file)).size, "file");
  const done = [
    ...(marks.added.length > 0 ? [`${add} ${counted(marks.added.length, "mark")} to ${marked}.`] : []),
    ...(marks.removed.length > 0 ? [`${remove} ${counted(marks.removed.length, "stale mark")}.`] : []),
    ...settings.map((setting) => `${add} ${settingText(setting)}`),
  ];
  if (left.length > 0) {
    const heading = `Of ${counted(errorCount, "new error")}, no mark or setting silences ${left.length}:`;
    return [
      ...done,
      colours.bold(heading),
      ...left.flatMap(errorLines),
      "`soundly-typed explain` says how to fix them.",
    ];
  }
  if (files.length === 0) return ["Nothing to change: the rewrite gives this project no new errors."];
  const errors = errorCount === 1 ? "the new error" : `all ${counted(errorCount, "new error")}`;
  const gone = `${isDryRun ? "That would settle" : "That settles"} ${errors}`;
  return [
    ...done,
    ...(errorCount > 0 ? [colours.bold(`${gone}, with the same emitted JavaScript.`)] : []),
    ...(marks.count > 0 && !isDryRun
      ? ['Search for "soundly-typed: unchecked" to find the values that are still trusted.']
      : []),
  ];
}

function settingText({ package: name, declaration, setting }: AddedSetting): string {
  return setting === "keep"
    ? `"${declaration}" to "keep" for ${name}, since no mark can help. It stays loose for new code too.`
    : `"enums": "inputs" for ${name}, since no mark can help with ${declaration}. Its enums are closed only where the library takes them.`;
}
