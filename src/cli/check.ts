import { Option, type Command } from "commander";
import type { CheckOptions } from "../rules/report.js";
import { runApart } from "./run-apart.js";
import { printError, printJson, printLines } from "./terminal.js";

export function registerCheck(program: Command): void {
  program
    .command("check")
    .description("report the holes in your own code that no declaration can close")
    .option("-p, --project <tsconfig>", "a tsconfig, or a folder with one (default: the nearest tsconfig.json)")
    .option("--baseline <file>", "the file of accepted findings (default: soundly-typed.baseline.json)")
    .option("--no-baseline", "report accepted findings too")
    .option("--update-baseline", "accept today's findings, so that only new ones fail")
    .option("--all-rules", "fail on the kinds of finding that are still only notices too")
    .option("--summary", "count the places that trust outside data, by its source, in place of the findings")
    .option("--json", "print the result as JSON")
    .addOption(
      new Option("--format <format>", "print the findings as GitHub annotations, or as a SARIF log")
        .choices(["github", "sarif"])
        .conflicts(["json", "summary"]),
    )
    .action(async ({ json, format, ...options }: CheckOptions & { json?: boolean; format?: "github" | "sarif" }) => {
      const [report, { withoutFrames }, { checkReport, summaryReport }, { githubAnnotations, sarifLog }] =
        await Promise.all([
          runApart("check", options),
          import("../commands/check/check.js"),
          import("./check-report.js"),
          import("./check-formats.js"),
        ]);

      printLines(
        (report.summary ? [] : report.notices).map((notice) => `notice: ${notice}`),
        process.stderr,
      );
      if (json) printJson(withoutFrames(report));
      else if (format === "sarif") printJson(sarifLog(report));
      else printLines(report.summary ? summaryReport(report) : checkReport(report));
      // `printLines` would disarm these, as it does any text that looks like a command to a CI service.
      if (format === "github") for (const line of githubAnnotations(report)) process.stdout.write(`${line}\n`);
      for (const { message } of report.failures ?? []) printError(message);
      if (report.failures) process.exitCode = 2;
      else if (report.findings.length > 0 && !report.summary) process.exitCode = 1;
    });
}
