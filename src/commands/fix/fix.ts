import { explainingFileErrors } from "../../base/file-errors.js";
import type { FixOptions, FixResult } from "../../migration/results.js";
import { rewrite } from "../rewrite/rewrite.js";

/** Turns claims, marks and unchecked reads into checks at run time, in the schema library that the project has. */
export function fix(options: FixOptions = {}): Promise<FixResult> {
  return explainingFileErrors(async () => {
    // These load the compiler, which a caller of the API that only rewrites should not wait for.
    const { proposeChecks } = await import("../../migration/fix/fix-project.js");
    const { editSources } = await import("../../migration/pipeline/edit-sources.js");
    const { cache, onProgress } = options;
    const {
      left: errors,
      details,
      ...result
    } = await editSources(
      options,
      async (session) => {
        const proposal = await proposeChecks(session, options);
        return { ...proposal, detailsOf: (isWritten) => ({ details: proposal.detailsOf(isWritten) }) };
      },
      ({ inventory: { project, manifest } }) =>
        rewrite({ cwd: project.root, profile: manifest?.profile, cache, onProgress }),
    );
    return { ...result, ...details, errors };
  });
}
