// Keeps the `@typescript/lib-*` packages in step with the project.
import fs from "node:fs";
import type { Profile } from "../../transforms/catalogue.js";
import { UserError } from "../base/errors.js";
import { explained } from "../base/file-errors.js";
import { relativePath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import { toolBuild } from "../base/tool.js";
import type { Warning } from "../base/warning.js";
import type { Settings } from "../engine/model/contract.js";
import { takeInventory, type Inventory, type InspectedPackage } from "../install/inventory.js";
import type { PlanningOptions } from "../install/options.js";
import type { Problem } from "../install/results.js";
import type { Config } from "../project/config/schema.js";
import type { Project } from "../project/discover/project.js";
import { installedReplacements, scopeFolderOf } from "../project/discover/replacement-packages.js";
import { withLock } from "../store/lock.js";
import { manifestPathOf } from "../store/stored.js";
import { librarySettings, mainLibraryOf } from "./compiler.js";
import { placePackages } from "./package-folders.js";
import { isRuledOutBy, packagesOf } from "./packages.js";
import { contentOf, readRecord, stampOf, writeRecord, type ReplacementRecord } from "./record.js";
import type { LibResult } from "./results.js";
import { asOnDisk, contextOf, originalLibrary, planLibrary, readRewrittenLibrary } from "./sound-library.js";
import { replacementRecordPathOf } from "./wanted.js";

interface Source {
  installed: InspectedPackage | undefined;
  settings: Settings;
  isRewritten: boolean;
}

type Installed = Omit<LibResult, "root" | "bundles">;

/** For `lib --install`. */
export function installReplacements(
  project: Project,
  config: Config,
  options: PlanningOptions & { profile?: Profile },
): Promise<Installed> {
  const { root } = project;
  return withProjectLock(project, options, async (inventory, locked) => {
    const { profile } = options;
    const source = sourceOf(inventory, config, profile);
    if (profile !== undefined && source.isRewritten && source.settings.profile !== profile) {
      throw new UserError(
        `The compiler's library is rewritten with the ${source.settings.profile} profile, and replacements must agree with it.`,
        `Run \`soundly-typed rewrite --profile ${profile}\` first.`,
      );
    }
    const installed = await write(inventory, source, profile, locked);
    if (installed.packages.length > 0) return installed;
    throw new UserError(
      `Another tool's packages in ${scopeFolderOf(root)} replace the standard library already.`,
      "Uninstall it, or use --out.",
    );
  });
}

/** For the end of a rewrite in place. That has succeeded, so a failure here is a warning and does not stop an install. */
export async function refreshReplacements(
  project: Project,
  config: Config,
  options: PlanningOptions,
): Promise<Pick<Installed, "filesWritten" | "warnings">> {
  const { root } = project;
  const untouched = { filesWritten: 0, warnings: [] };
  if (fs.existsSync(manifestPathOf(root)) && readRecord(root)?.stamp === stampOf(root)) return untouched;
  try {
    return await withProjectLock(project, options, async (inventory, locked) => {
      const record = readRecord(root);
      const source = sourceOf(inventory, config, record?.profile);
      if (!record || staleness(inventory, source, record)) return write(inventory, source, record?.profile, locked);
      writeRecord(root, { ...record, stamp: stampOf(root) });
      return untouched;
    });
  } catch (error) {
    const failure = explained(error);
    if (!(failure instanceof UserError)) throw error;
    const message = `The @typescript/lib-* packages were not refreshed. ${failure.message}`;
    return { filesWritten: 0, warnings: [{ code: "lib-packages-stale", message }] };
  }
}

/** For `status`. */
export function replacementProblems(inventory: Inventory, config: Config): Problem[] {
  const record = readRecord(inventory.project.root);
  const cause = record
    ? staleness(inventory, sourceOf(inventory, config, record.profile), record)
    : "have lost their record";
  return cause ? [{ cause: "lib-packages-stale", message: `The @typescript/lib-* packages ${cause}.` }] : [];
}

function withProjectLock<T>(
  project: Project,
  options: PlanningOptions,
  work: (inventory: Inventory, options: PlanningOptions) => Promise<T>,
): Promise<T> {
  const onWait = (): void => options.onProgress?.({ stage: "wait" });
  return withLock(project.root, onWait, (lock) =>
    work(takeInventory(project, []), {
      ...options,
      onProgress: (progress) => {
        lock.renew();
        options.onProgress?.(progress);
      },
    }),
  );
}

function sourceOf(inventory: Inventory, config: Config, profile?: Profile): Source {
  const installed = mainLibraryOf(inventory);
  const isRewritten = installed?.files.some(({ condition }) => condition !== "original") ?? false;
  const inPlace = isRewritten ? installed?.record?.settings : undefined;
  return {
    installed,
    isRewritten,
    settings: inPlace ?? librarySettings(installed, config, profile ?? inventory.manifest?.profile),
  };
}

/**
 * A library that is rewritten in place is copied, so that an editor sees just what `tsc` does. Any other is planned
 * beside the packages as they are on disk, because they merge with it and must go on compiling.
 */
async function write(
  inventory: Inventory,
  source: Source,
  profile: Profile | undefined,
  options: PlanningOptions,
): Promise<Installed> {
  const { root } = inventory.project;
  const { installed, settings, isRewritten } = source;
  const library =
    installed && isRewritten
      ? readRewrittenLibrary(installed, settings)
      : await planLibrary(
          root,
          { ...originalLibrary(root, installed), settings },
          contextOf(inventory).map(asOnDisk),
          options,
        );

  const { foreign } = installedReplacements(root);
  const packages = new Map([...packagesOf(library)].filter(([name]) => !isRuledOutBy(foreign, name)));
  const filesWritten = placePackages(root, packages);
  if (packages.size > 0 || fs.existsSync(replacementRecordPathOf(root))) {
    writeRecord(root, { profile, basis: basisOf(inventory, source), content: contentOf(root), stamp: stampOf(root) });
  }
  return {
    compiler: library.compiler,
    profile: library.profile,
    filesWritten,
    packages: [...packages.keys()].map((name) => ({
      name: `@typescript/${name}`,
      path: `node_modules/@typescript/${name}`,
    })),
    warnings: foreign.length > 0 ? [foreignWarning(foreign)] : [],
  };
}

function foreignWarning(foreign: string[]): Warning {
  const names = foreign.map((name) => `@typescript/${name}`).join(", ");
  return {
    code: "foreign-lib-package",
    message: `Another tool installed ${names}, so that part of the standard library is left to it.`,
  };
}

/** The end of a sentence about the packages, or nothing when they are current. */
function staleness(inventory: Inventory, source: Source, record: ReplacementRecord): string | undefined {
  if (record.content !== contentOf(inventory.project.root)) return "were changed or removed";
  return record.basis === basisOf(inventory, source) ? undefined : "are out of date";
}

function basisOf(inventory: Inventory, { installed, settings, isRewritten }: Source): string {
  const inputs = [installed ?? [], isRewritten ? [] : contextOf(inventory)].flat().map(({ key, found, files }) => {
    return [
      key,
      found.packageJsonHash,
      files.map(({ path, hash, output }) => [relativePath(found.root, path), hash, output]),
    ];
  });
  return hashOf(JSON.stringify([toolBuild(), settings, installedReplacements(inventory.project.root).foreign, inputs]));
}
