import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { globbySync } from "globby";
import type * as Yaml from "yaml";
import { UserError } from "../../base/errors.js";
import { isObject, readJsonObject } from "../../base/json.js";
import { compareText, joinPath, realPath } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";

export type Glob = typeof globbySync;

/** The patterns by which a folder declares workspace members, if it does. */
export function memberPatternsOf(root: string): string[] {
  return pnpmPatterns(root) ?? packageJsonPatterns(root);
}

export function findMembers(root: string, patterns: string[], glob: Glob): string[] {
  const packageJsons = glob(
    patterns.map((pattern) => `${pattern.replace(/\/+$/, "")}/package.json`),
    { cwd: root, ignore: ["**/node_modules/**"], expandDirectories: false, suppressErrors: true },
  );
  const members = packageJsons.flatMap((file) => realPath(joinPath(root, path.dirname(file))) ?? []);
  return members.filter((member) => member !== root).sort(compareText);
}

function packageJsonPatterns(root: string): string[] {
  const workspaces = readJsonObject(`${root}/package.json`)?.workspaces;
  return stringsIn(isObject(workspaces) ? workspaces.packages : workspaces);
}

function pnpmPatterns(root: string): string[] | undefined {
  const file = `${root}/pnpm-workspace.yaml`;
  if (!fs.existsSync(file)) return undefined;
  // Loaded here, so that projects without the file do not wait for it.
  const { parseDocument } = createRequire(import.meta.url)("yaml") as typeof Yaml;
  const document = parseDocument(decode(fs.readFileSync(file)).text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) throw new UserError(`${file} is not valid YAML: ${error.message}.`, "Correct it and run again.");
  const settings: unknown = document.toJS();
  return isObject(settings) && settings.packages ? stringsIn(settings.packages) : undefined;
}

function stringsIn(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];
}
