import type { OutcomeRecord } from "../commit/manifest.js";
import { relativePath } from "../discover/paths.js";
import type { InputPackage, PackageOutcome, Site } from "../plan/contract.js";
import type { Job } from "./jobs.js";
import { cacheDirectory, type PlanningOptions } from "./options.js";
import type { Counts } from "./results.js";
import type { Survey } from "./survey.js";

export interface PlannedJob {
  fingerprint: string;
  render: () => PackageOutcome;
}

/** Hands the whole project to the planner, and gives its answer for each job that has settings. */
export async function planJobs(survey: Survey, jobs: Job[], options: PlanningOptions): Promise<Map<Job, PlannedJob>> {
  if (!jobs.some(({ settings }) => settings)) return new Map();
  const inputs = new Map(jobs.map((job) => [job, inputOf(job)]));

  const { plan } = await import("../plan/plan.js");
  const planned = await plan({
    root: survey.project.root,
    packages: [...inputs.values()],
    typesRoot: survey.discovery.typesRoot,
    cacheDirectory: options.cache === false ? undefined : cacheDirectory(),
    onProgress: options.onProgress,
  });
  return new Map(
    [...inputs]
      .filter(([job]) => job.settings)
      .map(([job, input]) => [
        job,
        { fingerprint: planned.fingerprintOf(input), render: () => planned.outcomeOf(input) },
      ]),
  );
}

/** What is worth remembering of an outcome, without its text and sites. */
export function recordOf(root: string, fingerprint: string, outcome: PackageOutcome): OutcomeRecord {
  const { files, withdrawnFor, matchedKeeps } = outcome;
  return {
    fingerprint,
    closed: countSites(files.flatMap(({ closed }) => closed)),
    kept: countSites(files.flatMap(({ kept }) => kept)),
    skipped: files.flatMap(({ path, skipped }) =>
      skipped ? [{ file: relativePath(root, path), reason: skipped }] : [],
    ),
    withdrawnFor,
    matchedKeeps,
  };
}

function countSites(sites: Site[]): Counts {
  const counts = { methods: 0, any: 0, enums: 0 };
  for (const { transform } of sites) counts[transform] += 1;
  return counts;
}

export function inputOf({ found, files, settings }: Job): InputPackage {
  const { name, version, root, kind, manifestHash } = found;
  return {
    name,
    version,
    root,
    kind,
    manifestHash,
    settings,
    files: files.map(({ path, source, hash, size }) => ({ path, source, hash, size })),
  };
}
