import type { Command } from "commander";
import { counted } from "../base/wording.js";
import type { AddedSetting, AdoptResult } from "../migration/results.js";
import { editWarnings, patchLines } from "./edit-report.js";
import { errorLines } from "./explain-report.js";
import { runApart } from "./run-apart.js";
import { colours, printJson, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags {
  project?: string;
  dryRun?: boolean;
  force?: boolean;
  remove?: boolean;
  cache: boolean;
  json?: boolean;
}

export function registerAdopt(program: Command): void {
  program
    .command("adopt")
    .description("mark those errors in your code, so that it compiles and new code is checked")
    .option("-p, --project <tsconfig>", "a tsconfig, or a folder with one (default: every tsconfig of the workspace)")
    .option("--remove", "take every mark out")
    .option("--dry-run", "print the diff and write nothing")
    .option("--force", "also edit files that have uncommitted changes")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action(async ({ json, ...flags }: Flags) => {
      const result = await withProgress((onProgress) => runApart("adopt", flags, onProgress));
      printWarnings(editWarnings(result));
      if (json) printJson(result);
      else printLines([...(flags.dryRun ? result.files.flatMap(patchLines) : []), ...summary(result, flags)]);
      if (result.left.length + result.leftAlone.length > 0) process.exitCode = 1;
    });
}

function summary(
  result: AdoptResult,
  { dryRun: isDryRun, remove: removesAll }: Pick<Flags, "dryRun" | "remove">,
): string[] {
  const { errorCount, marks, settings, files, left, notCovered, confirmedBy } = result;
  const [add, remove] = isDryRun ? ["Would add", "Would remove"] : ["Added", "Removed"];
  if (removesAll) {
    if (files.length === 0) return [marks.count === 0 ? "There are no marks to remove." : "No mark was removed."];
    return [
      `${remove} ${counted(marks.removed.length, "mark")} from ${counted(files.length, "file")}.`,
      "The errors that they silenced are back until `soundly-typed init --remove` restores the packages.",
    ];
  }
  const marked = counted(new Set(marks.added.map(({ file }) => file)).size, "file");
  const done = [
    ...(marks.added.length > 0 ? [`${add} ${counted(marks.added.length, "mark")} to ${marked}.`] : []),
    ...(marks.removed.length > 0 ? [`${remove} ${counted(marks.removed.length, "stale mark")}.`] : []),
    ...settings.map((setting) => `${add} ${settingText(setting)}`),
  ];
  if (left.length > 0) {
    const heading = `${counted(left.length, "new error")} ${left.length === 1 ? "is" : "are"} left:`;
    return [
      ...done,
      colours.bold(heading),
      ...left.flatMap(errorLines),
      "Fix what is left by hand. `soundly-typed explain` shows the causes that it can trace.",
    ];
  }
  const confirmed = confirmedBy.map((checker) => `\`${checker}\` confirms it.`);
  const isWhole = notCovered.length === 0;
  const where = isWhole ? "this project" : "the files that were checked";
  if (files.length === 0 && result.leftAlone.length > 0) return ["Nothing was changed."];
  if (files.length === 0) return [`Nothing to change: the rewrite gives ${where} no new errors.`, ...confirmed];
  const errors = errorCount === 1 ? "the new error" : `${isWhole ? "all" : "the"} ${counted(errorCount, "new error")}`;
  const gone = `${isDryRun ? "That would settle" : "That settles"} ${errors}${isWhole ? "" : ` in ${where}`}`;
  return [
    ...done,
    ...(errorCount > 0 ? [colours.bold(`${gone}, with the same emitted JavaScript.`)] : []),
    ...confirmed,
    ...(marks.count > 0 && !isDryRun
      ? ['The marked values are still trusted. `soundly-typed fix` writes checks for them, or search for "Unchecked".']
      : []),
  ];
}

function settingText({ package: name, declaration, setting }: AddedSetting): string {
  return setting === "keep"
    ? `"${declaration}" to "keep" for ${name}, since no mark fits. It stays loose for new code too.`
    : `"enums": "inputs" for ${name}, since no mark can help with ${declaration}. Its enums are closed only where the library takes them.`;
}
