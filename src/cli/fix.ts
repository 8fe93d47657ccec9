import { Option, type Command } from "commander";
import { groupBy } from "../base/collections.js";
import { counted } from "../base/wording.js";
import type { FixOptions, FixResult } from "../migration/results.js";
import { editWarnings, patchLines } from "./edit-report.js";
import { errorLines, placeLine } from "./explain-report.js";
import { runApart } from "./run-apart.js";
import { colours, printJson, printLines, printWarnings, withProgress } from "./terminal.js";

const MOST_PLACES_SHOWN = 5;

export function registerFix(program: Command): void {
  program
    .command("fix")
    .description("write run-time checks where your code trusts outside data, with your Zod or Valibot")
    .argument("[paths...]", "the files and folders to work on (default: all but the tests)")
    .option("--warn", "log bad data and let it through, in place of throwing")
    .addOption(new Option("--with <library>", "the library, where a package has both").choices(["zod", "valibot"]))
    .option("--source <name>", "only the values from one declaration or package, as `check --summary` names it")
    .option("-p, --project <tsconfig>", "a tsconfig, or a folder with one (default: every tsconfig of the workspace)")
    .option("--dry-run", "print the diff and write nothing")
    .option("--force", "also edit files that have uncommitted changes")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action(async (paths: string[], { json, ...flags }: FixOptions & { json?: boolean }) => {
      const result = await withProgress((onProgress) => runApart("fix", { ...flags, paths }, onProgress));
      printWarnings(editWarnings(result));
      if (json) printJson(result);
      else
        printLines([
          ...(flags.dryRun ? result.files.flatMap(patchLines) : []),
          ...leftLines(result),
          ...summary(result, flags),
        ]);
      if (result.leftAlone.length > 0 || result.errors.length > 0) process.exitCode = 1;
    });
}

function leftLines({ left }: FixResult): string[] {
  return [...groupBy(left, ({ reason }) => reason)].flatMap(([reason, places]) => [
    ...places.slice(0, MOST_PLACES_SHOWN).map((place) => `${colours.yellow("left")} ${placeLine(place)}`),
    ...(places.length > MOST_PLACES_SHOWN
      ? [`     …and ${places.length - MOST_PLACES_SHOWN} more, which --json lists.`]
      : []),
    `     ${reason}`,
    "",
  ]);
}

function summary({ fixed, left, helpers, errors, confirmedBy }: FixResult, { dryRun }: FixOptions): string[] {
  if (fixed.length + left.length === 0) return ["Nothing to fix: no place here trusts outside data unchecked."];
  const files = counted(new Set(fixed.map(({ file }) => file)).size, "file");
  const done =
    fixed.length > 0
      ? `${dryRun ? "Would write" : "Wrote"} ${counted(fixed.length, "check")} in ${files}`
      : "No check was written";
  const effects = helpers.map(({ file, onBadData }) =>
    onBadData === "warn"
      ? `Bad data is logged and let through, until you make ${file} throw.`
      : `Bad data ${dryRun ? "would throw" : "now throws"}, in ${file}. Run your tests.`,
  );
  return [
    colours.bold(
      `${done}${left.length > 0 ? `, and ${counted(left.length, "place")} ${left.length === 1 ? "is" : "are"} left` : ""}.`,
    ),
    ...effects,
    ...(errors.length > 0
      ? [
          `The project has ${counted(errors.length, "error")} that it did not have before the checks:`,
          ...errors.flatMap(errorLines),
        ]
      : confirmedBy.map((checker) => `\`${checker}\` finds no error that the checks brought.`)),
  ];
}
