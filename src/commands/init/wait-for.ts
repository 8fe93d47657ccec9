// Records in package.json what the hook must see before it rewrites.
import fs from "node:fs";
import { groupBy } from "../../base/collections.js";
import { isWithin, relativePath } from "../../base/paths.js";
import { missingPaths } from "../../install/waiting.js";
import { CONFIG_FILE, loadConfig, PACKAGE_KEY } from "../../project/config/load.js";
import type { Project } from "../../project/discover/project.js";
import type { FileEdit } from "../../store/file-edits.js";
import { withList, withoutValue } from "./edit-json.js";

const KEYS = [PACKAGE_KEY, "waitFor"];

export const WAIT_FOR_REMOVAL: FileEdit = ["package.json", (text) => withoutValue(text, KEYS)];

/** A list whose paths all exist stays, since the user may have chosen it. So does an empty one. */
export async function waitForEdits(project: Project): Promise<FileEdit[]> {
  const { root } = project;
  const isSet = fs.readFileSync(`${root}/package.json`, "utf8").includes('"waitFor"');
  if (isSet && Object.values(await missingPaths(project)).flat().length === 0) return [];
  const isEmbedded = loadConfig(root).file?.endsWith("/package.json");
  const paths = [...(isEmbedded ? [] : [CONFIG_FILE]), ...(await mainSourcesOf(project))];
  return paths.length > 0 ? [["package.json", (text) => withList(withoutValue(text, KEYS), KEYS, paths)]] : [];
}

/** The file or folder, directly inside a package, that holds the most TypeScript. Usually that is `src`. */
async function mainSourcesOf(project: Project): Promise<string[]> {
  const { root, members } = project;
  const { Workspace } = await import("../../project/workspace.js");
  const packages = [root, ...members].sort((a, b) => b.length - a.length);
  const entryOf = (file: string): string => {
    const folder = packages.find((each) => isWithin(each, file)) ?? root;
    return relativePath(root, `${folder}/${relativePath(folder, file).split("/")[0]}`);
  };
  const sources = new Workspace(project).sources.filter((file) => !/\.[cm]?jsx?$/.test(file));
  const largest = [...groupBy(sources, entryOf)].sort(([, a], [, b]) => b.length - a.length);
  return largest.slice(0, 1).map(([entry]) => entry);
}
