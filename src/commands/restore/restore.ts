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
import { readManifest, writeManifest } from "../../store/manifest.js";
import { manifestPathOf, receiptPathOf, stateFolderOf } from "../../store/stored.js";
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
    const run = (inventory: Inventory): RestoreResult =>
      restoreTargets(request, inventory, paths.length === 0, options);
    const look = (): Inventory => takeInventory(request.project, request.targets);
    // A project that was never rewritten needs no lock, and may be read-only.
    const stateless = isFolder(stateFolderOf(root)) ? undefined : look();
    if (stateless && !hasRewrittenFiles(stateless.packages)) return run(stateless);

    const isOnlyForState = !isFolder(`${root}/node_modules`) || hasLooseFiles(root);
    const onWait = (): void => options.onProgress?.({ stage: "wait" });
    const result = await withLock(root, onWait, () => run(look()));
    // A node_modules that was made only to hold the state of loose files goes with it.
    if (isOnlyForState) removeIfEmpty(`${root}/node_modules`);
    return result;
  });
}

async function wholeProject(cwd: string): Promise<Request> {
  const project = await findProject(cwd);
  if (!isFolder(stateFolderOf(project.root))) refusePlugAndPlay(project.root);
  const targets: Target[] = [{ kind: "install", path: `${project.root}/node_modules` }];
  return { project, targets, warnings: [] };
}

function hasLooseFiles(root: string): boolean {
  return (readManifest(root).manifest?.loose.length ?? 0) > 0;
}

function hasRewrittenFiles(packages: InspectedPackage[]): boolean {
  return packages.some(({ files }) => files.some(({ condition }) => condition === "rewritten"));
}

function restoreTargets(
  request: Request,
  inventory: Inventory,
  includesLoose: boolean,
  options: RestoreOptions,
): RestoreResult {
  const { root } = request.project;
  const targets: Target[] = includesLoose ? [...request.targets, { kind: "loose", path: root }] : request.targets;
  const all = [...inventory.packages, ...inventory.unused];
  const chosen = all.map((inspected) => {
    const files = isTargeted(targets, inspected.found) ? inspected.files : [];
    return { inspected, files, rewritten: files.filter(({ condition }) => condition === "rewritten") };
  });

  chosen.forEach(({ rewritten }, index) => {
    options.onProgress?.({ stage: "write", done: index, total: chosen.length });
    // A file at a time, so that a nearly full disk is enough.
    rewritten.forEach(restoreFile);
  });

  const removed = coversReplacements(root, targets) ? removeReplacements(root) : [];
  if (isFolder(stateFolderOf(root))) {
    const touched = chosen.filter(({ files }) => files.length > 0).map(({ inspected }) => inspected);
    forget(inventory, touched, targets);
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
    filesRestored: chosen.flatMap(({ rewritten }) => rewritten).length,
    packages,
    removed,
    warnings: [...request.warnings, ...editedFileWarnings(root, files)],
  };
}

function restoreFile(file: InspectedFile): void {
  const transaction = new Transaction();
  try {
    transaction.stage(file);
    transaction.commit();
  } finally {
    transaction.abandon();
  }
}

/** Takes restored packages out of the manifest, and removes it when nothing rewritten is left. */
function forget({ project, manifest, packages }: Inventory, restored: InspectedPackage[], targets: Target[]): void {
  const { root } = project;
  if (!manifest || !hasRewrittenFiles(packages)) {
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
