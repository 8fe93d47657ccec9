import { writeAtomically } from "../commit/atomic.js";
import { withLock, type Lock } from "../commit/lock.js";
import { writeManifest, type Manifest } from "../commit/manifest.js";
import { manifestPathOf, receiptPathOf, toStored } from "../commit/stored.js";
import { Transaction } from "../commit/transaction.js";
import type { Discovery } from "../discover/discover.js";
import type { Project } from "../discover/project.js";
import { isSameStamp, stamped } from "../discover/stamp.js";
import { toolBuild, toolVersion } from "../discover/tool.js";
import { UserError } from "../errors.js";
import { applyPlan, asLastLeft, type Applied } from "./apply.js";
import { changesSinceLastRun } from "./changes.js";
import { jobsInPlace, type Intent, type Job } from "./jobs.js";
import { obstaclesTo, requireOriginals } from "./obstacles.js";
import type { Progress, RewriteOptions } from "./options.js";
import { keyOf, type Receipt } from "./receipt.js";
import { manifestOf, tidy } from "./record.js";
import type { RewriteResult, Warning } from "./results.js";
import { summarise } from "./summary.js";
import { takeSurvey, type Survey } from "./survey.js";

interface Assessment {
  intent: Intent;
  survey: Survey;
  jobs: Job[];
  tool: Manifest["tool"];
  /** The declarations are as a fresh run would leave them, though their stamps may have moved. */
  isCurrent: boolean;
}

const LOOSE_FILES: Warning = {
  code: "loose-files",
  message:
    "Files outside node_modules were rewritten, and their originals go when node_modules is deleted. " +
    "Keep them in version control, or use --out.",
};
const DAMAGED_MANIFEST: Warning = {
  code: "damaged-manifest",
  message: "The saved manifest was damaged, so every file was read again.",
};

export async function rewriteInPlace(
  project: Project,
  intent: Intent,
  options: RewriteOptions,
  discovery?: Discovery,
): Promise<RewriteResult> {
  const manifestFile = manifestPathOf(project.root);
  const manifestStamp = stamped(manifestFile).stamp;
  const first = assess(project, intent, discovery);
  const { survey, jobs, isCurrent } = first;
  if (options.dryRun || (isCurrent && !survey.manifest)) {
    requireOriginals(project.root, jobs);
    return resultOf(first, isCurrent ? asLastLeft(jobs) : await applyPlan(survey, jobs, { ...options, cache: false }));
  }

  let hasWaited = false;
  const onWait = (): void => {
    hasWaited = true;
    options.onProgress?.({ stage: "wait" });
  };
  try {
    return await withLock(project.root, onWait, (lock) => {
      // Another run's files, seen half-way, can look like anything.
      const isOvertaken = hasWaited || !isSameStamp(stamped(manifestFile).stamp, manifestStamp) || hasLost(jobs);
      return write(isOvertaken ? assess(project, intent) : first, options, lock);
    });
  } catch (error) {
    // New stamps only spare the next run some reading, so a tree that is right and cannot be written is no failure.
    const isFileError = error instanceof UserError && error.cause !== undefined;
    if (!isCurrent || !isFileError) throw error;
    return resultOf(first, asLastLeft(jobs));
  }
}

function assess(project: Project, intent: Intent, discovery?: Discovery): Assessment {
  const survey = takeSurvey(project, intent.targets, discovery);
  const jobs = jobsInPlace(survey, intent);
  const tool = { version: toolVersion(), build: toolBuild() };
  return { intent, survey, jobs, tool, isCurrent: changesSinceLastRun(survey, jobs, tool).length === 0 };
}

function hasLost(jobs: Job[]): boolean {
  return jobs.some(({ files }) => files.some(({ condition }) => condition === "lost"));
}

async function write(assessment: Assessment, options: RewriteOptions, lock: Lock): Promise<RewriteResult> {
  const { intent, survey, jobs, tool, isCurrent } = assessment;
  const { root } = survey.project;
  requireOriginals(root, jobs);
  const applied = isCurrent ? asLastLeft(jobs) : await replaceFiles(assessment, options, lock);
  const manifest = manifestOf(survey, jobs, applied, tool, intent.profile);
  writeManifest(root, manifest);
  tidy(survey);

  const result = resultOf(assessment, applied);
  const receipt: Receipt = {
    key: keyOf(
      root,
      survey.discovery,
      jobs.flatMap(({ files }) => files),
      intent,
    ),
    loose: manifest.loose,
    sources: survey.discovery.sources,
    result: { ...result, filesWritten: 0 },
  };
  writeAtomically(receiptPathOf(root), toStored(receipt));

  // These are said once, so the receipt does not have them.
  if (survey.isDamaged) result.warnings.push(DAMAGED_MANIFEST);
  const isNewlyLoose = jobs.some(({ found, record, settings }) => found.origin === "loose" && settings && !record);
  if (isNewlyLoose && applied.filesWritten > 0) result.warnings.push(LOOSE_FILES);
  return result;
}

async function replaceFiles({ survey, jobs }: Assessment, options: RewriteOptions, lock: Lock): Promise<Applied> {
  const onProgress = (progress: Progress): void => {
    lock.renew();
    options.onProgress?.(progress);
  };
  const transaction = new Transaction(survey.project.root);
  try {
    const applied = await applyPlan(survey, jobs, { ...options, onProgress }, ({ found }, file, output) =>
      output ? transaction.stageRewrite(file, found.origin, output) : transaction.stageRestore(file),
    );
    transaction.commit();
    return applied;
  } finally {
    transaction.abandon();
  }
}

function resultOf({ intent, survey, jobs }: Assessment, applied: Applied): RewriteResult {
  const { root } = survey.project;
  return summarise(root, intent, jobs, applied, obstaclesTo(root, jobs));
}
