import { PROFILES, type Profile } from "../../../transforms/catalogue.js";
import { UserError } from "../../base/errors.js";
import { explainingFileErrors } from "../../base/file-errors.js";
import { realPath } from "../../base/paths.js";
import { choose } from "../../base/validate.js";
import { takeInventory } from "../../install/inventory.js";
import type { PlanningOptions } from "../../install/options.js";
import { loadConfig } from "../../project/config/load.js";
import type { Config } from "../../project/config/schema.js";
import { findProject, refusePlugAndPlay, type Project } from "../../project/discover/project.js";
import { librarySettings, nearestLibraryOf } from "../../standard-library/compiler.js";
import { libNameOf } from "../../standard-library/names.js";
import { bundledCompilerNotices, libReferenceNotices, libReplacementNotices } from "../../standard-library/notices.js";
import { installReplacements } from "../../standard-library/replacements.js";
import type { LibResult } from "../../standard-library/results.js";
import { contextOf, originalLibrary, planLibrary } from "../../standard-library/sound-library.js";

export interface LibOptions extends PlanningOptions {
  /** Writes bundles for `noLib` to this folder. */
  out?: string;
  /** Which bundles, by the names of a tsconfig's `lib`. The default is every edition and host. */
  libs?: string[];
  /** Writes `@typescript/lib-*` packages to node_modules. */
  install?: boolean;
  /** Replaces the configuration's top-level profile. */
  profile?: Profile;
}

/** Writes a sound standard library as bundles or as replacement packages. Bad input rejects with a `UserError`. */
export function lib(options: LibOptions): Promise<LibResult> {
  return explainingFileErrors(async () => {
    const { cwd = process.cwd(), out } = options;
    requireCoherent(options);
    const project = await findProject(cwd);
    const { config } = loadConfig(project.root);
    const result =
      out === undefined
        ? await install(project, config, options)
        : await bundle(project, config, { ...options, cwd, out });
    return { ...result, warnings: [...bundledCompilerNotices(result.compiler), ...result.warnings] };
  });
}

function requireCoherent({ out, install, libs = [], profile }: LibOptions): void {
  if (profile !== undefined && !PROFILES.includes(profile)) {
    throw new UserError(`There is no profile "${profile}".`, choose(profile, PROFILES));
  }
  if (out === undefined && !install) {
    throw new UserError(
      "lib has nowhere to write.",
      "Add --out <dir> for bundles, or --install for replacement packages.",
    );
  }
  if (out !== undefined && install) {
    throw new UserError("--out and --install are alternatives: under noLib, replacements are not read.", "Pick one.");
  }
  if (install && libs.length > 0) {
    throw new UserError("--lib picks bundles, and --install replaces the whole library.", "Leave --lib out.");
  }
}

async function install(project: Project, config: Config, options: LibOptions): Promise<LibResult> {
  refusePlugAndPlay(project.root);
  const { compiler, profile, filesWritten, packages, warnings } = await installReplacements(project, config, options);
  warnings.push(...libReplacementNotices(project, compiler.version));
  return { root: project.root, compiler, profile, filesWritten, bundles: [], packages, warnings };
}

/** The library is planned without the packages, so that the same compiler and settings give the same bytes in any project. */
async function bundle(
  project: Project,
  config: Config,
  options: LibOptions & { cwd: string; out: string },
): Promise<LibResult> {
  const { bundleFolder, chooseBundles, writeBundles } = await import("./write-bundles.js");
  const { mergeNotices, standInForAugmentations } = await import("../../standard-library/merges.js");
  const { root } = project;
  const folder = bundleFolder(root, options.cwd, options.out);
  const inventory = takeInventory(project, []);
  const installed = nearestLibraryOf(inventory, realPath(options.cwd) ?? root);
  const original = originalLibrary(root, installed);
  const available = original.files.flatMap(({ path }) => libNameOf(path) ?? []);
  const names = chooseBundles(options.libs ?? [], available, original.version);

  const settings = librarySettings(installed, config, options.profile);
  const library = await planLibrary(root, { ...original, settings }, [standInForAugmentations(original)], options);
  const { bundles, texts, filesWritten } = writeBundles(root, folder, names, library);
  const warnings = [
    ...libReferenceNotices(inventory, bundles, available),
    ...mergeNotices(texts, contextOf(inventory)),
  ];
  return { root, compiler: library.compiler, profile: library.profile, filesWritten, bundles, packages: [], warnings };
}
