import { UserError } from "../../base/errors.js";
import { explainingFileErrors } from "../../base/file-errors.js";
import type { Adoption } from "../../migration/adopt-project.js";
import type { AdoptOptions, AdoptResult } from "../../migration/results.js";
import { applyEdits, type FileEdit } from "../../store/file-edits.js";
import { rewrite } from "../rewrite/rewrite.js";
import { requireCommitted } from "./committed.js";

/** Makes a project compile against the rewritten declarations, by marking the places that trust an unchecked value. */
export function adopt(options: AdoptOptions = {}): Promise<AdoptResult> {
  return explainingFileErrors(async () => {
    // This loads the compiler, which a caller of the API that only rewrites should not wait for.
    const { planAdoption } = await import("../../migration/adopt-project.js");
    const adoption = await planAdoption(options);
    const { result, confirmations, standing, show } = adoption;
    if (options.dryRun) return result;
    write(adoption, options);

    if (options.remove) return result;

    // The marks fit the declarations as a rewrite would leave them now, under the new settings.
    const isRewritten = standing.jobs.some(({ files }) => files.some(({ condition }) => condition === "rewritten"));
    const { cache, onProgress } = options;
    if (isRewritten && result.settings.length + standing.changes.length > 0)
      await rewrite({ cwd: result.root, profile: standing.inventory.manifest?.profile, cache, onProgress });

    onProgress?.({ stage: "verify", done: 0, total: 1 });
    const { confirm } = await import("../../migration/confirm.js");
    return confirm(result, confirmations, show, isRewritten ? undefined : "the packages are not rewritten yet");
  });
}

function write({ replacements, result, show }: Adoption, options: AdoptOptions): void {
  const { force, onProgress } = options;
  const files = replacements.map(({ file }) => file);
  if (!force) requireCommitted(files, show);
  onProgress?.({ stage: "write", done: 0, total: 1 });
  const edits = replacements.map(({ file, before, after }): FileEdit => [
    file,
    (text) => {
      if (text === before) return after;
      throw new UserError(`${show(file)} changed during the run, so nothing was written.`, "Run again.");
    },
  ]);
  applyEdits(result.root, edits);
}
