import { groupBy } from "../base/collections.js";
import { relativePath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { FileOutcome, InputPackage, PackageOutcome, PlanInput } from "../engine/model/contract.js";
import { countSites } from "../engine/model/counts.js";
import { needsOf } from "../project/importable/needs.js";
import type { OutcomeRecord } from "../store/manifest.js";
import { cacheFor } from "./cache-folders.js";
import type { Inventory } from "./inventory.js";
import type { Job } from "./jobs.js";
import type { PlanningOptions } from "./options.js";

export interface PlannedJob {
  fingerprint: string;
  render: () => PackageOutcome;
}

/** Hands the whole project to the planner, and gives its answer for each job that has settings. */
export async function planJobs(
  inventory: Inventory,
  jobs: Job[],
  options: PlanningOptions,
): Promise<Map<Job, PlannedJob>> {
  const needed = await planCovered(inventory, jobs.map(withoutAnticipated), options);
  const all = jobs.some(({ coverage }) => coverage?.anticipated.size)
    ? await planCovered(inventory, jobs, options)
    : [];
  return new Map(
    jobs.flatMap((job, index): [Job, PlannedJob][] => {
      const [own, wider] = [needed[index], job.coverage?.anticipated.size ? all[index] : undefined];
      const planned = own && wider ? joined(own, wider, job.coverage!.anticipated) : (own ?? wider);
      return planned ? [[job, planned]] : [];
    }),
  );
}

/** Only one machine knows that a dependency is new, so what it leads to may have no say in the files that are imported. */
function withoutAnticipated(job: Job): Job {
  const { coverage } = job;
  if (!coverage?.anticipated.size) return job;
  const covered = new Set([...coverage.covered].filter((path) => !coverage.anticipated.has(path)));
  return { ...job, coverage: { ...coverage, covered, anticipated: new Set() } };
}

function joined(own: PlannedJob, wider: PlannedJob, added: Set<string>): PlannedJob {
  const render = (): PackageOutcome => {
    const outcome = own.render();
    return { ...outcome, files: [...outcome.files, ...wider.render().files.filter(({ path }) => added.has(path))] };
  };
  return { fingerprint: hashOf(own.fingerprint + wider.fingerprint), render };
}

async function planCovered(
  inventory: Inventory,
  jobs: Job[],
  options: PlanningOptions,
): Promise<(PlannedJob | undefined)[]> {
  if (!jobs.some(({ settings }) => settings)) return [];
  const inputs = new Map(jobs.filter(({ coverage }) => coverage?.covered.size !== 0).map((job) => [job, inputOf(job)]));
  const { plan } = await import("../engine/plan.js");
  const planned = await plan({
    ...installOf(inventory, jobs),
    packages: [...inputs.values()],
    cache: cacheFor(inventory.project.root, options),
    onProgress: options.onProgress,
  });
  return jobs.map((job) => {
    const input = job.settings && inputs.get(job);
    return input && { fingerprint: planned.fingerprintOf(input), render: () => planned.outcomeOf(input) };
  });
}

/** What the planner must know of the project, besides its packages. */
export function installOf({ project, discovery }: Inventory, jobs: Job[]): Omit<PlanInput, "packages"> {
  const needs = needsOf(project, discovery);
  const isPlain = jobs.every(({ coverage }) => coverage?.isNamed === false);
  return {
    typesRoot: discovery.typesRoot,
    projectRoot: project.root,
    // Files that the user names may be meant for other projects too, so they are verified under every usual setting.
    conditionSets: [...(isPlain ? [] : [["node"]]), ...needs.conditionSets],
    otherHosts: isPlain ? needs.otherHosts : undefined,
    allowsImplicitAny: needs.allowsImplicitAny !== undefined,
    // An install hook shares the machine with the package manager. A run that names paths has it alone, and favours
    // speed.
    savesMemory: isPlain,
  };
}

/** What is worth remembering of an outcome, without its text and sites. */
export function recordOf(root: string, fingerprint: string, outcome: PackageOutcome): OutcomeRecord {
  const { files, withdrawnFor, overran, matchedKeeps } = outcome;
  return {
    fingerprint,
    closed: countSites(files.flatMap(({ closed }) => closed)),
    kept: countSites(files.flatMap(({ kept }) => kept)),
    keptAny: Object.fromEntries(files.flatMap((file) => keptAnyIn(root, file))),
    skipped: files.flatMap(({ path, skipped }) =>
      skipped ? [{ file: relativePath(root, path), reason: skipped }] : [],
    ),
    withdrawnFor,
    overran,
    matchedKeeps,
  };
}

/** `check` gives these reasons for the reads that are still open. */
function keptAnyIn(root: string, { path, kept }: FileOutcome): [string, Record<string, number[]>][] {
  const byReason = groupBy(
    kept.filter(({ transform }) => transform === "any"),
    ({ reason }) => reason,
  );
  const lines = [...byReason].map(
    ([reason, sites]) => [reason, [...new Set(sites.map(({ line }) => line))]] as [string, number[]],
  );
  return lines.length > 0 ? [[relativePath(root, path), Object.fromEntries(lines)]] : [];
}

export function inputOf({ found, files, settings, coverage, isExcluded }: Job): InputPackage {
  const { name, version, root, kind, packageJsonHash, paths } = found;
  return {
    name,
    version,
    root,
    kind,
    packageJsonHash,
    paths,
    settings,
    checked: isExcluded ? "heirs" : undefined,
    importable: coverage && new Set([...coverage.importable.keys(), ...coverage.anticipated]),
    files: files
      .filter(({ path }) => coverage?.covered.has(path) ?? true)
      .map(({ path, source, hash, size }) => ({ path, source, hash, size })),
  };
}
