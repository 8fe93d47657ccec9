import { UserError } from "../base/errors.js";
import { relativePath } from "../base/paths.js";
import type { Warning } from "../base/warning.js";
import { counted, labelOf } from "../base/wording.js";
import type { InspectedFile } from "../store/inspect.js";
import type { Job } from "./jobs.js";
import type { Problem } from "./results.js";

const REINSTALL = "Delete node_modules and reinstall";

/** Rewritten files whose originals are gone. Rewriting them again would save a rewrite as the original. */
export function lostOriginalsError(root: string, files: InspectedFile[]): UserError | undefined {
  const [first, ...others] = files.filter(({ condition }) => condition === "lost");
  if (!first) return undefined;
  const file = relativePath(root, first.path);
  const problem =
    others.length > 0
      ? `${file} and ${counted(others.length, "other file")} are rewritten, but their saved originals are missing or damaged.`
      : `${file} is rewritten, but its saved original is missing or damaged.`;
  const isInstalled = file.split("/").includes("node_modules");
  return new UserError(problem, isInstalled ? `${REINSTALL}.` : "Get it back from version control, or reinstall it.");
}

export function filesToRewrite(jobs: Job[]): InspectedFile[] {
  return jobs.flatMap(({ settings, files }) => (settings ? files : []));
}

export function requireOriginals(root: string, jobs: Job[]): void {
  const error = lostOriginalsError(root, filesToRewrite(jobs));
  if (error) throw error;
}

export function editedFileWarnings(root: string, files: InspectedFile[]): (Warning & { code: Problem["cause"] })[] {
  return files
    .filter(({ condition }) => condition === "edited")
    .map(({ path }) => ({
      code: "edited-file",
      message: `${relativePath(root, path)} was edited after its rewrite and is left as it is. Reinstall its package to drop the edit.`,
    }));
}

/** What no rewrite in place can mend, although the run goes on. */
export function obstaclesTo(root: string, jobs: Job[]): (Warning & { code: Problem["cause"] })[] {
  const obstacles = jobs.flatMap(({ obstacle, files }) => (obstacle ? editedFileWarnings(root, files) : []));
  const [first, ...others] = jobs.filter(({ obstacle }) => obstacle === "outside-project");
  if (first) {
    const subject =
      others.length > 0
        ? `${labelOf(first.found)} and ${counted(others.length, "other package")} are`
        : `${labelOf(first.found)} is`;
    obstacles.push({
      code: "outside-project",
      message:
        `${subject} installed outside the project (${first.found.root}), where nothing is written. ` +
        `Turn off the package manager's global virtual store and reinstall, or use "exclude".`,
    });
  }
  return obstacles;
}
