import { explainingFileErrors } from "../commit/file-errors.js";
import { loadConfig } from "../config/load.js";
import type { Config } from "../config/schema.js";
import { findProject, requireInstall } from "../discover/project.js";
import type { Target } from "../discover/targets.js";
import { toolBuild, toolVersion } from "../discover/tool.js";
import { wantsReplacements } from "../lib/ownership.js";
import { replacementProblems } from "../lib/replacements.js";
import { applyPlan, asLastLeft } from "./apply.js";
import { changesSinceLastRun } from "./changes.js";
import { jobsInPlace, type Job } from "./jobs.js";
import { filesToRewrite, lostOriginalsError, obstaclesTo } from "./obstacles.js";
import type { PlanningOptions } from "./options.js";
import type { Problem, StatusResult } from "./results.js";
import { configHints } from "./summary.js";
import { takeSurvey, type Survey } from "./survey.js";

export interface Standing {
  survey: Survey;
  config: Config;
  jobs: Job[];
  changes: Problem[];
}

/** Says whether everything is as a fresh `rewrite` would leave it, and if not, why. It leaves the project alone. */
export function status(options: PlanningOptions = {}): Promise<StatusResult> {
  return explainingFileErrors(async () => {
    const { survey, config, jobs, changes } = await standingOf(options.cwd ?? process.cwd());
    const { root } = survey.project;
    const lost = lostOriginalsError(root, filesToRewrite(jobs));
    const obstacles = obstaclesTo(root, jobs).map(({ code, message }): Problem => ({ cause: code, message }));

    let problems: Problem[] = lost ? [{ cause: "original-lost", message: lost.message }] : changes;
    // Most edits to a file with an augmentation, and builds that copy one, leave the rewrite as it is.
    if (problems.length > 0 && problems.every(({ cause }) => cause === "augmentation-changed")) {
      if ((await applyPlan(survey, jobs, options)).filesWritten === 0) problems = [];
    }
    problems = [...problems, ...obstacles];
    if (wantsReplacements(root)) problems.push(...replacementProblems(survey, config));
    const warnings = changes.length === 0 ? configHints(config, jobs, asLastLeft(jobs)) : [];
    return { root, upToDate: problems.length === 0, problems, warnings };
  });
}

/** The whole project against its last run, whose `--profile` still counts. */
export async function standingOf(cwd: string): Promise<Standing> {
  const project = await findProject(cwd);
  requireInstall(project);
  const { config } = loadConfig(project.root);
  const survey = takeSurvey(project, []);
  const targets: Target[] = [
    { kind: "install", path: `${project.root}/node_modules` },
    { kind: "loose", path: project.root },
  ];
  const jobs = jobsInPlace(survey, { targets, config, profile: survey.manifest?.profile });
  const changes = changesSinceLastRun(survey, jobs, { version: toolVersion(), build: toolBuild() });
  return { survey, config, jobs, changes };
}
