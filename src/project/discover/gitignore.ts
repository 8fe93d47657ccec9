// Reads .gitignore without git, since an image has no repository.
import fs from "node:fs";
import ignore, { type Ignore } from "ignore";
import { ancestorsOf } from "../../base/paths.js";
import { readText } from "../../base/text/read.js";

/** The .gitignore files that hold in a folder, nearest first. */
export type IgnoreRules = { folder: string; rules: Ignore }[];

export function withRulesOf(folder: string, outer: IgnoreRules): IgnoreRules {
  const rules = ignore({ ignoreCase: false, allowRelativePaths: true }).add(readText(`${folder}/.gitignore`));
  return [{ folder, rules }, ...outer];
}

/** Those of the repository's folders above a project, unless they ignore the project itself. */
export function rulesAbove(root: string): IgnoreRules {
  const folders = ancestorsOf(root);
  const top = folders.findIndex((folder) => fs.existsSync(`${folder}/.git`));
  const above = folders.slice(1, top + 1).reduceRight((outer: IgnoreRules, folder) => withRulesOf(folder, outer), []);
  return isIgnored(above, `${root}/`) ? [] : above;
}

/** @param location A folder's ends with a slash. */
export function isIgnored(all: IgnoreRules, location: string): boolean {
  for (const { folder, rules } of all) {
    const { ignored, unignored } = rules.test(location.slice(folder.replace(/\/?$/, "/").length));
    if (ignored || unignored) return ignored;
  }
  return false;
}
