import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../base/errors.js";
import { ancestorsOf, isFolder, isWithin, realPath, withSlashes } from "../../base/paths.js";
import { findMembers, memberPatternsOf, type Glob } from "./workspaces.js";

/** What one install, one configuration and one saved state belong to. */
export interface Project {
  root: string;
  /** Folders of the workspace's members. */
  members: string[];
}

/** A folder that may be a project's root, and the patterns of its workspace members. */
type Candidate = [root: string, patterns: string[]];

/** The project that `location` is part of: the nearest package, or the workspace that lists it. */
export async function findProject(location: string, cwd = location): Promise<Project> {
  const candidates = candidatesFor(location, cwd);
  // Loading globby would be a large part of a run with nothing to do, and only a workspace needs it.
  const isWorkspace = candidates.some(([, patterns]) => patterns.length > 0);
  return projectAmong(candidates, isWorkspace ? (await import("globby")).globbySync : () => []);
}

/** `findProject` for a caller that cannot wait, such as an ESLint rule, and so brings globby itself. */
export function findProjectSync(location: string, cwd: string, glob: Glob): Project {
  return projectAmong(candidatesFor(location, cwd), glob);
}

/** The nearest package, and then each folder above it. */
function candidatesFor(location: string, cwd: string): Candidate[] {
  const start = folderAboveInstall(location);
  const isProject = (folder: string): boolean =>
    fs.existsSync(`${folder}/package.json`) || isFolder(`${folder}/node_modules`);
  const workingFolder = folderAboveInstall(cwd);
  const nearest = ancestorsOf(start).find(isProject) ?? (isWithin(workingFolder, start) ? workingFolder : start);
  return ancestorsOf(nearest).map((root) => {
    try {
      return [root, memberPatternsOf(root)];
    } catch (error) {
      // A broken package.json further up belongs to someone else, and must not stop this project.
      if (error instanceof UserError && root !== nearest) return [root, []];
      throw error;
    }
  });
}

function projectAmong(candidates: Candidate[], glob: Glob): Project {
  return candidates
    .map(([root, patterns]) => ({ root, members: findMembers(root, patterns, glob) }))
    .reduce((inner, { root, members }) =>
      members.includes(inner.root) ? { root, members: [...new Set([...members, ...inner.members])] } : inner,
    );
}

/** Cuts the path at node_modules before resolving links too, since a link in there may lead into another project. */
function folderAboveInstall(location: string): string {
  const cut = (file: string): string => file.replace(/\/node_modules(\/.*)?$/, "/");
  const target = realPath(cut(withSlashes(path.resolve(location))));
  const real = target && realPath(cut(target));
  if (real === undefined) throw new UserError(`${location} does not exist.`, "Check the path.");
  return isFolder(real) ? real : path.dirname(real);
}

/** Explains why the project has no installed packages that may be written, if that is so. */
export function requireInstall({ root, members }: Project): void {
  refusePlugAndPlay(root);
  if ([root, ...members].some((folder) => isFolder(`${folder}/node_modules`))) return;
  throw new UserError(`${root}/node_modules does not exist.`, "Install the project's dependencies first.");
}

export function refusePlugAndPlay(root: string): void {
  if (!fs.existsSync(`${root}/.pnp.cjs`) && !fs.existsSync(`${root}/.pnp.js`)) return;
  throw new UserError(
    `${root} uses Yarn Plug'n'Play, which keeps packages in archives that cannot be rewritten.`,
    "Run `yarn config set nodeLinker node-modules`, then `yarn install`.",
  );
}

/** Through a linked node_modules, both the packages and the saved state would be another project's. */
export function requireOwnNodeModules(root: string): void {
  const real = realPath(`${root}/node_modules`);
  if (real === undefined || isWithin(root, real)) return;
  throw new UserError(
    `${root}/node_modules is a link to ${real}, which is outside the project and is never written.`,
    "Run in the project that owns that folder, or give this one an install of its own.",
  );
}
