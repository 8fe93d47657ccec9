import os from "node:os";
import path from "node:path";
import type { Profile } from "../../transforms/catalogue.js";
import { joinPath } from "../base/paths.js";

export type Progress =
  | { stage: "analyse" | "propose" | "verify" | "write"; done: number; total: number }
  /** Another run is writing to the same project. */
  | { stage: "wait" };

export interface CommonOptions {
  /** Where to look for the project, and what relative paths start from. The default is the working directory. */
  cwd?: string;
  onProgress?: (progress: Progress) => void;
}

export interface PlanningOptions extends CommonOptions {
  /** `false` neither reads nor writes the user's cache. */
  cache?: boolean;
}

export interface RestoreOptions extends CommonOptions {
  /** Files and folders. The default is everything in the project that is rewritten. */
  paths?: string[];
}

export interface RewriteOptions extends PlanningOptions {
  /** Files and folders. The default is every installed package. */
  paths?: string[];
  /** Replaces the configuration's top-level profile. */
  profile?: Profile;
  /** Writes a rewritten copy to this folder and leaves the input alone. */
  out?: string;
  /** Writes nothing, not even to the cache. */
  dryRun?: boolean;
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
