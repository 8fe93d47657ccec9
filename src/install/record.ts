import { relativePath } from "../base/paths.js";
import { needsOf } from "../project/importable/needs.js";
import { removeFile } from "../store/atomic.js";
import { stampOf } from "../store/inspect.js";
import type { FileRecord, Manifest, PackageRecord } from "../store/manifest.js";
import { sweepOriginals } from "../store/originals.js";
import { waitingPathOf } from "../store/stored.js";
import type { Applied } from "./apply.js";
import { coveredDigits, dependencyKey, newDependencies } from "./coverage.js";
import type { Intent } from "./intent.js";
import type { Inventory } from "./inventory.js";
import type { Job } from "./jobs.js";

/** The manifest that describes the files as they are now. */
export function manifestOf(
  inventory: Inventory,
  jobs: Job[],
  applied: Applied,
  tool: Manifest["tool"],
  { profile, config }: Intent,
): Manifest {
  const { project, discovery } = inventory;
  const recordOf = (job: Job): PackageRecord => {
    const { found, files, settings, coverage } = job;
    const { name, version, origin, packageJsonHash } = found;
    const records = files.map(({ path, hash, size, output }): [string, FileRecord] => [
      relativePath(found.root, path),
      output ? [hash, size, output] : [hash, size],
    ]);
    return {
      name,
      version,
      origin,
      manifestHash: packageJsonHash,
      stamp: stampOf(files),
      settings,
      isNamed: coverage?.isNamed || undefined,
      coverage: coverage?.hash,
      covered: coverage?.hash && coveredDigits(job, coverage),
      outcome: applied.done.get(job)?.outcome,
      files: Object.fromEntries(records),
    };
  };
  const needs = needsOf(project, discovery);
  const unsettled = newDependencies(inventory);
  const settled = needs.dependencies.filter((one) => !unsettled.includes(one));
  return {
    tool,
    profile,
    layout: discovery.layout,
    loose: discovery.loose.map((location) => relativePath(project.root, location)),
    dependencies: config.scope === "imported" ? settled.map(dependencyKey) : undefined,
    allowsImplicitAny: needs.allowsImplicitAny ? true : undefined,
    packages: Object.fromEntries(jobs.map((job) => [job.key, recordOf(job)])),
  };
}

/** Removes temporary files of killed runs, and saved originals that no marker names. Only for the holder of the lock. */
export function tidy({ project, packages, unused }: Inventory): void {
  const all = [...packages, ...unused];
  for (const { found } of all) {
    if (found.origin !== "shared") found.leftovers.forEach(removeFile);
  }
  removeFile(waitingPathOf(project.root));
  sweepOriginals(
    project.root,
    all.flatMap(({ files }) => files),
  );
}
