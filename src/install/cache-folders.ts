import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { joinPath, unlessMissing } from "../base/paths.js";
import type { PlanInput } from "../engine/model/contract.js";

/** Starts with a dot, because the commands that list or verify a package manager's cache skip such folders. */
const FOLDER_NAME = ".soundly-typed";
const INSTALL_SCRIPTS = ["postinstall", "prepare", "dependencies"];

/** Where a run looks for results, and whether it may store them. */
export function cacheFor(root: string, { cache, dryRun }: { cache?: boolean; dryRun?: boolean }): PlanInput["cache"] {
  if (cache === false) return undefined;
  const directories = [cacheDirectory(), keptCacheDirectory(root)].filter((folder) => folder !== undefined);
  return { directories, isReadOnly: dryRun };
}

/** The user's cache folder, which outlives node_modules. Absent for an account without a home. */
export function cacheDirectory(env = process.env, platform = process.platform): string | undefined {
  if (env.XDG_CACHE_HOME && path.isAbsolute(env.XDG_CACHE_HOME)) return joinPath(env.XDG_CACHE_HOME, "soundly-typed");
  if (platform === "win32" && env.LOCALAPPDATA) return joinPath(env.LOCALAPPDATA, "soundly-typed", "Cache");
  const home = homeFolder();
  return home ? joinPath(home, platform === "darwin" ? "Library/Caches" : ".cache", "soundly-typed") : undefined;
}

function homeFolder(): string | undefined {
  try {
    return os.homedir();
  } catch {
    return undefined;
  }
}

/** In CI: a folder inside the package manager's own cache, which is what CI set-ups keep from one build to the next. */
function keptCacheDirectory(root: string, env = process.env): string | undefined {
  if (!env.CI || env.CI === "false" || env.CI === "0") return undefined;
  if (env.XDG_CACHE_HOME && !INSTALL_SCRIPTS.includes(env.npm_lifecycle_event ?? "")) return undefined;
  const folder = managerCacheOf(root, env);
  return folder && path.isAbsolute(folder) ? joinPath(folder, FOLDER_NAME) : undefined;
}

function managerCacheOf(root: string, env: NodeJS.ProcessEnv): string | undefined {
  const [, manager, major] = /^(\w+)\/(\d+)/.exec(env.npm_config_user_agent ?? "") ?? [];
  if (manager === "npm") return env.npm_config_cache;
  if (manager === "pnpm") {
    // Some versions write this file as YAML, and some as JSON.
    const modules = unlessMissing(() => fs.readFileSync(`${root}/node_modules/.modules.yaml`, "utf8")) ?? "";
    return /^\s*"?storeDir"?:\s*["']?(.+?)["']?,?\r?$/m.exec(modules)?.[1]?.replaceAll("\\\\", "\\");
  }
  if (manager !== "yarn") return undefined;
  const ask = (question: string): string =>
    spawnSync(`yarn ${question}`, { cwd: root, shell: true, encoding: "utf8", timeout: 20_000 }).stdout?.trim() ?? "";
  if (major === "1") return ask("--silent cache dir");
  // From a cache that is not global, Yarn deletes what it does not know, or fails the install over it.
  return ask("config get enableGlobalCache") === "true" ? ask("config get cacheFolder") : undefined;
}
