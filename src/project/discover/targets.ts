import path from "node:path";
import { UserError } from "../../base/errors.js";
import {
  entriesOf,
  isDeclarationFile,
  isFolder,
  isInNodeModules,
  realPath,
  relativePath,
  withSlashes,
} from "../../base/paths.js";
import type { Warning } from "../../base/warning.js";
import { findProject, refusePlugAndPlay, requireInstall, type Project } from "./project.js";

export interface Target {
  /** A real path. For `install` it is the node_modules folder that was named. */
  path: string;
  /** Every installed package of the project, a part of them, or files that were not installed. */
  kind: "install" | "installed" | "loose";
  /** No path was named, so only the files that the project can import are meant. */
  isImplied?: true;
}

export interface Request {
  project: Project;
  targets: Target[];
  warnings: Warning[];
}

/** Works out the project and what the paths on a command line stand for. No path means what the project can import. */
export async function resolveRequest(cwd: string, paths: string[]): Promise<Request> {
  if (paths.length === 0) {
    const project = await findProject(cwd);
    requireInstall(project);
    return {
      project,
      targets: [{ path: `${project.root}/node_modules`, kind: "install", isImplied: true }],
      warnings: [],
    };
  }

  const requests: Request[] = [];
  for (const given of paths) requests.push(await resolvePath(cwd, given));
  return requests.reduce((all, { project, targets, warnings }, index) => {
    if (project.root !== all.project.root) {
      throw new UserError(`${paths[0]} and ${paths[index]} are in different projects.`, "Run once for each.");
    }
    return { project, targets: [...all.targets, ...targets], warnings: [...all.warnings, ...warnings] };
  });
}

async function resolvePath(cwd: string, given: string): Promise<Request> {
  const named = withSlashes(path.resolve(cwd, given));
  const real = given === "" ? undefined : realPath(named);
  const isInstall = path.basename(named) === "node_modules";
  if (real === undefined) {
    if (isInstall) refusePlugAndPlay(path.dirname(named));
    const nextStep = isInstall ? "Install the project's dependencies first." : "Check the path.";
    throw new UserError(`${given || "An empty path"} does not exist.`, nextStep);
  }
  if (!isFolder(real) && !isDeclarationFile(real)) {
    throw new UserError(`${given} is not a declaration file.`, "Name a folder, or a .d.ts, .d.mts or .d.cts file.");
  }

  const project = await findProject(named, cwd);
  const request = (target: Target): Request => ({ project, targets: [target], warnings: [] });
  const holder = isInstall ? realPath(path.dirname(named)) : real;
  if ([project.root, ...project.members].some((folder) => folder === holder) && (isInstall || hasPackages(real))) {
    // A package that is reached through node_modules is a link, whatever it has installed for itself.
    if (isInstall || !isInNodeModules(named)) {
      requireInstall(project);
      return request({ path: isInstall ? real : `${real}/node_modules`, kind: "install" });
    }
  }
  if (isInNodeModules(relativePath(project.root, real))) return request({ path: real, kind: "installed" });
  if (!isInNodeModules(named)) return request({ path: real, kind: "loose" });

  const message = `${given} is a link to ${real}, which holds a linked package's own sources. It was left alone.`;
  return { project, targets: [], warnings: [{ code: "linked-package", message }] };
}

function hasPackages(folder: string): boolean {
  return entriesOf(`${folder}/node_modules`).some(({ name }) => !name.startsWith("."));
}
