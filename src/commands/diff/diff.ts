import { REASONS } from "../../../transforms/catalogue.js";
import { UserError } from "../../base/errors.js";
import { explainingFileErrors } from "../../base/file-errors.js";
import { relativePath } from "../../base/paths.js";
import { closestTo } from "../../base/suggest.js";
import { decode } from "../../base/text/encoding.js";
import type { FileOutcome, InputFile, KeptSite, Site } from "../../engine/model/contract.js";
import { readOriginal } from "../../engine/model/input-files.js";
import { applyPlan, asLastLeft } from "../../install/apply.js";
import type { Job } from "../../install/jobs.js";
import { notesOn } from "../../install/notes.js";
import type { PlanningOptions } from "../../install/options.js";
import { planJobs, recordOf } from "../../install/planning.js";
import type { Note, PackageSummary } from "../../install/results.js";
import { standingOf } from "../../install/standing.js";
import { summaryOf } from "../../install/summary.js";
import { typesPackageOf } from "../../project/config/hints.js";
import type { Config } from "../../project/config/schema.js";
import { matches } from "../../project/config/settings.js";

export interface FileDiff {
  file: string;
  /** A unified diff from the original to the rewrite. Empty when nothing changes. */
  patch: string;
  closed: Site[];
  kept: (KeptSite & { explanation: string })[];
  skipped?: string;
}

export interface DiffResult {
  root: string;
  /** False when the files on disk may differ from what is shown, which is always what a rewrite gives now. */
  upToDate: boolean;
  /** `diffs` is there when a package was asked for, and lists its files that have a hole or were skipped. */
  packages: (PackageSummary & { diffs?: FileDiff[] })[];
  notes: Note[];
}

const LEFT_ALONE = {
  excluded: "the configuration excludes it",
  importable: "the project cannot import it",
  imported: "the project does not import it",
  tool: "soundly-typed runs on it",
  "edited-file": "one of its files was edited after an earlier rewrite",
  "original-lost": "the original of one of its files is lost",
  bundled: "it is published with the project",
  "side-effects-cache": "pnpm would share the rewritten files with other projects",
  "outside-project": "it is installed outside the project",
};

export function diff(name: string | undefined, options: PlanningOptions = {}): Promise<DiffResult> {
  return explainingFileErrors(async () => {
    const { inventory, config, jobs, changes } = await standingOf(options.cwd ?? process.cwd());
    const { root } = inventory.project;
    const upToDate = changes.length === 0;

    if (name === undefined) {
      const { done } = upToDate ? asLastLeft(jobs) : await applyPlan(inventory, jobs, options);
      return {
        root,
        upToDate,
        packages: [...done].map(([job, result]) => summaryOf(job, result)),
        notes: notesOn(inventory, jobs),
      };
    }

    const chosen = choosePackages(name, jobs, config);
    const packages: DiffResult["packages"] = [];
    for (const [job, plan] of await planJobs(inventory, jobs, options)) {
      if (!chosen.includes(job)) continue;
      const outcome = plan.render();
      const inputs = new Map(job.files.map((input) => [input.path, input]));
      const diffs: FileDiff[] = [];
      for (const file of outcome.files) {
        if (file.skipped ?? file.closed.length + file.kept.length > 0) {
          diffs.push(await diffOf(relativePath(root, file.path), inputs.get(file.path)!, file));
        }
      }
      const filesChanged = outcome.files.filter(({ output }) => output).length;
      packages.push({ ...summaryOf(job, { outcome: recordOf(root, plan.fingerprint, outcome), filesChanged }), diffs });
    }
    return { root, upToDate, packages, notes: notesOn(inventory, chosen) };
  });
}

/** Every installed copy that goes by the name, or failing that, its `@types` package. */
function choosePackages(name: string, jobs: Job[], { scope = "importable" }: Config): Job[] {
  const libraries = jobs.filter(({ found }) => found.kind !== "project");
  const named = (pattern: string): Job[] =>
    libraries.filter(({ found, key }) => key === pattern || matches(pattern, found));
  const candidates = [named(name), named(typesPackageOf(name))].find((list) => list.length > 0);
  if (!candidates) {
    const closest = closestTo(
      name,
      libraries.map(({ found }) => found.name),
    );
    const nextStep = closest ? `Did you mean "${closest}"?` : "`soundly-typed diff` lists them.";
    throw new UserError(`No installed package with declarations is named "${name}".`, nextStep);
  }
  const chosen = candidates.filter(({ settings }) => settings);
  if (chosen.length > 0) return chosen;
  const [first] = candidates;
  const unread = first?.coverage?.covered.size === 0 ? scope : "excluded";
  const cause = LEFT_ALONE[first?.obstacle ?? first?.heldBack ?? (first?.found.origin === "tool" ? "tool" : unread)];
  throw new UserError(`${name} is not rewritten: ${cause}.`, "`soundly-typed diff` lists the packages that are.");
}

async function diffOf(
  file: string,
  input: InputFile,
  { output, closed, kept, skipped }: FileOutcome,
): Promise<FileDiff> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const format = { context: 2, headerOptions: FILE_HEADERS_ONLY };
  const patch = output
    ? createTwoFilesPatch(
        `a/${file}`,
        `b/${file}`,
        readOriginal(input).text,
        decode(output).text,
        undefined,
        undefined,
        format,
      )
    : "";
  const explained = kept.map((site) => ({ ...site, explanation: REASONS[site.reason] }));
  return { file, patch, closed, kept: explained, ...(skipped !== undefined && { skipped }) };
}
