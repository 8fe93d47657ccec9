import { explainingFileErrors } from "../../base/file-errors.js";
import type { AdoptOptions, AdoptResult } from "../../migration/results.js";
import { rewrite } from "../rewrite/rewrite.js";

/** Makes a project compile against the rewritten declarations, by marking the places that trust an unchecked value. */
export function adopt(options: AdoptOptions = {}): Promise<AdoptResult> {
  return explainingFileErrors(async () => {
    // These load the compiler, which a caller of the API that only rewrites should not wait for.
    const { proposeMarks } = await import("../../migration/adopt-project.js");
    const { editSources } = await import("../../migration/pipeline/edit-sources.js");
    const { cache, onProgress } = options;
    return editSources(options, proposeMarks, ({ inventory: { project, manifest } }) =>
      rewrite({ cwd: project.root, profile: manifest?.profile, cache, onProgress }),
    );
  });
}
