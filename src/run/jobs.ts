import type { Profile } from "../../transforms/catalogue.js";
import type { InspectedFile } from "../commit/inspect.js";
import type { Config } from "../config/schema.js";
import { settingsFor } from "../config/settings.js";
import { relativePath } from "../discover/paths.js";
import type { Target } from "../discover/targets.js";
import type { Settings } from "../plan/contract.js";
import { isTargeted, type Survey, type SurveyedPackage } from "./survey.js";

/** What a run means to do with a package. */
export interface Job extends SurveyedPackage {
  /** Absent when the package should hold its originals. */
  settings?: Settings;
  /** The files that `settings` apply to. The rest are read as context. */
  active: InspectedFile[];
  /** A target names it and the configuration includes it, whether or not it may be written. */
  isWanted: boolean;
}

export interface Intent {
  targets: Target[];
  config: Config;
  profile?: Profile;
}

/**
 * Jobs for a rewrite in place. What an earlier run rewrote stays part of the plan when other paths are named, because
 * the compiler sees both together.
 */
export function jobsInPlace(survey: Survey, { targets, config, profile }: Intent): Job[] {
  return survey.packages.map((surveyed) => {
    const { found, files, record } = surveyed;
    const isNamed = files.some((file) => isTargeted(targets, found, file));
    const configured = settingsFor(found, config, profile);
    const isWanted = isNamed && configured !== undefined && found.origin !== "tool";
    if (found.origin !== "installed" && found.origin !== "loose") return { ...surveyed, active: [], isWanted };

    const wasActive = (file: InspectedFile): boolean =>
      file.condition !== "original" ||
      (record?.settings !== undefined && (record.only?.includes(relativePath(found.root, file.path)) ?? true));
    const active = files.filter(
      (file) => file.condition !== "edited" && (isTargeted(targets, found, file) || wasActive(file)),
    );
    const settings = isNamed ? configured : settingsFor(found, config, record?.settings?.profile ?? profile);
    return settings && active.length > 0
      ? { ...surveyed, settings, active, isWanted }
      : { ...surveyed, active: [], isWanted };
  });
}

/** Jobs for a copy, which depends on nothing that earlier runs did. */
export function jobsForCopy(survey: Survey, { targets, config, profile }: Intent): Job[] {
  return survey.packages.map((surveyed) => {
    const { found, files } = surveyed;
    const settings = found.origin === "tool" ? undefined : settingsFor(found, config, profile);
    const active = files.filter((file) => file.condition !== "edited" && isTargeted(targets, found, file));
    return settings && active.length > 0
      ? { ...surveyed, settings, active, isWanted: true }
      : { ...surveyed, active: [], isWanted: false };
  });
}

/** The manifest's `only`. */
export function partialFilesOf({ found, files, active, settings }: Job): string[] | undefined {
  return settings && active.length < files.length
    ? active.map(({ path }) => relativePath(found.root, path))
    : undefined;
}
