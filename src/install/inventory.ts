import { isWithin, joinPath, realPath, relativePath } from "../base/paths.js";
import { discover, usableLocations, type Discovery } from "../project/discover/discover.js";
import type { FoundPackage } from "../project/discover/found.js";
import { requireOwnNodeModules, type Project } from "../project/discover/project.js";
import { scanPackage } from "../project/discover/scan.js";
import type { Target } from "../project/discover/targets.js";
import { inspectPackage, type InspectedFile } from "../store/inspect.js";
import { readManifest, type Manifest, type PackageRecord, type StoredManifest } from "../store/manifest.js";
import { readReceipt } from "./receipt.js";

export interface InspectedPackage {
  /** Its key in the manifest. */
  key: string;
  found: FoundPackage;
  files: InspectedFile[];
  record?: PackageRecord;
}

/** What is on disk now, beside what the last run recorded. Taking one writes nothing and loads no compiler. */
export interface Inventory extends StoredManifest {
  project: Project;
  discovery: Discovery;
  packages: InspectedPackage[];
  /** Rewritten packages that linger in an isolated store although nothing links to them any more. */
  unused: InspectedPackage[];
}

export function takeInventory(project: Project, targets: Target[], known?: Discovery): Inventory {
  const { root } = project;
  requireOwnNodeModules(root);
  const stored = readManifest(root);
  const { manifest } = stored;
  const loose = usableLocations(root, [
    ...targets.filter(({ kind }) => kind === "loose").map(({ path }) => path),
    ...(manifest?.loose ?? []).map((location) => joinPath(root, location)),
  ]);
  const discovery = known?.loose.join() === loose.join() ? known : discover(project, loose, readReceipt(root)?.memo);
  const packages = discovery.packages.map((found) => {
    const key = keyOf(root, found);
    const record = manifest?.packages[key];
    return { key, found, record, files: inspectPackage(root, found, record) };
  });
  return { ...stored, project, discovery, packages, unused: findUnused(root, packages, manifest) };
}

function keyOf(root: string, { kind, location }: FoundPackage): string {
  if (kind !== "project") return relativePath(root, location);
  return location === root ? "(project)" : `(project) ${relativePath(root, location)}`;
}

/** Whether one of the targets holds a file of the package. */
export function isTargeted(targets: Target[], { origin, files }: FoundPackage): boolean {
  return targets.some(({ kind, path }) => {
    if (origin === "project" || (kind === "loose") !== (origin === "loose")) return false;
    return kind === "install" || files.some((file) => isWithin(path, file.path));
  });
}

function findUnused(root: string, packages: InspectedPackage[], manifest?: Manifest): InspectedPackage[] {
  const keys = new Set(packages.map(({ key }) => key));
  return Object.entries(manifest?.packages ?? {}).flatMap(([key, record]) => {
    const folder = joinPath(root, key);
    if (keys.has(key) || record.origin !== "installed" || !isWithin(root, folder) || realPath(folder) !== folder)
      return [];
    const { found } = scanPackage(folder, "installed");
    found.files = found.files.filter(({ path }) => record.files[relativePath(folder, path)]);
    return [{ key, found, files: inspectPackage(root, found) }];
  });
}
