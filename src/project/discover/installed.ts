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
export function findInstalled({ root, members }: Project): Install {
  const packages = new Map<string, FoundPackage>();
  const linked = new Set<string>();
  const links: Link[] = [];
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
      if (entry.name.startsWith(".")) continue;
      if (entry.isSymbolicLink()) follow(child);
      else if (entry.isDirectory() && entry.name.startsWith("@")) list(child);
      else if (entry.isDirectory() && !isOurReplacement(child)) add(child);
    }
  };

  for (const install of installs) list(install);
  const installed = [...packages.values()].filter((found) => !isInjectedMember(found.root, root, members));
  return { packages: installed, linked: [...linked], links };
}

/** pnpm can hard-link a member's files into its store. Replacing one would cut it off from the member's next build. */
function isInjectedMember(folder: string, root: string, members: string[]): boolean {
  const source = /@file\+([^/]+)\/node_modules\//.exec(folder)?.[1];
  if (source === undefined) return false;
  return members.some((member) => `${source}_`.startsWith(`${relativePath(root, member).replaceAll("/", "+")}_`));
}

/** Where an isolated store links the dependencies of the package in `folder`. */
function dependenciesBeside(folder: string): string {
  const parent = path.dirname(folder);
  const isYarnStore = path.basename(path.dirname(parent)) === ".store" && path.basename(folder) === "package";
  if (isYarnStore) return `${parent}/node_modules`;
  return ancestorsOf(parent).find((above) => path.basename(above) === "node_modules") ?? `${folder}/node_modules`;
}
