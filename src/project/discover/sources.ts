// Which of the project's files count, and what each is for. Only the commit may decide that, and not a machine's leftovers.
import { createFilesMatcher } from "get-tsconfig";
import { reachable } from "../../base/collections.js";
import { relativePath } from "../../base/paths.js";
import { isNamedLikeTest, isNamedLikeToolSettings, mayBeRoute } from "../../base/test-files.js";
import { parsedTsconfig, type ParsedTsconfig } from "../../program/tsconfig-json.js";
import type { OwnFile } from "./own-files.js";
import { ownImports } from "./own-imports.js";

/** TypeScript, and the components that a framework's checker reads. */
const ALWAYS_CHECKED = /\.([cm]?ts|tsx|vue|svelte|astro)$/;

export interface Source extends OwnFile {
  /** `tool` is the settings of one, such as `vite.config.ts`. */
  role: "application" | "test" | "tool";
  /** False for JavaScript that no tsconfig includes and no checked source imports. */
  isChecked: boolean;
}

export interface Sources {
  sources: Source[];
  tsconfigs: ParsedTsconfig[];
}

/**
 * A file that git ignores counts only if a tsconfig that counts includes or references it, or a source that counts imports it.
 * @param linked The names under which the workspace's own packages are installed.
 */
export function sourcesAmong(root: string, all: OwnFile[], linked: Set<string>): Sources {
  const tsconfigs = countedTsconfigs(all.filter(({ path }) => path.endsWith(".json")));
  const files = all.filter(({ path }) => !path.endsWith(".json"));
  const namedRoles = new Map(files.map((file) => [file, roleByName(relativePath(root, file.path))]));
  const isInDoubt = (file: OwnFile): boolean =>
    file.isIgnored || !ALWAYS_CHECKED.test(file.path) || namedRoles.get(file) !== "application";
  const importsOf = ownImports(files.filter(isInDoubt), tsconfigs, linked);

  const matchers = tsconfigs.flatMap(({ path, config }) => (config ? createFilesMatcher({ path, config }, true) : []));
  const isIncluded = ({ path }: OwnFile): boolean => matchers.some((matches) => matches(path));
  // Without a tsconfig, or with one that cannot be read yet, any script may be checked.
  const checksScripts = matchers.length === 0 || matchers.length < tsconfigs.length;
  const checked = reachable(
    files.filter((file) => (!file.isIgnored && (checksScripts || ALWAYS_CHECKED.test(file.path))) || isIncluded(file)),
    importsOf,
  );
  const counted = [...reachable([...checked, ...files.filter(({ isIgnored }) => !isIgnored)], importsOf)];

  // A test exports nothing, and its helpers are imported. A route is neither: the framework calls what it exports.
  const imported = new Set(counted.flatMap(importsOf));
  const isRoute = (file: OwnFile): boolean =>
    file.hasExports && !imported.has(file) && mayBeRoute(relativePath(root, file.path));
  const application = reachable(
    counted.filter((file) => namedRoles.get(file) === "application" || isRoute(file)),
    importsOf,
  );
  const isCounted = new Set(counted);
  const sources = files
    .filter((file) => isCounted.has(file))
    .map((file): Source => ({
      ...file,
      role: application.has(file) ? "application" : namedRoles.get(file)!,
      isChecked: checked.has(file),
    }));
  return { sources, tsconfigs };
}

function countedTsconfigs(files: OwnFile[]): ParsedTsconfig[] {
  const counted = new Map(files.filter(({ isIgnored }) => !isIgnored).map(({ path }) => [path, parsedTsconfig(path)]));
  // Iterating a map also visits what is added to it on the way.
  for (const { references } of counted.values())
    for (const path of references)
      if (!counted.has(path) && files.some((file) => file.path === path)) counted.set(path, parsedTsconfig(path));
  return [...counted.values()];
}

function roleByName(path: string): Source["role"] {
  return isNamedLikeTest(path) ? "test" : isNamedLikeToolSettings(path) ? "tool" : "application";
}
