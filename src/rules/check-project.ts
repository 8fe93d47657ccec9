import fs from "node:fs";
import path from "node:path";
import { UserError } from "../base/errors.js";
import { compareText, relativePath } from "../base/paths.js";
import { reasonsIn } from "../places/accepted.js";
import { chosenTsconfig, type ShowPath } from "../program/tsconfig.js";
import { DEFAULT_BASELINE, type CheckSettings } from "../project/config/check-settings.js";
import type { Config } from "../project/config/schema.js";
import type { Project } from "../project/discover/project.js";
import { testSourcesIn } from "../project/test-sources.js";
import {
  namedTsconfigs,
  sourcesOutside,
  tsconfigsForStrays,
  workspaceTsconfigs,
  type Choice,
} from "../project/tsconfigs.js";
import { Workspace } from "../project/workspace.js";
import { applyBaseline, readBaseline, writeBaseline, type Entry } from "./adoption/baseline.js";
import { FolderSettings } from "./adoption/folders.js";
import { editionNotices } from "./notices.js";
import type { CheckOptions, CheckReport, Finding } from "./report.js";
import type { FileScan, ScanSettings } from "./scan-file.js";
import { scanProjects, type Scan } from "./scan.js";
import { summarise } from "./summary.js";

export interface ProjectOptions extends CheckOptions {
  cwd: string;
  settings?: CheckSettings;
  /** The rest of the configuration, for its `keep` entries. */
  config?: Config;
  /**
   * The paths in `settings` are relative to its root, or else to `cwd`. Its tsconfigs are checked if none is named, and
   * there is none in `cwd` or above it.
   */
  workspace?: Project;
}

/** Reports the holes in a project's own sources, and in those of the projects that it references. */
export function checkProject(options: ProjectOptions): CheckReport {
  const { cwd, settings = {}, config = {}, summary, updateBaseline = false } = options;
  const root = options.workspace?.root ?? cwd;
  const show = (file: string): string => relativePath(cwd, file);
  const { tsconfigs, notCovered } = tsconfigsFor(options, show);
  const baseline = openBaseline(root, options, show);

  const folders = new FolderSettings(settings, root, testSourcesIn(root), options.allRules);
  const reasonOf = reasonsIn(root);
  const settingsOf = (file: string): ScanSettings => ({ ...folders.of(file), config, reasonOf, summary });
  const scan = scanProjects(tsconfigs, settingsOf, show);
  const scanned = [...scan.files.values()].flat();
  const holes = scanned.flatMap((each) => each.holes);
  // A run on one project of several says nothing about the files of the others, nor about a file that failed.
  const isElsewhere = ({ file }: Entry): boolean => !scan.files.has(file) && fs.existsSync(file);
  const entries = baseline?.entries ?? [];
  const compared = applyBaseline(
    holes,
    entries.filter((entry) => !isElsewhere(entry)),
  );
  const accepted = updateBaseline ? [...compared.accepted, ...compared.failing] : compared.accepted;
  const { failing, fixed } = updateBaseline ? { failing: [], fixed: [] } : compared;
  if (baseline && updateBaseline) writeBaseline(baseline.file, [...entries.filter(isElsewhere), ...accepted]);

  const notices = [
    ...notCovered.map(({ files, advice }) => `${files.join(", ")} was not checked. ${advice}`),
    ...scan.notices,
    ...editionNotices(compared.notices.map(({ finding }) => finding).sort(byPlace)),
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
    findings: [...failing.map(({ finding }) => finding), ...scanned.flatMap((each) => each.suppressionProblems)].sort(
      byPlace,
    ),
    ...(scan.failures.length > 0 && { failures: scan.failures }),
    notices,
    checkedFiles: scan.files.size,
    suppressed: scanned.reduce((sum, each) => sum + each.suppressed, 0),
    marks: scanned.reduce((sum, each) => sum + each.marks, 0),
    ...(summary && {
      summary: summarise([...scanned, ...scanRest(options, scan, settingsOf, show)].flatMap((each) => each.places)),
    }),
    baseline: baseline && {
      file: show(baseline.file),
      accepted: accepted.length,
      updated: updateBaseline,
    },
  };
}

function tsconfigsFor({ cwd, project, workspace }: ProjectOptions, show: ShowPath): Choice {
  return workspace && project === undefined && !fs.existsSync(chosenTsconfig(cwd, project))
    ? workspaceTsconfigs(cwd, new Workspace(workspace), show)
    : namedTsconfigs(cwd, project, show);
}

/** The summary counts what `adopt` and `fix` work on, which without `-p` is the whole workspace. */
function scanRest(
  { cwd, project, workspace: found }: ProjectOptions,
  first: Scan,
  settingsOf: (file: string) => ScanSettings,
  show: ShowPath,
): FileScan[] {
  if (!found || project !== undefined) return [];
  const workspace = new Workspace(found);
  const { tsconfigs } = workspaceTsconfigs(cwd, workspace, show);
  const others = scanProjects(tsconfigs, settingsOf, show, first.files);
  const done = new Map([...first.files, ...others.files]);
  const strays = tsconfigsForStrays(
    sourcesOutside(tsconfigs, workspace, (file) => done.has(path.resolve(file))),
    tsconfigs,
  );
  return [...others.files.values(), ...scanProjects(strays, settingsOf, show, done).files.values()].flat();
}

/** Runs before the slow part, and before an update too, so that a file that is no baseline is never overwritten. */
export function openBaseline(
  root: string,
  { cwd, settings, baseline, updateBaseline }: ProjectOptions,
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
