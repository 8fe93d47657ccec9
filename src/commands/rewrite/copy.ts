import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../base/errors.js";
import { ancestorsOf, isFolder, isWithin, joinPath, relativePath } from "../../base/paths.js";
import { readOriginalBytes } from "../../engine/model/input-files.js";
import type { Applied } from "../../install/apply.js";
import type { Intent } from "../../install/intent.js";
import { isTargeted, takeInventory } from "../../install/inventory.js";
import { jobsForCopy } from "../../install/jobs.js";
import { fileWarnings } from "../../install/obstacles.js";
import type { RewriteOptions } from "../../install/options.js";
import { planJobs, recordOf } from "../../install/planning.js";
import type { RewriteResult } from "../../install/results.js";
import { summarise } from "../../install/summary.js";
import type { Project } from "../../project/discover/project.js";
import type { Target } from "../../project/discover/targets.js";
import { OutputFolder, outputFolderPath } from "../../store/output-folder.js";

/** Writes the targets' declarations, rewritten or not, with the package.json files and links that make them resolve. */
export async function rewriteToCopy(
  project: Project,
  intent: Intent,
  options: RewriteOptions & { cwd: string; out: string },
): Promise<RewriteResult> {
  const { root } = project;
  // A copy holds what lies under the paths, while "the install" also reaches into other members' folders.
  const targets = intent.targets.map((target): Target =>
    target.kind === "install" ? { ...target, kind: "installed" } : target,
  );
  const base = commonFolder(targets.map((target) => target.path)) ?? root;
  const out = destination(options.cwd, options.out, targets);
  const inventory = takeInventory(project, targets);
  const jobs = jobsForCopy(inventory, { ...intent, targets });

  const copyOf = (file: string): string => joinPath(out, relativePath(base, file));
  const isCopied = (file: string): boolean => targets.some((target) => isWithin(target.path, file));
  const contents = jobs.map((job) => {
    const files = isTargeted(targets, job.found) ? job.files.filter((file) => isCopied(file.path)) : [];
    return { job, files, packageJsons: files.length > 0 ? job.found.packageJsons.filter(isCopied) : [] };
  });
  const links = inventory.discovery.links.filter((link) => isCopied(link.path) && isCopied(link.target));
  const folder = new OutputFolder(out, [
    ...contents.flatMap(({ files, packageJsons }) => [...files.map((file) => file.path), ...packageJsons].map(copyOf)),
    ...links.map((link) => copyOf(link.path)),
  ]);

  const planned = await planJobs(inventory, jobs, options);
  const applied: Applied = { done: new Map(), filesWritten: 0 };
  if (!options.dryRun) folder.create();
  contents.forEach(({ job, files, packageJsons }, index) => {
    options.onProgress?.({ stage: "write", done: index, total: contents.length });
    const plan = planned.get(job);
    const outcome = plan?.render();
    const outputs = new Map(outcome?.files.flatMap(({ path, output }) => (output ? [[path, output]] : [])));
    if (plan && outcome)
      applied.done.set(job, { outcome: recordOf(root, plan.fingerprint, outcome), filesChanged: outputs.size });
    applied.filesWritten += files.length;
    if (options.dryRun) return;
    for (const file of files) folder.write(copyOf(file.path), outputs.get(file.path) ?? readOriginalBytes(file));
    for (const packageJson of packageJsons) folder.write(copyOf(packageJson), fs.readFileSync(packageJson));
  });
  if (!options.dryRun) for (const link of links) folder.link(copyOf(link.path), copyOf(link.target));
  const warnings = contents.flatMap(({ files }) => fileWarnings(root, files));
  return summarise(root, intent, jobs, applied, warnings);
}

function commonFolder(locations: string[]): string | undefined {
  const folders = locations.map((location) => (isFolder(location) ? location : path.dirname(location)));
  return folders[0] && ancestorsOf(folders[0]).find((above) => folders.every((folder) => isWithin(above, folder)));
}

function destination(cwd: string, given: string, targets: Target[]): string {
  const out = outputFolderPath(cwd, given);
  const overlap = targets.find(
    (target) =>
      isWithin(target.path, out) ||
      (isFolder(target.path) ? isWithin(out, target.path) : out === path.dirname(target.path)),
  );
  if (overlap) throw new UserError(`--out ${given} overlaps the input ${overlap.path}.`, "Name a folder outside it.");
  return out;
}
