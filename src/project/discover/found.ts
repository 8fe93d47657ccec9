import fs from "node:fs";
import type { InputPackage } from "../../engine/model/contract.js";
import { stampFrom, type Stamped } from "./stamp.js";

/** Ends the name of a file that is still being written. One that discovery meets was left by a killed run. */
export const TEMPORARY_SUFFIX = ".soundly-tmp";

/** Marks a folder that `--out` wrote, whose copies are not the project's own declarations. */
export const OUTPUT_FOLDER_MARK = ".soundly-typed-output";

/**
 * - `installed`: put in the project by a package manager, which can put it there again.
 * - `loose`: a file or folder that the user named.
 * - `shared`: installed outside the project, where other projects may read it.
 * - `tool`: soundly-typed, or the compiler that it parses with.
 * - `project`: the user's own sources.
 */
export type Origin = "installed" | "loose" | "shared" | "tool" | "project";

export interface FoundPackage extends Omit<InputPackage, "files" | "settings"> {
  /** The package's folder, or the file itself when a single one was named. No two packages have the same. */
  location: string;
  origin: Origin;
  /** Other names that the configuration may use for it, such as the alias it is installed under. */
  aliases: string[];
  files: Stamped[];
  /** Its package.json files, nested ones included. */
  packageJsons: string[];
  leftovers: string[];
  /** It has an install script or native code to compile. */
  isBuilt?: boolean;
  /**
   * Why a rewrite of it would reach other projects.
   * - `bundled`: it is published with the project, through `bundleDependencies`.
   * - `side-effects-cache`: after a build, pnpm keeps its files in the store.
   */
  heldBack?: "bundled" | "side-effects-cache";
}

/** Gives `undefined` for a link, and for anything else that is not a plain file. */
export function findFile(path: string): Stamped | undefined {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? { path, stamp: stampFrom(stats) } : undefined;
}
