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
    if (!options.dryRun) await write(adoption, options);
    return adoption.result;
  });
}

async function write({ replacements, result, standing, show }: Adoption, options: AdoptOptions): Promise<void> {
  const { force, cache, onProgress } = options;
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

  // Rewritten packages must follow the new settings before the project compiles.
  const isRewritten = standing.jobs.some(({ files }) => files.some(({ condition }) => condition === "rewritten"));
  if (result.settings.length === 0 || !isRewritten) return;
  await rewrite({ cwd: result.root, profile: standing.inventory.manifest?.profile, cache, onProgress });
}
