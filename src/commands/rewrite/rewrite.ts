import { PROFILES } from "../../../transforms/catalogue.js";
import { UserError } from "../../base/errors.js";
import { explainingFileErrors } from "../../base/file-errors.js";
import { choose } from "../../base/validate.js";
import type { Warning } from "../../base/warning.js";
import type { Intent } from "../../install/intent.js";
import type { RewriteOptions } from "../../install/options.js";
import { otherInstalls } from "../../install/other-installs.js";
import { checkReceipt, readReceipt } from "../../install/receipt.js";
import type { RewriteResult } from "../../install/results.js";
import { deadPathNotice, waitForProject } from "../../install/waiting.js";
import { loadConfig } from "../../project/config/load.js";
import { findProject, type Project } from "../../project/discover/project.js";
import { resolveRequest } from "../../project/discover/targets.js";
import { findLaxOptions, findOldCompilers } from "../../project/compiler-warnings.js";
import { wantsReplacements } from "../../standard-library/wanted.js";

/** Rewrites declaration files so that `restore` can undo it. Bad input and failed writes reject with a `UserError`. */
export function rewrite(options: RewriteOptions = {}): Promise<RewriteResult> {
  return explainingFileErrors(async () => {
    const { cwd = process.cwd(), paths = [], profile } = options;
    if (profile !== undefined && !PROFILES.includes(profile)) {
      throw new UserError(`There is no profile "${profile}".`, choose(profile, PROFILES));
    }
    const { project, targets, warnings } = await resolveRequest(cwd, paths);
    const { config } = loadConfig(project.root);
    const result = await carryOut(project, { targets, config, profile }, { ...options, cwd });
    const elsewhere =
      paths.length > 0 ? [] : otherInstalls(project, config, () => readReceipt(project.root)?.imported ?? []);
    const open = elsewhere.map((message): Warning => ({ code: "outside-project", message }));
    const dead = (await deadPathNotice(project)).map((message): Warning => ({ code: "unused-config", message }));
    const ofSetUp = [...dead, ...findLaxOptions(project), ...findOldCompilers(project)];
    return { ...result, warnings: [...warnings, ...result.warnings, ...open, ...ofSetUp] };
  });
}

/** For an install hook: what it should say, if it must leave the originals for now. */
export function whyHookWaits(): Promise<string | undefined> {
  return explainingFileErrors(async () => waitForProject(await findProject(process.cwd())));
}

async function carryOut(
  project: Project,
  intent: Intent,
  options: RewriteOptions & { cwd: string },
): Promise<RewriteResult> {
  const { out } = options;
  if (out !== undefined) return (await import("./copy.js")).rewriteToCopy(project, intent, { ...options, out });
  const { result, discovery } = checkReceipt(project, intent);
  const rewritten =
    result ?? (await (await import("./in-place.js")).rewriteInPlace(project, intent, options, discovery));
  if (options.dryRun || !wantsReplacements(project.root)) return rewritten;

  const { refreshReplacements } = await import("../../standard-library/replacements.js");
  const { filesWritten, warnings } = await refreshReplacements(project, intent.config, options);
  return {
    ...rewritten,
    filesWritten: rewritten.filesWritten + filesWritten,
    warnings: [...rewritten.warnings, ...warnings],
  };
}
