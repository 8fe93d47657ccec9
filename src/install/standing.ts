import { groupBy } from "../base/collections.js";
import { toolBuild, toolVersion } from "../base/tool.js";
import type { Warning } from "../base/warning.js";
import { listSome } from "../base/wording.js";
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

/**
 * Compares the whole project with what its last rewrite left. That run's `--profile` still applies.
 * @param foreseesInit Gives a project with no configuration and no rewrite the scope that `init` would.
 */
export async function standingOf(cwd: string, foreseesInit = false): Promise<Standing> {
  const project = await findProject(cwd);
  requireInstall(project);
  const loaded = loadConfig(project.root);
  const inventory = takeInventory(project, []);
  const config: Config = foreseesInit && !loaded.file && !inventory.manifest ? { scope: "imported" } : loaded.config;
  const targets: Target[] = [
    { kind: "install", path: `${project.root}/node_modules`, isImplied: true },
    { kind: "loose", path: project.root },
  ];
  const jobs = jobsInPlace(inventory, { targets, config, profile: inventory.manifest?.profile });
  const changes = changesSinceLastRun(inventory, jobs, { version: toolVersion(), build: toolBuild() });
  return { inventory, config, jobs, changes };
}

/** Names each import that was added since the last rewrite, and so still sees original declarations. */
export function openImports({ changes }: Standing): Warning[] {
  const added = changes.filter((problem) => problem.cause === "imports-changed" && problem.package && problem.file);
  return [...groupBy(added, ({ file }) => file)].map(([file, problems]) => ({
    code: "new-import",
    message: `What ${file} now imports of ${listSome(problems.map((problem) => problem.package!))} is not rewritten yet. Run \`soundly-typed rewrite\`.`,
  }));
}
