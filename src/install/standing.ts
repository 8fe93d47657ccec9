import { toolBuild, toolVersion } from "../base/tool.js";
import { loadConfig } from "../project/config/load.js";
import type { Config } from "../project/config/schema.js";
import { findProject, requireInstall } from "../project/discover/project.js";
import type { Target } from "../project/discover/targets.js";
import { changesSinceLastRun } from "./changes.js";
import { takeInventory, type Inventory } from "./inventory.js";
import { jobsInPlace, type Job } from "./jobs.js";
import type { Problem } from "./results.js";

export interface Standing {
  inventory: Inventory;
  config: Config;
  jobs: Job[];
  changes: Problem[];
}

/** Compares the whole project with what its last rewrite left. That run's `--profile` still applies. */
export async function standingOf(cwd: string): Promise<Standing> {
  const project = await findProject(cwd);
  requireInstall(project);
  const { config } = loadConfig(project.root);
  const inventory = takeInventory(project, []);
  const targets: Target[] = [
    { kind: "install", path: `${project.root}/node_modules`, isImplied: true },
    { kind: "loose", path: project.root },
  ];
  const jobs = jobsInPlace(inventory, { targets, config, profile: inventory.manifest?.profile });
  const changes = changesSinceLastRun(inventory, jobs, { version: toolVersion(), build: toolBuild() });
  return { inventory, config, jobs, changes };
}
