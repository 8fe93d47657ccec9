import fs from "node:fs";
import { compareText, isWithin, realPath, relativePath } from "../../base/paths.js";
import { hashOf } from "../../base/text/hash.js";
import { separateStandardLibraries } from "./compilers.js";
import type { FoundPackage } from "./found.js";
import { findInstalled, type Link } from "./installed.js";
import { findLoose, isTypesRoot } from "./loose.js";
import { findOwnFiles, type SourceMemo } from "./own-files.js";
import type { Project } from "./project.js";
import { emptyPackage, installedName } from "./scan.js";
import { sourcesAmong, type Sources } from "./sources.js";

export interface Discovery extends Sources {
  /** Standard libraries first, led by the main compiler's. Packages without declarations are left out. */
  packages: FoundPackage[];
  /** The loose files and folders that still exist, without those inside another. */
  loose: string[];
  typesRoot?: string;
  links: Link[];
  /** Changes when an import may resolve differently although no package did. */
  layout: string;
  memo: SourceMemo;
}

/** Lists everything that a rewrite of the project depends on. Of the packages, it reads only their package.json. */
export function discover(project: Project, looseLocations: string[] = [], memo: SourceMemo = {}): Discovery {
  const { root, members } = project;
  const loose = usableLocations(root, looseLocations);
  const install = findInstalled(project);

  // A file that belongs to no project has a root only to keep its state in: what lies around it is unrelated.
  const isRealProject = install.packages.length > 0 || fs.existsSync(`${root}/package.json`);
  const own = findOwnFiles(root, isRealProject ? [root, ...members, ...install.linked] : [], loose, memo);
  const linked = install.links.filter(({ target }) => install.linked.includes(target));
  const { sources, tsconfigs } = sourcesAmong(root, own.files, new Set(linked.map(({ path }) => installedName(path))));
  const ambient = sources.filter(({ isAmbient }) => isAmbient).map(({ path, stamp }) => ({ path, stamp }));
  const ownPackage: FoundPackage = { ...emptyPackage(root, "project"), name: ".", kind: "project", files: ambient };

  const libraries = [...install.packages, ...loose.flatMap(findLoose)];
  libraries.sort((left, right) => compareText(left.location, right.location));
  const packages = [...separateStandardLibraries(root, libraries), ownPackage].filter(({ files }) => files.length > 0);
  const mainLibrary = packages.find(({ kind }) => kind === "standard-library");
  const links = install.links.map(({ path, target }) => `${relativePath(root, path)} ${relativePath(root, target)}`);
  return {
    packages,
    links: install.links,
    loose,
    typesRoot: loose.find(isTypesRoot),
    layout: hashOf([mainLibrary && relativePath(root, mainLibrary.root), ...links.sort()].join("\n")),
    memo: own.memo,
    sources,
    tsconfigs,
  };
}

/** Drops what lies inside another location, and what has gone or become a link since it was remembered. */
export function usableLocations(root: string, locations: string[]): string[] {
  const real = [...new Set(locations)].filter(
    (location) => isWithin(root, location) && realPath(location) === location,
  );
  return real.filter((inner) => !real.some((outer) => outer !== inner && isWithin(outer, inner))).sort(compareText);
}
