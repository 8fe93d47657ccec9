import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../base/errors.js";
import { isObject, readJsonObject } from "../../base/json.js";
import { compareText, joinPath, realPath } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";

/** The folders of the workspace members that `root` declares. Its libraries load only where there are some. */
export async function findMembers(root: string): Promise<string[]> {
  const patterns = (await pnpmPatterns(root)) ?? packageJsonPatterns(root);
  if (patterns.length === 0) return [];
  const { globby } = await import("globby");
  const packageJsons = await globby(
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
