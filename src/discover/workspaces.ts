import fs from "node:fs";
import path from "node:path";
import { isObject, readJsonObject } from "../config/json.js";
import { UserError } from "../errors.js";
import { decode } from "../text/encoding.js";
import { compareText, joinPath, realPath } from "./paths.js";

/** The folders of the workspace members that `root` declares. Its libraries load only where there are some. */
export async function findMembers(root: string): Promise<string[]> {
  const patterns = (await pnpmPatterns(root)) ?? manifestPatterns(root);
  if (patterns.length === 0) return [];
  const { globby } = await import("globby");
  const manifests = await globby(
    patterns.map((pattern) => `${pattern.replace(/\/+$/, "")}/package.json`),
    { cwd: root, ignore: ["**/node_modules/**"], expandDirectories: false, suppressErrors: true },
  );
  const members = manifests.flatMap((file) => realPath(joinPath(root, path.dirname(file))) ?? []);
  return members.filter((member) => member !== root).sort(compareText);
}

function manifestPatterns(root: string): string[] {
  const workspaces = readJsonObject(`${root}/package.json`)?.workspaces;
  return stringsIn(isObject(workspaces) ? workspaces.packages : workspaces);
}

async function pnpmPatterns(root: string): Promise<string[] | undefined> {
  const file = `${root}/pnpm-workspace.yaml`;
  if (!fs.existsSync(file)) return undefined;
  const { parseDocument } = await import("yaml");
  const document = parseDocument(decode(fs.readFileSync(file)).text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) throw new UserError(`${file} is not valid YAML: ${error.message}.`, "Correct it and run again.");
  const settings: unknown = document.toJS();
  return isObject(settings) && settings.packages ? stringsIn(settings.packages) : undefined;
}

function stringsIn(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];
}
