import { discard, removeFile, removeIfEmpty } from "../commit/atomic.js";
import { explainingFileErrors } from "../commit/file-errors.js";
import type { InspectedFile } from "../commit/inspect.js";
import { withLock } from "../commit/lock.js";
import { writeManifest } from "../commit/manifest.js";
import { manifestPathOf, originalsFolderOf, receiptPathOf, stateFolderOf } from "../commit/stored.js";
import { Transaction } from "../commit/transaction.js";
import { isFolder, isWithin, joinPath } from "../discover/paths.js";
import { findProject, refusePlugAndPlay, requireOwnNodeModules } from "../discover/project.js";
import { resolveRequest, type Request, type Target } from "../discover/targets.js";
import { coversReplacements, removeReplacements } from "../lib/package-folders.js";
import { editedFileWarnings, lostOriginalsError } from "./obstacles.js";
import type { RestoreOptions } from "./options.js";
import { tidy } from "./record.js";
import type { RestoreResult } from "./results.js";
import { isTargeted, takeSurvey, type Survey, type SurveyedPackage } from "./survey.js";

/**
 * Puts the originals back, byte for byte. A file that is newer than its rewrite stays as it is. When an original is
 * lost, it restores the rest and then rejects with a `UserError`.
 */
export function restore(options: RestoreOptions = {}): Promise<RestoreResult> {
  return explainingFileErrors(async () => {
    const { cwd = process.cwd(), paths = [] } = options;
    const request = paths.length > 0 ? await resolveRequest(cwd, paths) : await wholeProject(cwd);
    const { root } = request.project;
    requireOwnNodeModules(root);
    const run = (): RestoreResult => restoreTargets(request, paths.length === 0, options);
    // Without saved state nothing can be written, and all that is left to do is to report rewritten files.
    if (!isFolder(stateFolderOf(root))) return run();

    const hadLooseFiles = isFolder(originalsFolderOf(root, "loose"));
    const result = await withLock(root, () => options.onProgress?.({ stage: "wait" }), run);
    // A node_modules that was made only to hold the originals of loose files goes with them.
    if (hadLooseFiles) removeIfEmpty(`${root}/node_modules`);
    return result;
  });
}

async function wholeProject(cwd: string): Promise<Request> {
  const project = await findProject(cwd);
  if (!isFolder(stateFolderOf(project.root))) refusePlugAndPlay(project.root);
  const targets: Target[] = [{ kind: "install", path: `${project.root}/node_modules` }];
  return { project, targets, warnings: [] };
}

function restoreTargets(request: Request, includesLoose: boolean, options: RestoreOptions): RestoreResult {
  const { root } = request.project;
  const survey = takeSurvey(request.project, request.targets);
  const targets: Target[] = includesLoose ? [...request.targets, { kind: "loose", path: root }] : request.targets;
  const all = [...survey.packages, ...survey.unused];
  const chosen = all.map((surveyed) => {
    const files = isTargeted(targets, surveyed.found) ? surveyed.files : [];
    return { surveyed, files, rewritten: files.filter(({ condition }) => condition === "rewritten") };
  });
  const freed = chosen.flatMap(({ rewritten }) => rewritten.map(({ source }) => source));

  chosen.forEach(({ rewritten }, index) => {
    options.onProgress?.({ stage: "write", done: index, total: chosen.length });
    // A file at a time, so that a nearly full disk is enough.
    for (const file of rewritten) restoreFile(root, file);
  });

  const removed = coversReplacements(root, targets) ? removeReplacements(root) : [];
  if (isFolder(stateFolderOf(root))) {
    const touched = chosen.filter(({ files }) => files.length > 0).map(({ surveyed }) => surveyed);
    forget(survey, touched, targets);
    const needed = new Set(all.flatMap(({ files }) => files.map(({ saved }) => saved)));
    for (const saved of freed) if (!needed.has(saved)) removeFile(saved);
    removeIfEmpty(originalsFolderOf(root, "loose"));
    tidy(survey);
  }

  const files = chosen.flatMap((choice) => choice.files);
  const lost = lostOriginalsError(root, files);
  if (lost) throw lost;
  const packages = chosen
    .filter(({ rewritten }) => rewritten.length > 0)
    .map(({ surveyed: { found, key }, rewritten }) => ({
      name: found.name,
      version: found.version,
      path: key,
      filesRestored: rewritten.length,
    }));
  return {
    root,
    filesRestored: freed.length,
    packages,
    removed,
    warnings: [...request.warnings, ...editedFileWarnings(root, files)],
  };
}

function restoreFile(root: string, file: InspectedFile): void {
  const transaction = new Transaction(root);
  try {
    transaction.stageRestore(file);
    transaction.commit();
  } finally {
    transaction.abandon();
  }
}

/** Takes restored packages out of the manifest, and removes it when nothing rewritten is left. */
function forget({ project, manifest, packages }: Survey, restored: SurveyedPackage[], targets: Target[]): void {
  const { root } = project;
  const isAnyLeft = packages.some(({ files }) => files.some(({ condition }) => condition === "rewritten"));
  if (!manifest || !isAnyLeft) {
    for (const file of [receiptPathOf(root), manifestPathOf(root)]) {
      removeFile(file);
      discard(file);
    }
    return;
  }
  const keys = new Set(restored.map(({ key }) => key));
  const isRestored = (location: string): boolean =>
    targets.some(({ kind, path }) => kind === "loose" && isWithin(path, joinPath(root, location)));
  writeManifest(root, {
    ...manifest,
    loose: manifest.loose.filter((location) => !isRestored(location)),
    packages: Object.fromEntries(Object.entries(manifest.packages).filter(([key]) => !keys.has(key))),
  });
}
