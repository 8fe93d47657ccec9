// What pnpm has recorded about an install, and the settings that it runs with.
import { createRequire } from "node:module";
import type * as Yaml from "yaml";
import { isObject, parseOrEmpty } from "../../base/json.js";
import { isInNodeModules, joinPath, realPath } from "../../base/paths.js";
import { readText } from "../../base/text/read.js";
import type { Project } from "./project.js";

export type PnpmVersion = [major: number, minor: number];

export interface PnpmSetting {
  /** In the project's root. */
  file: string;
  key: string;
  /** What stands between the key and its value. */
  separator: string;
}

/** The version that installed the project. Absent when another manager did. */
export function installedPnpm(root: string): PnpmVersion | undefined {
  return pnpmVersionIn(/^\s*"?packageManager"?: .*/m.exec(installRecordOf(root))?.[0] ?? "");
}

/** That version, or before the first install the one that package.json names. */
export function pnpmOf(root: string): PnpmVersion | undefined {
  return installedPnpm(root) ?? pnpmVersionIn(String(parseOrEmpty(readText(`${root}/package.json`)).packageManager));
}

function pnpmVersionIn(text: string): PnpmVersion | undefined {
  const [, major, minor] = /pnpm@(\d+)\.(\d+)/.exec(text) ?? [];
  return major === undefined ? undefined : [Number(major), Number(minor)];
}

/**
 * The folders into which pnpm has hard-linked members' files. Replacing one would cut it off from the member's next
 * build. Their names do not tell, since pnpm shortens them.
 */
export function injectedMembers({ root, members }: Project): string[] {
  if (members.length === 0) return [];
  // Without a shared lock file, each member has a record of its own.
  return [root, ...members].flatMap((folder) =>
    Object.entries(injectedIn(installRecordOf(folder)))
      .filter(([source]) => [root, ...members].includes(realPath(joinPath(folder, source)) ?? ""))
      .flatMap(([, copies]) => (Array.isArray(copies) ? copies.map(String) : []))
      .flatMap((copy) => realPath(joinPath(folder, copy)) ?? []),
  );
}

/**
 * The direct dependencies of the package in `folder`, by the links that pnpm has made for them. `pnpm add` runs the hook
 * before it has saved a member's package.json.
 */
export function linkedByPnpm(folder: string, links: { path: string }[]): string[] {
  const prefix = `${folder}/node_modules/`;
  const names = links.flatMap(({ path }) => (path.startsWith(prefix) ? path.slice(prefix.length) : []));
  return names.filter((name) => !isInNodeModules(name));
}

/** Where a version is told not to keep built packages in its store. Before 10.5, pnpm-workspace.yaml has no settings. */
export function sideEffectsSetting([major, minor]: PnpmVersion): PnpmSetting {
  return major > 10 || (major === 10 && minor >= 5)
    ? { file: "pnpm-workspace.yaml", key: "sideEffectsCache", separator: ": " }
    : { file: ".npmrc", key: "side-effects-cache", separator: "=" };
}

/** Only the project's own file counts, because the next run of pnpm may be someone else's. */
export function isTurnedOff(root: string, { file, key }: Pick<PnpmSetting, "file" | "key">): boolean {
  return new RegExp(`^["']?${key}["']?\\s*[:=]\\s*false\\b`, "m").test(readText(`${root}/${file}`));
}

function installRecordOf(folder: string): string {
  return readText(`${folder}/node_modules/.modules.yaml`);
}

function injectedIn(record: string): Record<string, unknown> {
  // Newer versions write JSON. Of the YAML of older ones, which is long and slow to parse, one entry is enough.
  const entry = /^injectedDeps:\r?\n(?: .*\r?\n)+/m.exec(record)?.[0];
  const parseYaml = (text: string): unknown =>
    (createRequire(import.meta.url)("yaml") as typeof Yaml).parseDocument(text).toJS();
  const parsed = entry === undefined ? parseOrEmpty(record) : parseYaml(entry);
  return isObject(parsed) && isObject(parsed.injectedDeps) ? parsed.injectedDeps : {};
}
