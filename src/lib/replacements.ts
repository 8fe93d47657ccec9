// Keeps the `@typescript/lib-*` packages in step with the project.
import fs from "node:fs";
import type { Profile } from "../../transforms/catalogue.js";
import { explained } from "../commit/file-errors.js";
import { withLock } from "../commit/lock.js";
import { manifestPathOf } from "../commit/stored.js";
import type { Config } from "../config/schema.js";
import { relativePath } from "../discover/paths.js";
import type { Project } from "../discover/project.js";
import { toolBuild } from "../discover/tool.js";
import { UserError } from "../errors.js";
import type { Settings } from "../plan/contract.js";
import type { PlanningOptions } from "../run/options.js";
import type { Problem, Warning } from "../run/results.js";
import { takeSurvey, type Survey, type SurveyedPackage } from "../run/survey.js";
import { hashOf } from "../text/hash.js";
import { librarySettings, mainLibraryOf } from "./compiler.js";
import { asOnDisk, contextOf, originalLibrary, planLibrary, readRewrittenLibrary } from "./library.js";
import { installedReplacements, replacementRecordPathOf, scopeFolderOf } from "./ownership.js";
import { placePackages } from "./package-folders.js";
import { isRuledOutBy, packagesOf } from "./packages.js";
import { contentOf, readRecord, stampOf, writeRecord, type ReplacementRecord } from "./record.js";
import type { LibResult } from "./results.js";

interface Source {
  installed: SurveyedPackage | undefined;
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
  return withProjectLock(project, options, async (survey, locked) => {
    const { profile } = options;
    const source = sourceOf(survey, config, profile);
    if (profile !== undefined && source.isRewritten && source.settings.profile !== profile) {
      throw new UserError(
        `The compiler's library is rewritten with the ${source.settings.profile} profile, and replacements must agree with it.`,
        `Run \`soundly-typed rewrite --profile ${profile}\` first.`,
      );
    }
    const installed = await write(survey, source, profile, locked);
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
    return await withProjectLock(project, options, async (survey, locked) => {
      const record = readRecord(root);
      const source = sourceOf(survey, config, record?.profile);
      if (!record || staleness(survey, source, record)) return write(survey, source, record?.profile, locked);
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
export function replacementProblems(survey: Survey, config: Config): Problem[] {
  const record = readRecord(survey.project.root);
  const cause = record ? staleness(survey, sourceOf(survey, config, record.profile), record) : "have lost their record";
  return cause ? [{ cause: "lib-packages-stale", message: `The @typescript/lib-* packages ${cause}.` }] : [];
}

function withProjectLock<T>(
  project: Project,
  options: PlanningOptions,
  work: (survey: Survey, options: PlanningOptions) => Promise<T>,
): Promise<T> {
  const onWait = (): void => options.onProgress?.({ stage: "wait" });
  return withLock(project.root, onWait, (lock) =>
    work(takeSurvey(project, []), {
      ...options,
      onProgress: (progress) => {
        lock.renew();
        options.onProgress?.(progress);
      },
    }),
  );
}

function sourceOf(survey: Survey, config: Config, profile?: Profile): Source {
  const installed = mainLibraryOf(survey);
  const isRewritten = installed?.files.some(({ condition }) => condition !== "original") ?? false;
  const inPlace = isRewritten ? installed?.record?.settings : undefined;
  return {
    installed,
    isRewritten,
    settings: inPlace ?? librarySettings(installed, config, profile ?? survey.manifest?.profile),
  };
}

/**
 * A library that is rewritten in place is copied, so that an editor sees just what `tsc` does. Any other is planned
 * beside the packages as they are on disk, because they merge with it and must go on compiling.
 */
async function write(
  survey: Survey,
  source: Source,
  profile: Profile | undefined,
  options: PlanningOptions,
): Promise<Installed> {
  const { root } = survey.project;
  const { installed, settings, isRewritten } = source;
  const library =
    installed && isRewritten
      ? readRewrittenLibrary(installed, settings)
      : await planLibrary(
          root,
          { ...originalLibrary(root, installed), settings },
          contextOf(survey).map(asOnDisk),
          options,
        );

  const { foreign } = installedReplacements(root);
  const packages = new Map([...packagesOf(library)].filter(([name]) => !isRuledOutBy(foreign, name)));
  const filesWritten = placePackages(root, packages);
  if (packages.size > 0 || fs.existsSync(replacementRecordPathOf(root))) {
    writeRecord(root, { profile, basis: basisOf(survey, source), content: contentOf(root), stamp: stampOf(root) });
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
function staleness(survey: Survey, source: Source, record: ReplacementRecord): string | undefined {
  if (record.content !== contentOf(survey.project.root)) return "were changed or removed";
  return record.basis === basisOf(survey, source) ? undefined : "are out of date";
}

function basisOf(survey: Survey, { installed, settings, isRewritten }: Source): string {
  const inputs = [installed ?? [], isRewritten ? [] : contextOf(survey)].flat().map(({ key, found, files }) => {
    return [
      key,
      found.manifestHash,
      files.map(({ path, hash, output }) => [relativePath(found.root, path), hash, output]),
    ];
  });
  return hashOf(JSON.stringify([toolBuild(), settings, installedReplacements(survey.project.root).foreign, inputs]));
}
