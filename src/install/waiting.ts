// A Dockerfile usually installs with only package.json and the lock file, and copies the rest afterwards. A rewrite at that
// point would miss the configuration and the project's own declarations, and could fail a build that passes elsewhere.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { isFolder, relativePath } from "../base/paths.js";
import { isNamedLikeToolSettings } from "../base/test-files.js";
import { awaitedPaths, CONFIG_FILE } from "../project/config/load.js";
import type { Project } from "../project/discover/project.js";
import { readStored, stateFolderOf, toStored, waitingPathOf } from "../store/stored.js";

/** The paths of `waitFor` that do not exist, by what that means. */
interface Missing {
  /** The project is not there yet. */
  awaited: string[];
  /** The project is there, and they have moved or gone. */
  dead: string[];
}

export async function missingPaths(project: Project): Promise<Missing> {
  const { root } = project;
  const missing = awaitedPaths(root).filter((path) => !fs.existsSync(`${root}/${path}`));
  if (missing.length === 0) return { awaited: [], dead: [] };

  const { Workspace } = await import("../project/workspace.js");
  const isSource = (file: string): boolean =>
    !/\.[cm]?jsx?$/.test(file) && !isNamedLikeToolSettings(relativePath(root, file));
  const git = spawnSync("git", ["ls-files", "-t", "-z", "--", ...missing], { cwd: root, encoding: "utf8" });
  // An image may copy a script or a database's seed before it installs. It then has no repository and no configuration.
  const isThere = new Workspace(project).sources.some(isSource) && (git.status === 0 || !missing.includes(CONFIG_FILE));
  if (!isThere) return { awaited: missing, dead: [] };
  // `S` marks a file that a sparse checkout leaves out.
  const isLeftOut = (path: string): boolean => git.status === 0 && `\0${git.stdout}`.includes(`\0S ${path}`);
  return { awaited: [], dead: missing.filter((path) => !isLeftOut(path)) };
}

/** What a hook says if it must leave the originals. It leaves a note too, so that `status` can name the cause. */
export async function waitForProject(project: Project): Promise<string | undefined> {
  const { root } = project;
  const { awaited: missing } = await missingPaths(project);
  if (missing.length === 0) return undefined;
  if (isFolder(`${root}/node_modules`)) {
    fs.mkdirSync(stateFolderOf(root), { recursive: true });
    fs.writeFileSync(waitingPathOf(root), toStored({ missing }));
  }
  const advice = "Run `soundly-typed rewrite` once it is whole, or `soundly-typed init` if that has moved.";
  return `soundly-typed: Nothing was rewritten, since the project lacks ${missing.join(" and ")}. ${advice}`;
}

/** Why the last hook did nothing, if no rewrite has run since. */
export function whyHookWaited(root: string): string | undefined {
  const note = readStored<{ missing: string[] }>(waitingPathOf(root));
  const hasCome = (path: string): boolean => fs.existsSync(`${root}/${path}`);
  if (note.state !== "valid") return undefined;
  const { missing } = note.content;
  const likeness = missing.every(hasCome) ? ", as in a Dockerfile that copies package.json first" : "";
  const advice = likeness ? "" : " If that has moved, run `soundly-typed init`.";
  return `The install ran without ${missing.join(" and ")}${likeness}, so its hook rewrote nothing.${advice}`;
}

/** What to say of a `waitFor` that names a path which the project no longer has. */
export async function deadPathNotice(project: Project): Promise<string[]> {
  const { dead } = await missingPaths(project);
  const message = `"waitFor" in package.json names ${dead.join(" and ")}, which the project does not have. Run \`soundly-typed init\` to correct it.`;
  return dead.length > 0 ? [message] : [];
}
