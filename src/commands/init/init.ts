import { existsSync } from "node:fs";
import path from "node:path";
import { UserError } from "../../base/errors.js";
import { explainingFileErrors } from "../../base/file-errors.js";
import { ancestorsOf, isFolder, relativePath } from "../../base/paths.js";
import { readText } from "../../base/text/read.js";
import type { Warning } from "../../base/warning.js";
import { formatLike } from "../../formatting/formatters.js";
import type { CommonOptions, PlanningOptions } from "../../install/options.js";
import type { RestoreResult, RewriteResult } from "../../install/results.js";
import type { ErrorCount } from "../../migration/results.js";
import { mayHaveMarks } from "../../program/marks.js";
import { CONFIG_FILE, loadConfig } from "../../project/config/load.js";
import type { Scope } from "../../project/config/schema.js";
import { findProject, refusePlugAndPlay, type Project } from "../../project/discover/project.js";
import { afterEdits, applyEdits, type FileEdit } from "../../store/file-edits.js";
import { countNewErrors } from "../explain/explain.js";
import { restore } from "../restore/restore.js";
import { rewrite } from "../rewrite/rewrite.js";
import { hookFor, hookRemovalFor, type Hook } from "./hook.js";
import { PNPM_REMOVALS, repeatInstallEdits, sideEffectsEdits } from "./pnpm-settings.js";
import { checkEdits, CONFIG_REMOVAL, enumEdits, scopeEdits } from "./settings.js";
import { taskRunnerEdits, taskRunnerRemovals } from "./task-runners.js";
import { WAIT_FOR_REMOVAL, waitForEdits } from "./wait-for.js";

export interface InitResult extends Omit<Hook, "edits"> {
  root: string;
  /** The files that this run changed. */
  changed: string[];
  /** Absent when nothing is installed yet. */
  rewrite?: RewriteResult;
  /** The configuration's. Absent if it names none. */
  scope?: Scope;
  /** Whether this run chose `"enums": "inputs"`, because the project publishes declarations. */
  closesEnumsAtInputs: boolean;
  /** How many errors the rewrite gives the project. Absent when there is no tsconfig that can be compiled. */
  newErrors?: number;
  /** The files that `newErrors` does not vouch for. */
  notCovered: ErrorCount["notCovered"];
}

export interface RemoveResult {
  root: string;
  /** The files that this run changed or deleted. */
  changed: string[];
  restore: RestoreResult;
  /** The sources that still have marks, which `adopt --remove` takes out. */
  markedFiles: string[];
  warnings: Warning[];
}

/** Runs the first rewrite, and makes every later install run one. */
export function init(options: PlanningOptions = {}): Promise<InitResult> {
  return explainingFileErrors(async () => {
    const project = await findProject(options.cwd ?? process.cwd());
    const { root } = project;
    refusePlugAndPlay(root);
    // Bad input is refused before anything is written.
    const { edits, warnings, ...hook } = hookFor(project);
    const loaded = loadConfig(root);
    const { config } = loaded;
    const scope = scopeEdits(root, loaded);
    const enums = enumEdits(project, config);
    const runners = taskRunnerEdits(root, warnings);
    const pnpm = hook.packageManager === "pnpm" ? repeatInstallEdits(root, warnings) : [];

    // What the rewrite depends on comes before it. The hook comes after it: one that fails would fail every install.
    const before = applyFormatted(root, [...(await sideEffectsEdits(root)), ...scope, ...enums], warnings);
    const result = isFolder(`${root}/node_modules`) ? await rewrite(options) : undefined;
    const after = [...edits, ...checkEdits(root, config), ...(await waitForEdits(project)), ...runners, ...pnpm];
    const changed = [...new Set([...applyFormatted(root, after, warnings), ...before])];
    const count = result && (await newErrorsOf(project, options));
    return {
      root,
      ...hook,
      changed,
      // The rewrite ran before a dead path in `waitFor` was corrected.
      rewrite: result && {
        ...result,
        warnings: result.warnings.filter(({ message }) => !message.startsWith('"waitFor"')),
      },
      scope: scope.length > 0 ? "imported" : config.scope,
      closesEnumsAtInputs: enums.length > 0,
      newErrors: count?.errorCount,
      notCovered: count?.notCovered ?? [],
      warnings: [...warnings, ...(count?.warnings ?? [])],
    };
  });
}

/** The configuration file must pass the project's format check. Edits to other files copy the layout around them. */
function applyFormatted(root: string, edits: FileEdit[], warnings: Warning[]): string[] {
  const file = `${root}/${CONFIG_FILE}`;
  const before = readText(file);
  const after = afterEdits(CONFIG_FILE, before, edits);
  if (after === before) return applyEdits(root, edits);
  const formatted = formatLike(root, [{ file, before, after }]);
  warnings.push(...formatted.warnings.filter(({ message }) => !warnings.some((known) => known.message === message)));
  return applyEdits(root, [
    ...edits,
    [CONFIG_FILE, (text) => (text === after ? formatted.files.get(file)!.text : text)],
  ]);
}

async function newErrorsOf({ members }: Project, options: PlanningOptions): Promise<ErrorCount | undefined> {
  const hasTsconfig = (folder: string): boolean => existsSync(`${folder}/tsconfig.json`);
  // Loading the compiler to find that out would take a second.
  if (![...ancestorsOf(path.resolve(options.cwd ?? ".")), ...members].some(hasTsconfig)) return undefined;
  try {
    return await countNewErrors(options);
  } catch (error) {
    // The hook is in place, and `explain` will say what is wrong with the tsconfig.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Takes out what `init` put in, and restores. A configuration that the user has added to stays. */
export function remove(options: CommonOptions = {}): Promise<RemoveResult> {
  return explainingFileErrors(async () => {
    const project = await findProject(options.cwd ?? process.cwd());
    const { root } = project;
    const { edits, warnings } = hookRemovalFor(project);
    // The hook goes first, so that the reinstall which a failed restore asks for does not rewrite again.
    const hooks = applyEdits(root, [...edits, WAIT_FOR_REMOVAL]);
    const restored = await restore(options);
    return {
      root,
      changed: [...hooks, ...applyEdits(root, [...PNPM_REMOVALS, ...taskRunnerRemovals(root), CONFIG_REMOVAL])],
      restore: restored,
      markedFiles: await markedFilesOf(project),
      warnings,
    };
  });
}

async function markedFilesOf(project: Project): Promise<string[]> {
  const { Workspace } = await import("../../project/workspace.js");
  const isMarked = (file: string): boolean => mayHaveMarks(readText(file));
  return new Workspace(project).sources.filter(isMarked).map((file) => relativePath(project.root, file));
}
