import { explainingFileErrors } from "../../base/file-errors.js";
import { isFolder } from "../../base/paths.js";
import type { Warning } from "../../base/warning.js";
import type { CommonOptions, PlanningOptions } from "../../install/options.js";
import type { RestoreResult, RewriteResult } from "../../install/results.js";
import { loadConfig } from "../../project/config/load.js";
import { findProject, refusePlugAndPlay } from "../../project/discover/project.js";
import { restore } from "../restore/restore.js";
import { rewrite } from "../rewrite/rewrite.js";
import { applyEdits } from "./file-edits.js";
import { hookFor, hookRemovalFor, type Hook } from "./hook.js";
import { SIDE_EFFECTS_REMOVAL, sideEffectsEdits } from "./pnpm-setting.js";

export interface InitResult extends Omit<Hook, "edits"> {
  root: string;
  /** The files that this run changed. */
  changed: string[];
  /** Absent when nothing is installed yet. */
  rewrite?: RewriteResult;
}

export interface RemoveResult {
  root: string;
  /** The files that this run changed or deleted. */
  changed: string[];
  restore: RestoreResult;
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
    loadConfig(root);

    // What the rewrite depends on comes before it. The hook comes after it: one that fails would fail every install.
    const settings = applyEdits(root, await sideEffectsEdits(root));
    const result = isFolder(`${root}/node_modules`) ? await rewrite(options) : undefined;
    return { root, ...hook, changed: [...applyEdits(root, edits), ...settings], rewrite: result, warnings };
  });
}

/** Takes out what `init` put in, and restores. The configuration is the user's, and stays. */
export function remove(options: CommonOptions = {}): Promise<RemoveResult> {
  return explainingFileErrors(async () => {
    const project = await findProject(options.cwd ?? process.cwd());
    const { root } = project;
    const { edits, warnings } = hookRemovalFor(project);
    // The hook goes first, so that the reinstall which a failed restore asks for does not rewrite again.
    const hooks = applyEdits(root, edits);
    const restored = await restore(options);
    return { root, changed: [...hooks, ...applyEdits(root, SIDE_EFFECTS_REMOVAL)], restore: restored, warnings };
  });
}
