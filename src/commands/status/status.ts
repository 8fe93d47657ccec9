import { explainingFileErrors } from "../../base/file-errors.js";
import { applyPlan, asLastLeft } from "../../install/apply.js";
import { notesOn } from "../../install/notes.js";
import { obstaclesTo } from "../../install/obstacles.js";
import type { PlanningOptions } from "../../install/options.js";
import { importedNames, otherInstalls } from "../../install/other-installs.js";
import type { Problem, StatusResult } from "../../install/results.js";
import { standingOf } from "../../install/standing.js";
import { givenUp, summaryOf, configHints } from "../../install/summary.js";
import { deadPathNotice, whyHookWaited } from "../../install/waiting.js";
import { replacementProblems } from "../../standard-library/replacements.js";
import { wantsReplacements } from "../../standard-library/wanted.js";

/** Says whether everything is as a fresh `rewrite` would leave it, and if not, why. It leaves the project alone. */
export function status(options: PlanningOptions = {}): Promise<StatusResult> {
  return explainingFileErrors(async () => {
    const { inventory, config, jobs, changes } = await standingOf(options.cwd ?? process.cwd());
    const { root } = inventory.project;
    const obstacles = obstaclesTo(root, jobs).map(({ code, message }): Problem => ({ cause: code, message }));

    let problems: Problem[] = changes;
    // Most edits to a file with an augmentation, builds that copy one, and new imports leave the rewrite as it is.
    const mayBeHarmless = ({ cause }: Problem): boolean =>
      cause === "augmentation-changed" || cause === "imports-changed";
    if (problems.length > 0 && problems.every(mayBeHarmless)) {
      if ((await applyPlan(inventory, jobs, options)).filesWritten === 0) problems = [];
    }
    const waited = problems.length > 0 && whyHookWaited(root);
    if (waited) problems = [{ cause: "not-rewritten", message: waited }];
    const elsewhere = otherInstalls(inventory.project, config, () => importedNames(root, inventory.discovery.sources));
    problems = [
      ...problems,
      ...obstacles,
      ...(await deadPathNotice(inventory.project)).map((message): Problem => ({ cause: "dead-path", message })),
      ...elsewhere.map((message): Problem => ({ cause: "outside-project", message })),
    ];
    if (wantsReplacements(root)) problems.push(...replacementProblems(inventory, config));
    const lastRun = asLastLeft(jobs);
    const warnings = changes.length === 0 ? configHints(config, jobs, lastRun) : [];
    for (const summary of [...lastRun.done].map(([job, done]) => summaryOf(job, done))) {
      const warning = givenUp(summary);
      if (!warning) continue;
      if (summary.kind === "library") warnings.push(warning);
      else problems.push({ cause: "standard-library-withdrawn", package: summary.name, message: warning.message });
    }
    return { root, upToDate: problems.length === 0, problems, warnings, notes: notesOn(inventory, jobs) };
  });
}
