import { UserError } from "../base/errors.js";
import { isInNodeModules, relativePath } from "../base/paths.js";
import type { Warning } from "../base/warning.js";
import { counted, labelOf } from "../base/wording.js";
import { installedPnpm, sideEffectsSetting } from "../project/discover/pnpm.js";
import type { InspectedFile } from "../store/inspect.js";
import type { Job } from "./jobs.js";
import type { Problem } from "./results.js";

type Obstacle = Warning & { code: Problem["cause"] };

/** A command needs originals that are gone. */
export class LostOriginalsError extends UserError {}

/** For rewritten files whose originals are gone. Rewriting them again would take a rewrite for the original. */
export function lostOriginalsError(root: string, files: InspectedFile[]): LostOriginalsError | undefined {
  const [first, ...others] = files.filter(({ condition }) => condition === "lost");
  if (!first) return undefined;
  const file = relativePath(root, first.path);
  const subject = others.length > 0 ? `${file} and ${counted(others.length, "other file")} were` : `${file} was`;
  if (first.isNewer) return new LostOriginalsError(`${subject} rewritten by a newer soundly-typed.`, "Upgrade it.");
  return new LostOriginalsError(
    `${subject} rewritten, and the ${others.length > 0 ? "originals are" : "original is"} lost.`,
    isInNodeModules(file)
      ? 'Delete every node_modules folder and reinstall. If this comes back, see "The original is lost" in the troubleshooting guide.'
      : "Use the copy in version control.",
  );
}

/** Why the package of `files` is left as it is, if one of them cannot be traced to its original. */
export function fileWarnings(root: string, files: InspectedFile[]): Obstacle[] {
  const lost = lostOriginalsError(root, files);
  const edited = editedFileWarnings(root, files);
  return lost ? [{ code: "original-lost", message: lost.message }, ...edited] : edited;
}

export function editedFileWarnings(root: string, files: InspectedFile[]): Obstacle[] {
  return files
    .filter(({ condition }) => condition === "edited")
    .map(({ path }) => ({
      code: "edited-file",
      message: `${relativePath(root, path)} was edited after its rewrite and is left as it is. Reinstall its package to drop the edit.`,
    }));
}

/**
 * The packages that cannot be rewritten in place, such as one with a hand-edited file. The run goes on without them.
 */
export function obstaclesTo(root: string, jobs: Job[]): Obstacle[] {
  const obstacles = jobs.flatMap(({ obstacle, files }) => (obstacle ? fileWarnings(root, files) : []));
  const outside = jobs.filter(({ obstacle }) => obstacle === "outside-project");
  if (outside[0]) {
    obstacles.push({
      code: "outside-project",
      message:
        `${subjectOf(outside)} installed outside the project (${outside[0].found.root}), where nothing is written. ` +
        `Turn off the package manager's global virtual store and reinstall, or use "exclude".`,
    });
  }
  const built = jobs.filter(({ heldBack }) => heldBack === "side-effects-cache");
  const pnpm = built.length > 0 && installedPnpm(root);
  if (pnpm) {
    const { file, key, separator } = sideEffectsSetting(pnpm);
    obstacles.push({
      code: "side-effects-cache",
      message:
        `${subjectOf(built)} not rewritten, because pnpm shares the files of a package that it builds with other projects. ` +
        `Put \`${key}${separator}false\` in ${file} and run \`soundly-typed rewrite\`, or use "exclude".`,
    });
  }
  return obstacles;
}

/**
 * Names the packages that are left alone because they are bundled into a published one. Nothing is wrong, so this is
 * said only once.
 */
export function bundleWarnings(jobs: Job[]): Warning[] {
  const bundled = jobs.filter(({ heldBack, record }) => heldBack === "bundled" && (!record || record.settings));
  if (bundled.length === 0) return [];
  const message = `${subjectOf(bundled)} left alone, because "bundleDependencies" would publish the rewritten files.`;
  return [{ code: "bundled-package", message }];
}

function subjectOf([first, ...others]: Job[]): string {
  const label = first ? labelOf(first.found) : "";
  return others.length > 0 ? `${label} and ${counted(others.length, "other package")} are` : `${label} is`;
}
