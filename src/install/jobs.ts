import type { Profile } from "../../transforms/catalogue.js";
import type { Settings } from "../engine/model/contract.js";
import type { Config } from "../project/config/schema.js";
import { settingsFor } from "../project/config/settings.js";
import type { FoundPackage } from "../project/discover/found.js";
import { coverageFor, type Coverage } from "./coverage.js";
import type { Intent } from "./intent.js";
import { isTargeted, type Inventory, type InspectedPackage } from "./inventory.js";

/** What a run means to do with a package. Its edits are verified together, so all are written or none. */
export interface Job extends InspectedPackage {
  /** Absent when the package is only read as context. */
  settings?: Settings;
  /** The configuration leaves it alone, so as little time as can be is spent on it. */
  isExcluded?: boolean;
  /** Absent when every file is read, as for a copy. */
  coverage?: Coverage;
  /** The package should be rewritten but cannot be, and stays as it is. */
  obstacle?: "edited-file" | "original-lost" | "outside-project";
  /** The package should be rewritten but must hold its originals. */
  heldBack?: FoundPackage["heldBack"];
}

/**
 * Jobs for a rewrite in place. What an earlier run rewrote stays part of the plan when other paths are named, because
 * the compiler sees both together.
 */
export function jobsInPlace(inventory: Inventory, { targets, config, profile }: Intent): Job[] {
  const coverageOf = coverageFor(inventory, targets, config.scope);
  return inventory.packages.map((whole) => {
    const inspected = { ...whole, coverage: coverageOf(whole), isExcluded: isExcluded(whole, config) };
    const { found, files, record, coverage } = inspected;
    if (coverage.covered.size === 0) return inspected;
    if (isTargeted(targets, found)) return jobFor(inspected, settingsOfJob(inspected, config, profile));
    const wasRewritten = record?.settings ?? files.some(({ condition }) => condition !== "original");
    return jobFor(
      inspected,
      wasRewritten ? settingsOfJob(inspected, config, record?.settings?.profile ?? profile) : undefined,
    );
  });
}

/** Jobs for a copy, which depends on nothing that earlier runs did and may read from anywhere. */
export function jobsForCopy(inventory: Inventory, { targets, config, profile }: Intent): Job[] {
  return inventory.packages.map((whole) => {
    const inspected = { ...whole, isExcluded: isExcluded(whole, config) };
    const settings = isTargeted(targets, inspected.found) ? settingsFor(inspected.found, config, profile) : undefined;
    const job = jobFor(inspected, settings);
    return job.obstacle === "outside-project" || job.heldBack ? { ...inspected, settings } : job;
  });
}

/** What passes through a test's library is the test's own, so only the strict profile closes its holes. */
export function settingsOfJob({ found, coverage }: Job, config: Config, profile?: Profile): Settings | undefined {
  const settings = settingsFor(found, config, profile);
  return settings?.profile === "recommended" && coverage?.developer !== undefined
    ? { ...settings, isForDevelopment: true }
    : settings;
}

function isExcluded({ found }: InspectedPackage, config: Config): boolean {
  return found.kind !== "project" && settingsFor(found, config) === undefined;
}

function jobFor(inspected: InspectedPackage, settings: Settings | undefined): Job {
  const { found, files } = inspected;
  if (!settings || found.origin === "tool") return inspected;
  if (found.origin === "shared") return { ...inspected, obstacle: "outside-project" };
  if (files.some(({ condition }) => condition === "edited")) return { ...inspected, obstacle: "edited-file" };
  if (files.some(({ condition }) => condition === "lost")) return { ...inspected, obstacle: "original-lost" };
  return found.heldBack ? { ...inspected, heldBack: found.heldBack } : { ...inspected, settings };
}
