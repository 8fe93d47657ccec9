import path from "node:path";
import type { FoundPackage } from "./found.js";
import { ancestorsOf, entriesOf, isFolder, isInNodeModules, isWithin, realPath, relativePath } from "./paths.js";
import { installedName, scanPackage } from "./scan.js";
import { isPartOfTool } from "./tool.js";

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
 * Finds every package that can be reached from the given node_modules folders. Following links covers the isolated
 * stores of pnpm, Bun and Yarn wherever they are kept, and passes over the unused versions that linger in them.
 */
export function findInstalled(root: string, folders: string[]): Install {
  const packages = new Map<string, FoundPackage>();
  const linked = new Set<string>();
  const links: Link[] = [];
  // Iterating a set also visits what is added to it on the way.
  const installs = new Set(folders.flatMap((folder) => realPath(folder) ?? []));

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
    const found = add(target);
    const alias = installedName(link);
    if (alias !== found.name && !found.aliases.includes(alias)) found.aliases.push(alias);
    installs.add(dependenciesBeside(target));
  };

  const list = (folder: string): void => {
    for (const entry of entriesOf(folder)) {
      const child = `${folder}/${entry.name}`;
      if (entry.name.startsWith(".")) continue;
      if (entry.isSymbolicLink()) follow(child);
      else if (entry.isDirectory() && entry.name.startsWith("@")) list(child);
      else if (entry.isDirectory()) add(child);
    }
  };

  for (const install of installs) list(install);
  return { packages: [...packages.values()], linked: [...linked], links };
}

/** Where an isolated store links the dependencies of the package in `folder`. */
function dependenciesBeside(folder: string): string {
  const parent = path.dirname(folder);
  const isYarnStore = path.basename(path.dirname(parent)) === ".store" && path.basename(folder) === "package";
  if (isYarnStore) return `${parent}/node_modules`;
  return ancestorsOf(parent).find((above) => path.basename(above) === "node_modules") ?? `${folder}/node_modules`;
}
