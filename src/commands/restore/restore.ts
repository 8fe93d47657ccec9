import { explainingFileErrors } from "../../base/file-errors.js";
import { isFolder, isWithin, joinPath } from "../../base/paths.js";
import { isTargeted, takeInventory, type Inventory, type InspectedPackage } from "../../install/inventory.js";
import { editedFileWarnings, lostOriginalsError } from "../../install/obstacles.js";
import type { RestoreOptions } from "../../install/options.js";
import { tidy } from "../../install/record.js";
import type { RestoreResult } from "../../install/results.js";
import { findProject, refusePlugAndPlay, requireOwnNodeModules } from "../../project/discover/project.js";
import { resolveRequest, type Request, type Target } from "../../project/discover/targets.js";
import { coversReplacements, removeReplacements } from "../../standard-library/package-folders.js";
import { discard, removeFile, removeIfEmpty } from "../../store/atomic.js";
import type { InspectedFile } from "../../store/inspect.js";
import { withLock } from "../../store/lock.js";
import { writeManifest } from "../../store/manifest.js";
import { manifestPathOf, originalsFolderOf, receiptPathOf, stateFolderOf } from "../../store/stored.js";
import { Transaction } from "../../store/transaction.js";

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
  const inventory = takeInventory(request.project, request.targets);
  const targets: Target[] = includesLoose ? [...request.targets, { kind: "loose", path: root }] : request.targets;
  const all = [...inventory.packages, ...inventory.unused];
  const chosen = all.map((inspected) => {
    const files = isTargeted(targets, inspected.found) ? inspected.files : [];
    return { inspected, files, rewritten: files.filter(({ condition }) => condition === "rewritten") };
  });
  const freed = chosen.flatMap(({ rewritten }) => rewritten.map(({ source }) => source));

  chosen.forEach(({ rewritten }, index) => {
    options.onProgress?.({ stage: "write", done: index, total: chosen.length });
    // A file at a time, so that a nearly full disk is enough.
    for (const file of rewritten) restoreFile(root, file);
  });

  const removed = coversReplacements(root, targets) ? removeReplacements(root) : [];
  if (isFolder(stateFolderOf(root))) {
    const touched = chosen.filter(({ files }) => files.length > 0).map(({ inspected }) => inspected);
    forget(inventory, touched, targets);
    const needed = new Set(all.flatMap(({ files }) => files.map(({ saved }) => saved)));
    for (const saved of freed) if (!needed.has(saved)) removeFile(saved);
    removeIfEmpty(originalsFolderOf(root, "loose"));
    tidy(inventory);
  }

  const files = chosen.flatMap((choice) => choice.files);
  const lost = lostOriginalsError(root, files);
  if (lost) throw lost;
  const packages = chosen
    .filter(({ rewritten }) => rewritten.length > 0)
    .map(({ inspected: { found, key }, rewritten }) => ({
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
function forget({ project, manifest, packages }: Inventory, restored: InspectedPackage[], targets: Target[]): void {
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
