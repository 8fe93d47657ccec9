import type { OutcomeRecord } from "../commit/manifest.js";
import type { InspectedFile } from "../commit/inspect.js";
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
  const inputs = new Map<Job, InputPackage>();
  const packages: InputPackage[] = [];
  for (const job of jobs) {
    const active = new Set(job.active);
    const context = job.files.filter((file) => !active.has(file));
    if (job.settings) {
      const input = { ...inputOf(job, job.active), settings: job.settings };
      inputs.set(job, input);
      packages.push(input);
    }
    if (context.length > 0) packages.push(inputOf(job, context));
  }
  if (inputs.size === 0) return new Map();

  // This import loads the compiler.
  const { plan } = await import("../plan/plan.js");
  const planned = await plan({
    root: survey.project.root,
    packages,
    typesRoot: survey.discovery.typesRoot,
    cacheDirectory: options.cache === false ? undefined : cacheDirectory(),
    onProgress: options.onProgress,
  });
  return new Map(
    [...inputs].map(([job, input]) => [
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

function inputOf({ found }: Job, files: InspectedFile[]): InputPackage {
  const { name, version, root, kind, manifestHash } = found;
  return {
    name,
    version,
    root,
    kind,
    manifestHash,
    files: files.map(({ path, source, hash, size }) => ({ path, source, hash, size })),
  };
}
