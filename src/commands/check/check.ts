import { existsSync } from "node:fs";
import path from "node:path";
import { explainingFileErrors } from "../../base/file-errors.js";
import { realPath } from "../../base/paths.js";
import { openImports, standingOf } from "../../install/standing.js";
import { loadConfig } from "../../project/config/load.js";
import { findProject } from "../../project/discover/project.js";
import type { CheckOptions, CheckReport, CheckResult } from "../../rules/report.js";
import { manifestPathOf } from "../../store/stored.js";

/** Reports the holes in a project's own sources, as `soundly-typed check --json` does. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  return withoutFrames(await checkAsConfigured(options));
}

export function checkAsConfigured(options: CheckOptions): Promise<CheckReport> {
  return explainingFileErrors(async () => {
    const given = path.resolve(options.cwd ?? ".");
    const cwd = realPath(given) ?? given;
    const workspace = await findProject(path.resolve(cwd, options.project ?? "."), cwd);
    // The compiler is slow to load, and most users of the API never call this.
    const { checkProject } = await import("../../rules/check-project.js");
    const { config } = loadConfig(workspace.root);
    // Under the other scope, a listed dependency is rewritten before anything imports it.
    const mayBeOpen = config.scope === "imported" && existsSync(manifestPathOf(workspace.root));
    const open = mayBeOpen ? openImports(await standingOf(workspace.root)) : [];
    const report = checkProject({ ...options, cwd, workspace, config, settings: config.check });
    return { ...report, notices: [...open.map(({ message }) => message), ...report.notices] };
  });
}

export function withoutFrames(report: CheckReport): CheckResult {
  const findings = report.findings.map(({ file, line, column, rule, message }) => ({
    file,
    line,
    column,
    rule,
    message,
  }));
  return { ...report, findings };
}
