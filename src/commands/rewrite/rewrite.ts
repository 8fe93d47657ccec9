import { PROFILES } from "../../../transforms/catalogue.js";
import { UserError } from "../../base/errors.js";
import { explainingFileErrors } from "../../base/file-errors.js";
import { choose } from "../../base/validate.js";
import type { Intent } from "../../install/intent.js";
import type { RewriteOptions } from "../../install/options.js";
import { checkReceipt } from "../../install/receipt.js";
import type { RewriteResult } from "../../install/results.js";
import { loadConfig } from "../../project/config/load.js";
import type { Project } from "../../project/discover/project.js";
import { resolveRequest } from "../../project/discover/targets.js";
import { findLaxOptions } from "../../project/lax-options.js";
import { wantsReplacements } from "../../standard-library/wanted.js";

/** Rewrites declaration files so that `restore` can undo it. Bad input and failed writes reject with a `UserError`. */
export function rewrite(options: RewriteOptions = {}): Promise<RewriteResult> {
  return explainingFileErrors(async () => {
    const { cwd = process.cwd(), paths = [], profile } = options;
    if (profile !== undefined && !PROFILES.includes(profile)) {
      throw new UserError(`There is no profile "${profile}".`, choose(profile, PROFILES));
    }
    const { project, targets, warnings } = await resolveRequest(cwd, paths);
    const result = await carryOut(
      project,
      { targets, config: loadConfig(project.root).config, profile },
      { ...options, cwd },
    );
    return { ...result, warnings: [...warnings, ...result.warnings, ...findLaxOptions(project)] };
  });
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
