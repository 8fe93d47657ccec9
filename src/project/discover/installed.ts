import path from "node:path";
import {
  ancestorsOf,
  entriesOf,
  isFolder,
  isInNodeModules,
  isWithin,
  realPath,
  relativePath,
} from "../../base/paths.js";
import { isPartOfTool } from "../../base/tool.js";
import type { FoundPackage } from "./found.js";
import { generatedPackagesIn } from "./generated.js";
import { markHeldBack } from "./held-back.js";
import { injectedMembers } from "./pnpm.js";
import type { Project } from "./project.js";
import { isOurReplacement } from "./replacement-packages.js";
import { installedName, scanPackage } from "./scan.js";

export interface Link {
  path: string;
  target: string;
}

export interface Install {
  packages: FoundPackage[];
  /** Real folders of workspace and `link:` packages. They are someone's sources, not installed copies. */
  linked: string[];
  links: Link[];
}

/**
 * Finds every package that can be reached from the project's node_modules folders. Following links covers the
 * isolated stores of pnpm, Bun and Yarn wherever they are kept, and passes over unused versions that linger there.
 */
export function findInstalled(project: Project): Install {
  const { root, members } = project;
  const packages = new Map<string, FoundPackage>();
  const linked = new Set<string>();
  const links: Link[] = [];
  const dotFolders: string[] = [];
  // Iterating a set also visits what is added to it on the way.
  const installs = new Set([root, ...members].flatMap((folder) => realPath(`${folder}/node_modules`) ?? []));

  const add = (folder: string): FoundPackage => {
    const known = packages.get(folder);
    if (known) return known;
    const { found, installs: nested } = scanPackage(folder, isWithin(root, folder) ? "installed" : "shared");
    if (isPartOfTool(found)) found.origin = "tool";
    packages.set(folder, found);
    for (const install of nested) installs.add(install);
    return found;
  };

  const follow = (link: string): void => {
    const target = realPath(link);
    if (target === undefined || !isFolder(target)) return;
    links.push({ path: link, target });
    if (!isInNodeModules(relativePath(root, target))) {
      linked.add(target);
      return;
    }
    installs.add(dependenciesBeside(target));
    const found = add(target);
    const alias = installedName(link);
    if (alias !== found.name && !found.aliases.includes(alias)) found.aliases.push(alias);
  };

  const list = (folder: string): void => {
    for (const entry of entriesOf(folder)) {
      const child = `${folder}/${entry.name}`;
      if (entry.name.startsWith(".")) {
        if (entry.isDirectory() && installs.has(folder)) dotFolders.push(child);
      } else if (entry.isSymbolicLink()) follow(child);
      else if (entry.isDirectory() && entry.name.startsWith("@")) list(child);
      else if (entry.isDirectory() && !isOurReplacement(child)) add(child);
    }
  };

  for (const install of installs) list(install);
  for (const dotFolder of dotFolders) {
    for (const folder of generatedPackagesIn(dotFolder, [...packages.values()])) {
      // The name in a generated package.json is made up, and may change with each generation.
      Object.assign(add(folder), { name: relativePath(path.dirname(dotFolder), folder), aliases: [] });
    }
  }
  for (const folder of injectedMembers(project)) packages.delete(folder);
  const installed = [...packages.values()];
  markHeldBack(project, installed);
  return { packages: installed, linked: [...linked], links };
}

/** Where an isolated store links the dependencies of the package in `folder`. */
function dependenciesBeside(folder: string): string {
  const parent = path.dirname(folder);
  const isYarnStore = path.basename(path.dirname(parent)) === ".store" && path.basename(folder) === "package";
  if (isYarnStore) return `${parent}/node_modules`;
  return ancestorsOf(parent).find((above) => path.basename(above) === "node_modules") ?? `${folder}/node_modules`;
}
