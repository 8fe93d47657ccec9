// Puts replacement packages in place and takes them away. Only for the holder of the project's lock.
import fs from "node:fs";
import { UserError } from "../base/errors.js";
import { onceUnlocked, writing } from "../base/file-errors.js";
import { entriesOf, isWithin, realPath } from "../base/paths.js";
import { installedReplacements, scopeFolderOf } from "../project/discover/replacement-packages.js";
import type { Target } from "../project/discover/targets.js";
import { removeFile, removeIfEmpty } from "../store/atomic.js";
import type { PackageFiles } from "./packages.js";
import { replacementRecordPathOf } from "./wanted.js";

/** Makes ours exactly `packages`, and gives the number of files written. Each is swapped whole, so none is ever partial. */
export function placePackages(root: string, packages: Map<string, PackageFiles>): number {
  const scope = scopeFolderOf(root);
  if (!isOwnScope(root)) {
    throw new UserError(`${scope} is a link that leads out of the project.`, "Remove the link, or use --out.");
  }
  const changed = [...packages].filter(([name, files]) => !holds(`${scope}/${name}`, files));
  const obsolete = installedReplacements(root).ours.filter((name) => !packages.has(name));
  if (changed.length + obsolete.length === 0) return 0;

  withStaging(root, (staging) => {
    for (const [name, files] of changed) {
      fs.mkdirSync(`${staging}/${name}`);
      for (const [file, text] of files) fs.writeFileSync(`${staging}/${name}/${file}`, text);
    }
    for (const name of [...obsolete, ...changed.map(([name]) => name)]) {
      if (fs.existsSync(`${scope}/${name}`)) move(`${scope}/${name}`, `${staging}/${name}.old`);
      if (packages.has(name)) move(`${staging}/${name}`, `${scope}/${name}`);
    }
  });
  return changed.reduce((sum, [, files]) => sum + files.size, 0);
}

/** Whether a target names a replacement package. They work only as a set, so one stands for all. */
export function coversReplacements(root: string, targets: Target[]): boolean {
  const folders = installedReplacements(root).ours.map((name) => `${scopeFolderOf(root)}/${name}`);
  return targets.some(
    ({ kind, path }) =>
      kind === "install" ||
      (kind === "installed" && folders.some((folder) => isWithin(path, folder) || isWithin(folder, path))),
  );
}

/** Removes ours and the wish for them, and gives the names of the packages. */
export function removeReplacements(root: string): string[] {
  const ours = isOwnScope(root) ? installedReplacements(root).ours : [];
  removeFile(replacementRecordPathOf(root));
  if (ours.length > 0) placePackages(root, new Map());
  return ours.map((name) => `@typescript/${name}`);
}

function move(from: string, to: string): void {
  onceUnlocked(() => fs.renameSync(from, to));
}

function isOwnScope(root: string): boolean {
  return isWithin(root, realPath(scopeFolderOf(root)) ?? root);
}

function holds(folder: string, files: PackageFiles): boolean {
  const entries = entriesOf(folder);
  const isRight = (entry: fs.Dirent): boolean =>
    entry.isFile() && fs.readFileSync(`${folder}/${entry.name}`, "utf8") === files.get(entry.name);
  return entries.length === files.size && entries.every(isRight);
}

/** Package managers and discovery pass over a name with a dot. What a killed run left there is cleared first. */
function withStaging(root: string, work: (staging: string) => void): void {
  const scope = scopeFolderOf(root);
  const staging = `${scope}/.soundly-typed`;
  const clear = (): void => onceUnlocked(() => fs.rmSync(staging, { recursive: true, force: true }));
  writing(scope, () => {
    clear();
    fs.mkdirSync(staging, { recursive: true });
    try {
      work(staging);
    } finally {
      clear();
      removeIfEmpty(scope);
    }
  });
}
