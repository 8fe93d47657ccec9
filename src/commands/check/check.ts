import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../base/errors.js";
import { compareText, relativePath } from "../../base/paths.js";
import { DEFAULT_BASELINE, type CheckSettings } from "../../project/config/check-settings.js";
import { compareWithBaseline, readBaseline, writeBaseline, type Entry } from "./adoption/baseline.js";
import { FolderSettings } from "./adoption/folders.js";
import { nearestTsconfig, readTsconfigs } from "./project/tsconfig.js";
import type { CheckReport, Finding } from "./report.js";
import { scanProjects } from "./scan.js";

export interface CheckOptions {
  /** What `project`, `baseline` and the report's paths are relative to. */
  cwd: string;
  /** What the paths in `settings` are relative to. The default is `cwd`. */
  root?: string;
  /** A tsconfig, or a folder with a tsconfig.json. The default is the nearest one. */
  project?: string;
  settings?: CheckSettings;
  /** A file to use in place of the configured one, or false to use none. */
  baseline?: string | false;
  /** Accepts every finding of this run, and writes them to the baseline. */
  updateBaseline?: boolean;
}

/** Reports the holes in a project's own sources, and in those of the projects that it references. */
export function checkProject(options: CheckOptions): CheckReport {
  const { cwd, root = cwd, settings = {}, updateBaseline = false } = options;
  const show = (file: string): string => relativePath(cwd, file);
  const project = options.project === undefined ? nearestTsconfig(cwd) : path.resolve(cwd, options.project);
  const tsconfigs = readTsconfigs(project, show);
  const baseline = openBaseline(options, show);

  const folders = new FolderSettings(settings, root);
  const scan = scanProjects(tsconfigs, folders, show);
  // A run on one project of several says nothing about the files of the others, nor about a file that failed.
  const isElsewhere = ({ file }: Entry): boolean => !scan.files.has(file) && fs.existsSync(file);
  const accepted = baseline?.entries ?? [];
  if (baseline && updateBaseline) writeBaseline(baseline.file, [...accepted.filter(isElsewhere), ...scan.holes]);
  const { fresh, fixed } = compareWithBaseline(
    scan.holes,
    updateBaseline ? scan.holes : accepted.filter((entry) => !isElsewhere(entry)),
  );

  const notices = [
    ...scan.notices,
    ...folders
      .unmatched()
      .filter((pattern) => !fs.existsSync(path.resolve(root, pattern)))
      .map((pattern) => `"${pattern}" in check.folders matches no checked file. Correct or remove it.`),
  ];
  if (baseline && fixed.length > 0) {
    const count = `${fixed.length} ${fixed.length === 1 ? "finding that is" : "findings that are"} gone`;
    notices.push(
      `${show(baseline.file)} accepts ${count}. Run \`soundly-typed check --update-baseline\` to tighten it.`,
    );
  }
  return {
    findings: [...fresh.map(({ finding }) => finding), ...scan.suppressionProblems].sort(byPlace),
    ...(scan.failures.length > 0 && { failures: scan.failures }),
    notices,
    checkedFiles: scan.files.size,
    suppressed: scan.suppressed,
    baseline: baseline && {
      file: show(baseline.file),
      accepted: scan.holes.length - fresh.length,
      updated: updateBaseline,
    },
  };
}

/** Runs before the slow part, and before an update too, so that a file that is no baseline is never overwritten. */
function openBaseline(
  { cwd, root = cwd, settings, baseline, updateBaseline }: CheckOptions,
  show: (file: string) => string,
): { file: string; entries: Entry[] } | undefined {
  if (baseline === false) {
    if (updateBaseline) throw new UserError("--update-baseline contradicts --no-baseline.", "Drop one of them.");
    return undefined;
  }
  const file = baseline ? path.resolve(cwd, baseline) : path.resolve(root, settings?.baseline ?? DEFAULT_BASELINE);
  const entries = readBaseline(file, show(file));
  if (entries || updateBaseline) return { file, entries: entries ?? [] };
  if (!baseline && !settings?.baseline) return undefined;
  throw new UserError(`The baseline ${show(file)} does not exist.`, "Create it with --update-baseline.");
}

function byPlace(a: Finding, b: Finding): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
