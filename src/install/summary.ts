import { relativePath } from "../base/paths.js";
import type { Warning } from "../base/warning.js";
import { labelOf, whyGivenUp } from "../base/wording.js";
import { sumOf } from "../engine/model/counts.js";
import { findDeadEntries } from "../project/config/hints.js";
import type { Config } from "../project/config/schema.js";
import type { Target } from "../project/discover/targets.js";
import type { Applied, Done } from "./apply.js";
import type { Intent } from "./intent.js";
import { isTargeted } from "./inventory.js";
import type { Job } from "./jobs.js";
import type { PackageSummary, RewriteResult } from "./results.js";

export function summarise(
  root: string,
  intent: Intent,
  jobs: Job[],
  applied: Applied,
  warnings: Warning[],
): RewriteResult {
  const { done, filesWritten } = applied;
  const packages = [...done].map(([job, result]) => summaryOf(job, result));
  return {
    root,
    filesWritten,
    closed: sumOf(packages.map(({ closed }) => closed)),
    kept: sumOf(packages.map(({ kept }) => kept)),
    packages,
    skipped: [...done.values()].flatMap(({ outcome }) => outcome.skipped),
    warnings: [
      ...warnings,
      ...packages.flatMap((summary) => givenUp(summary) ?? []),
      ...emptyTargets(root, intent.targets, jobs),
      ...configHints(intent.config, jobs, applied),
    ],
  };
}

export function summaryOf({ key, found, settings, files }: Job, { outcome, filesChanged }: Done): PackageSummary {
  return {
    name: found.name,
    version: found.version,
    path: key,
    kind: found.kind === "standard-library" ? found.kind : "library",
    profile: settings?.profile ?? "recommended",
    files: files.length,
    filesChanged,
    closed: outcome.closed,
    kept: outcome.kept,
    ...(outcome.withdrawnFor !== undefined && { withdrawnFor: outcome.withdrawnFor }),
    ...(outcome.overran && { overran: outcome.overran }),
  };
}

export function configHints(config: Config, jobs: Job[], { done }: Applied): Warning[] {
  const packages = jobs
    .filter(({ found }) => found.kind !== "project")
    .map((job) => ({ ...job.found, matchedKeeps: done.get(job)?.outcome.matchedKeeps }));
  return findDeadEntries(config, packages);
}

function emptyTargets(root: string, targets: Target[], jobs: Job[]): Warning[] {
  return targets
    .filter((target) => !jobs.some(({ found }) => isTargeted([target], found)))
    .map(({ path }) => ({
      code: "no-declarations",
      message: `${relativePath(root, path)} holds no declaration files.`,
    }));
}

const RETRY = {
  time: "a higher SOUNDLY_TYPED_TIMEOUT, in milliseconds",
  memory: "a higher --max-old-space-size in NODE_OPTIONS",
};

/** The warning for a package that lost every edit. */
export function givenUp(summary: PackageSummary): Warning | undefined {
  const { withdrawnFor, overran } = summary;
  if (withdrawnFor === undefined) return undefined;
  const nextStep = overran
    ? ` Put it under "exclude", or run \`soundly-typed restore\` and give every later install ${RETRY[overran]}.`
    : "";
  const message = `${labelOf(summary)} was left alone, because ${whyGivenUp(summary)}.${nextStep}`;
  return { code: "package-withdrawn", message };
}
