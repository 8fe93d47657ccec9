import { memoize } from "../../base/collections.js";
import { decode } from "../../base/text/encoding.js";
import type { FileOutcome, PatchedSite } from "../../engine/model/contract.js";
import { readOriginal } from "../../engine/model/input-files.js";
import type { Job } from "../../install/jobs.js";
import type { PlanningOptions } from "../../install/options.js";
import { planJobs } from "../../install/planning.js";
import type { Standing } from "../../install/standing.js";

/** A file's text, or `undefined` for what is on disk. */
export type Texts = (file: string) => string | undefined;

/** The installed declarations in both forms, whichever of them is on disk. */
export interface Versions {
  original: Texts;
  rewritten: Texts;
}

/** A closed site, and where it is. */
export interface Edit extends PatchedSite {
  file: string;
  package: string;
  version: string;
  isInStandardLibrary: boolean;
}

/** Equal for the edits that one transform made to one declaration. */
export function causeKeyOf(edit: Edit): string {
  return `${edit.package}@${edit.version} ${edit.name} ${edit.transform}`;
}

export interface Declarations extends Versions {
  editsIn: (file: string) => Edit[];
}

/** The versions of an install that is up to date, which takes no planning. */
export function installedVersions({ jobs }: Standing): Versions {
  const rewritten = jobs.flatMap(({ files }) => files.filter(({ condition }) => condition === "rewritten"));
  const byPath = new Map(rewritten.map((file) => [file.path, file]));
  return {
    original: memoize((path) => byPath.get(path) && readOriginal(byPath.get(path)!).text),
    rewritten: () => undefined,
  };
}

/** What a rewrite would give now. A package is rendered when one of its files is first asked for. */
export async function planDeclarations(standing: Standing, options: PlanningOptions): Promise<Declarations> {
  const installed = installedVersions(standing);
  const planned = await planJobs(standing.inventory, standing.jobs, options);
  const jobOf = new Map(standing.jobs.flatMap((job) => job.files.map(({ path }) => [path, job] as const)));
  const outcomesOf = memoize(
    (job: Job | undefined) => new Map((job && planned.get(job))?.render().files.map((file) => [file.path, file])),
  );
  const outcomeOf = (file: string): FileOutcome | undefined => outcomesOf(jobOf.get(file)).get(file);
  return {
    ...installed,
    rewritten: memoize((file) => {
      if (standing.changes.length === 0 || jobOf.get(file)?.obstacle) return undefined;
      const output = outcomeOf(file)?.output;
      return output ? decode(output).text : installed.original(file);
    }),
    editsIn: memoize((file) => {
      const { name = "", version = "", kind } = jobOf.get(file)?.found ?? {};
      return (outcomeOf(file)?.patched?.() ?? []).map((site) => ({
        ...site,
        file,
        package: name,
        version,
        isInStandardLibrary: kind === "standard-library",
      }));
    }),
  };
}
