import type { InspectedFile } from "../commit/inspect.js";
import type { OutcomeRecord } from "../commit/manifest.js";
import { relativePath } from "../discover/paths.js";
import { hashOf } from "../text/hash.js";
import type { Job } from "./jobs.js";
import type { PlanningOptions } from "./options.js";
import { planJobs, recordOf } from "./planning.js";
import type { Survey, SurveyedPackage } from "./survey.js";

/** How a package stands after a run. */
export interface Done {
  outcome: OutcomeRecord;
  filesChanged: number;
}

export interface Applied {
  done: Map<Job, Done>;
  filesWritten: number;
}

/** Told of each file that should differ from what is on disk. Without `output`, it should hold its original. */
export type Writer = (surveyed: SurveyedPackage, file: InspectedFile, output?: Buffer) => void;

/** Plans, then passes what differs to `write`. One package's text is in memory at a time. */
export async function applyPlan(
  survey: Survey,
  jobs: Job[],
  options: PlanningOptions,
  write?: Writer,
): Promise<Applied> {
  const { root } = survey.project;
  const planned = await planJobs(survey, jobs, options);
  const applied: Applied = { done: new Map(), filesWritten: 0 };
  const bringUpToDate = (surveyed: SurveyedPackage, outputs: Map<string, Buffer | undefined>): void => {
    for (const file of surveyed.files) {
      const output = outputs.get(file.path);
      if ((output && hashOf(output)) === file.output) continue;
      write?.(surveyed, file, output);
      applied.filesWritten += 1;
    }
  };

  jobs.forEach((job, index) => {
    options.onProgress?.({ stage: "write", done: index, total: jobs.length });
    const plan = planned.get(job);
    if (job.obstacle) return;
    if (!plan) return bringUpToDate(job, new Map());
    const earlier = recorded(job);
    if (earlier?.outcome.fingerprint === plan.fingerprint && isAsRecorded(job))
      return void applied.done.set(job, earlier);

    const outcome = plan.render();
    bringUpToDate(job, new Map(outcome.files.map(({ path, output }) => [path, output])));
    const filesChanged = outcome.files.filter(({ output }) => output).length;
    applied.done.set(job, { outcome: recordOf(root, plan.fingerprint, outcome), filesChanged });
  });
  for (const surveyed of survey.unused) bringUpToDate(surveyed, new Map());
  return applied;
}

/** The result of a run that has nothing to do. */
export function asLastLeft(jobs: Job[]): Applied {
  const entries = jobs.flatMap((job): [Job, Done][] => {
    const done = recorded(job);
    return done ? [[job, done]] : [];
  });
  return { done: new Map(entries), filesWritten: 0 };
}

function recorded({ record, files }: Job): Done | undefined {
  return record?.outcome && { outcome: record.outcome, filesChanged: files.filter(({ output }) => output).length };
}

function isAsRecorded({ found, files, record }: Job): boolean {
  return files.every(({ path, hash, output }) => {
    const known = record?.files[relativePath(found.root, path)];
    return known?.[0] === hash && known[2] === output;
  });
}
