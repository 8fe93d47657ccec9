// The settings with which a package manager runs none of the project's own install scripts, and so never the hook.
import fs from "node:fs";
import os from "node:os";
import { readText } from "../../base/text/read.js";
import { installedPnpm } from "../../project/discover/pnpm.js";
import type { Manager } from "../../project/manager.js";

interface Setting {
  file: string;
  /** Captures its value. */
  pattern: RegExp;
}

const NPMRC: Setting = { file: ".npmrc", pattern: /^\s*ignore-scripts\s*=\s*["']?(\w+)/m };

/** The first that is set counts. Yarn Berry's `enableScripts: false` spares the project's own scripts. */
const SETTINGS: Record<Manager, Setting[]> = {
  npm: [NPMRC],
  pnpm: [{ file: "pnpm-workspace.yaml", pattern: /^["']?ignoreScripts["']?\s*:\s*(\w+)/m }, NPMRC],
  "yarn-classic": [{ file: ".yarnrc", pattern: /^"?(?:--(?:install\.)?)?ignore-scripts"?\s+"?(\w+)/m }],
  "yarn-berry": [],
  bun: [{ file: "bunfig.toml", pattern: /^\s*ignoreScripts\s*=\s*(\w+)/m }, NPMRC],
};

const OTHER_LOCK_FILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "bun.lockb"];

/** Why no install will run the hook, if that is so. */
export function whyHookCannotRun(root: string, manager: Manager): string | undefined {
  const has = (file: string): boolean => fs.existsSync(`${root}/${file}`);
  if (has("deno.lock") && !OTHER_LOCK_FILES.some(has)) return "Without --allow-scripts, Deno runs no install script";
  // From 11 on, pnpm reads only registries and logins from .npmrc.
  const ignoresNpmrc = manager === "pnpm" && (installedPnpm(root)?.[0] ?? 0) > 10;
  const settings = SETTINGS[manager].filter((setting) => !(ignoresNpmrc && setting === NPMRC));
  for (const [folder, shown] of [
    [root, ""],
    [os.homedir(), "~/"],
  ]) {
    for (const { file, pattern } of settings) {
      const value = pattern.exec(readText(`${folder}/${file}`))?.[1];
      if (value !== undefined) return value === "true" ? `${shown}${file} turns install scripts off` : undefined;
    }
  }
  return undefined;
}
