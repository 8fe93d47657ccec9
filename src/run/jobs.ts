import type { Profile } from "../../transforms/catalogue.js";
import type { Config } from "../config/schema.js";
import { settingsFor } from "../config/settings.js";
import type { Target } from "../discover/targets.js";
import type { Settings } from "../plan/contract.js";
import { isTargeted, type Survey, type SurveyedPackage } from "./survey.js";

/** What a run means to do with a package. Its edits are verified together, so it is rewritten whole or not at all. */
export interface Job extends SurveyedPackage {
  /** Absent when the package is only read as context. */
  settings?: Settings;
  /** The package should be rewritten but cannot be, and stays as it is. */
  obstacle?: "edited-file" | "outside-project";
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
    if (isTargeted(targets, found)) return jobFor(surveyed, settingsFor(found, config, profile));
    const wasRewritten = record?.settings ?? files.some(({ condition }) => condition !== "original");
    return jobFor(
      surveyed,
      wasRewritten ? settingsFor(found, config, record?.settings?.profile ?? profile) : undefined,
    );
  });
}

/** Jobs for a copy, which depends on nothing that earlier runs did and may read from anywhere. */
export function jobsForCopy(survey: Survey, { targets, config, profile }: Intent): Job[] {
  return survey.packages.map((surveyed) => {
    const settings = isTargeted(targets, surveyed.found) ? settingsFor(surveyed.found, config, profile) : undefined;
    return surveyed.found.origin === "shared" ? { ...surveyed, settings } : jobFor(surveyed, settings);
  });
}

function jobFor(surveyed: SurveyedPackage, settings: Settings | undefined): Job {
  const { found, files } = surveyed;
  if (!settings || found.origin === "tool") return surveyed;
  if (found.origin === "shared") return { ...surveyed, obstacle: "outside-project" };
  if (files.some(({ condition }) => condition === "edited")) return { ...surveyed, obstacle: "edited-file" };
  return { ...surveyed, settings };
}
