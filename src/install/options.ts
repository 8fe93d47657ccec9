import type { Profile } from "../../transforms/catalogue.js";

export type Progress =
  /** `package` names the one that is being worked on, if it is just one. */
  | { stage: "analyse" | "propose" | "verify" | "write"; done: number; total: number; package?: string }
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
  /** Files and folders. The default is what the project can import from its installed packages. */
  paths?: string[];
  /** Replaces the configuration's top-level profile. */
  profile?: Profile;
  /** Writes a rewritten copy to this folder and leaves the input alone. */
  out?: string;
  /** Writes nothing, not even to the cache, which it reads. */
  dryRun?: boolean;
}
