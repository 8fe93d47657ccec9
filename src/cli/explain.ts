import type { Command } from "commander";
import { explainReport, warningsOf } from "./explain-report.js";
import { runApart } from "./run-apart.js";
import { printJson, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags {
  project?: string;
  all?: boolean;
  cache: boolean;
  json?: boolean;
}

export function registerExplain(program: Command): void {
  program
    .command("explain")
    .description("group the errors that the rewrite gives your code by their cause")
    .option("-p, --project <tsconfig>", "a tsconfig, or a folder with one (default: every tsconfig of the workspace)")
    .option("--all", "list every place, and not only the first few of each cause")
    .option("--no-cache", "neither read nor write the user's cache")
    .option("--json", "print the result as JSON")
    .action(async ({ json, all = false, ...flags }: Flags) => {
      const result = await withProgress((onProgress) => runApart("explain", flags, onProgress));
      printWarnings(warningsOf(result));
      if (json) printJson(result);
      else printLines(explainReport(result, all));
      if (result.errorCount > 0) process.exitCode = 1;
    });
}
