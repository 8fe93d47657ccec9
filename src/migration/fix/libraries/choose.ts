// Finds the schema library that a package depends on.
import { readJsonObject } from "../../../base/json.js";
import { resolveFolder } from "../../../base/tool.js";
import type { Project } from "../../../project/discover/project.js";
import { detectManager, type Manager } from "../../../project/manager.js";
import { isPublishedWithDeclarations } from "../../../project/publishing.js";
import type { Library, LibraryName } from "./library.js";
import { valibot } from "./valibot.js";
import { zod } from "./zod.js";

const LIBRARIES = { zod: { oldest: 3, open: zod }, valibot: { oldest: 1, open: valibot } };
const INSTALL: Record<Manager, string> = {
  npm: "npm install",
  pnpm: "pnpm add",
  "yarn-classic": "yarn add",
  "yarn-berry": "yarn add",
  bun: "bun add",
};

export const LIBRARY_NAMES = Object.keys(LIBRARIES) as LibraryName[];

export function libraryOf(folder: string, { root }: Project, names: LibraryName[]): Library | undefined {
  // The users of a published package get neither its development dependencies nor those of the workspace's root.
  const isPublished = isPublishedWithDeclarations(folder);
  const lists = ["dependencies", "peerDependencies", ...(isPublished ? [] : ["devDependencies"])];
  const manifests = [folder, ...(isPublished ? [] : [root])].map((each) => readJsonObject(`${each}/package.json`));
  return names.flatMap((name) => {
    const isListed = manifests.some((manifest) => lists.some((list) => name in Object(manifest?.[list])));
    const installed = isListed && resolveFolder(name, folder);
    const version = installed
      ? String(readJsonObject(`${installed}/package.json`)?.version)
          .split(".")
          .map((part) => parseInt(part))
      : [0];
    return version[0]! >= LIBRARIES[name].oldest ? LIBRARIES[name].open(version) : [];
  })[0];
}

export function installCommandOf({ root }: Project, name: LibraryName): string {
  return `${INSTALL[detectManager(root, readJsonObject(`${root}/package.json`)?.packageManager)]} ${name}`;
}
