// Which `@typescript/lib-*` packages are ours. Every run asks, so this file loads nothing heavy.
import fs from "node:fs";
import { entriesOf, unlessMissing } from "../../base/paths.js";

/** The package.json key that marks a replacement package as ours. Its value is the package's format. */
export const OUR_KEY = "soundly-typed-lib";

export function scopeFolderOf(root: string): string {
  return `${root}/node_modules/@typescript`;
}

/** `folder` must be a real folder: a link is always a package manager's. */
export function isOurReplacement(folder: string): boolean {
  if (!/\/@typescript\/lib-[^/]+$/.test(folder)) return false;
  return unlessMissing(() => fs.readFileSync(`${folder}/package.json`, "utf8"))?.includes(`"${OUR_KEY}":`) ?? false;
}

/** The folder names of the replacement packages that are installed, by who made them. */
export function installedReplacements(root: string): { ours: string[]; foreign: string[] } {
  const scope = scopeFolderOf(root);
  const entries = entriesOf(scope).filter(({ name }) => name.startsWith("lib-"));
  const ours = entries.filter((entry) => entry.isDirectory() && isOurReplacement(`${scope}/${entry.name}`));
  return {
    ours: ours.map(({ name }) => name),
    foreign: entries.filter((entry) => !ours.includes(entry)).map(({ name }) => name),
  };
}
