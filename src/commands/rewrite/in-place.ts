import { existsSync } from "node:fs";
import { UserError } from "../../base/errors.js";
import { toolBuild, toolVersion } from "../../base/tool.js";
import type { Warning } from "../../base/warning.js";
import { startWorkerEarly } from "../../engine/threads/start-worker.js";
import { applyPlan, asLastLeft, type Applied } from "../../install/apply.js";
import { cacheDirectory } from "../../install/cache-folders.js";
import { changesSinceLastRun } from "../../install/changes.js";
import type { Intent } from "../../install/intent.js";
import { takeInventory, type Inventory } from "../../install/inventory.js";
import { jobsInPlace, type Job } from "../../install/jobs.js";
import { bundleWarnings, obstaclesTo } from "../../install/obstacles.js";
import type { Progress, RewriteOptions } from "../../install/options.js";
import { importedNames } from "../../install/other-installs.js";
import { keyOf, type Receipt } from "../../install/receipt.js";
import { manifestOf, tidy } from "../../install/record.js";
import type { RewriteResult } from "../../install/results.js";
import { summarise } from "../../install/summary.js";
import type { Discovery } from "../../project/discover/discover.js";
import type { Project } from "../../project/discover/project.js";
import { isSameStamp, stamped } from "../../project/discover/stamp.js";
import { writeAtomically } from "../../store/atomic.js";
import { withLock, type Lock } from "../../store/lock.js";
import { writeManifest, type Manifest } from "../../store/manifest.js";
import { manifestPathOf, receiptPathOf, toStored } from "../../store/stored.js";
import { Transaction } from "../../store/transaction.js";

interface Assessment {
  intent: Intent;
  inventory: Inventory;
  jobs: Job[];
  tool: Manifest["tool"];
  /** The declarations are as a fresh run would leave them, though their stamps may have moved. */
  isCurrent: boolean;
}

const LOOSE_FILES: Warning = {
  code: "loose-files",
  message:
    "Files outside node_modules were rewritten. Once node_modules is deleted, `restore` finds them only by their paths.",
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
  const isCold = !existsSync(manifestFile) && (options.cache === false || !existsSync(cacheDirectory() ?? ""));
  if (isCold) startWorkerEarly(intent.targets.every(({ isImplied }) => isImplied));
  const first = assess(project, intent, discovery);
  const { inventory, jobs, isCurrent } = first;
  if (options.dryRun || (isCurrent && !inventory.manifest)) {
    return resultOf(first, isCurrent ? asLastLeft(jobs) : await applyPlan(inventory, jobs, options));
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
  const inventory = takeInventory(project, intent.targets, discovery);
  const jobs = jobsInPlace(inventory, intent);
  const tool = { version: toolVersion(), build: toolBuild() };
  return { intent, inventory, jobs, tool, isCurrent: changesSinceLastRun(inventory, jobs, tool).length === 0 };
}

function hasLost(jobs: Job[]): boolean {
  return jobs.some(({ files }) => files.some(({ condition }) => condition === "lost"));
}

async function write(assessment: Assessment, options: RewriteOptions, lock: Lock): Promise<RewriteResult> {
  const { intent, inventory, jobs, tool, isCurrent } = assessment;
  const { root } = inventory.project;
  const applied = isCurrent ? asLastLeft(jobs) : await replaceFiles(assessment, options, lock);
  const manifest = manifestOf(inventory, jobs, applied, tool, intent);
  writeManifest(root, manifest);
  tidy(inventory);

  const result = resultOf(assessment, applied);
  const receipt: Receipt = {
    key: keyOf(
      inventory,
      jobs.flatMap(({ files }) => files),
      intent,
    ),
    loose: manifest.loose,
    memo: inventory.discovery.memo,
    imported: importedNames(inventory.project.root, inventory.discovery.sources),
    result: { ...result, filesWritten: 0 },
  };
  writeAtomically(receiptPathOf(root), toStored(receipt));

  // These are said once, so the receipt does not have them.
  result.warnings.push(...bundleWarnings(jobs));
  if (inventory.isDamaged) result.warnings.push(DAMAGED_MANIFEST);
  const isNewlyLoose = jobs.some(({ found, record, settings }) => found.origin === "loose" && settings && !record);
  if (isNewlyLoose && applied.filesWritten > 0) result.warnings.push(LOOSE_FILES);
  return result;
}

async function replaceFiles({ inventory, jobs }: Assessment, options: RewriteOptions, lock: Lock): Promise<Applied> {
  const onProgress = (progress: Progress): void => {
    lock.renew();
    options.onProgress?.(progress);
  };
  const transaction = new Transaction();
  try {
    const applied = await applyPlan(inventory, jobs, { ...options, onProgress }, (_, file, output) =>
      transaction.stage(file, output),
    );
    transaction.commit();
    return applied;
  } finally {
    transaction.abandon();
  }
}

function resultOf({ intent, inventory, jobs }: Assessment, applied: Applied): RewriteResult {
  const { root } = inventory.project;
  return summarise(root, intent, jobs, applied, obstaclesTo(root, jobs));
}
