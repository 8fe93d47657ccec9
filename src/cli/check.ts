import path from "node:path";
import type { Command } from "commander";
import { printError, printJson, printLines } from "./terminal.js";

interface Flags {
  project?: string;
  baseline?: string | false;
  updateBaseline?: boolean;
  json?: boolean;
}

export function registerCheck(program: Command): void {
  program
    .command("check")
    .description("report the holes in your own code that no declaration can close")
    .option("-p, --project <tsconfig>", "a tsconfig, or a folder with one (default: the nearest tsconfig.json)")
    .option("--baseline <file>", "the file of accepted findings (default: soundly-typed.baseline.json)")
    .option("--no-baseline", "report accepted findings too")
    .option("--update-baseline", "accept today's findings, so that only new ones fail")
    .option("--json", "print the result as JSON")
    .action(async ({ json, ...flags }: Flags) => {
      const [{ checkProject }, { loadConfig }, { findProject }, { checkReport }] = await Promise.all([
        import("../commands/check/check.js"),
        import("../project/config/load.js"),
        import("../project/discover/project.js"),
        import("./check-report.js"),
      ]);
      const cwd = process.cwd();
      const { root } = await findProject(path.resolve(flags.project ?? "."), cwd);
      const report = checkProject({ ...flags, cwd, root, settings: loadConfig(root).config.check });

      printLines(
        report.notices.map((notice) => `notice: ${notice}`),
        process.stderr,
      );
      const findings = report.findings.map(({ file, line, column, rule, message }) => ({
        file,
        line,
        column,
        rule,
        message,
      }));
      if (json) printJson({ ...report, findings });
      else printLines(checkReport(report));
      for (const { message } of report.failures ?? []) printError(message);
      if (report.failures) process.exitCode = 2;
      else if (findings.length > 0) process.exitCode = 1;
    });
}
