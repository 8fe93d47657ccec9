import { relativePath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { InspectedFile } from "../store/inspect.js";
import type { OutcomeRecord } from "../store/manifest.js";
import type { InspectedPackage, Inventory } from "./inventory.js";
import type { Job } from "./jobs.js";
import type { PlanningOptions } from "./options.js";
import { planJobs, recordOf } from "./planning.js";

/** What a run did to one package. */
export interface Done {
  outcome: OutcomeRecord;
  filesChanged: number;
}

export interface Applied {
  done: Map<Job, Done>;
  filesWritten: number;
}

/** Told of each file that should differ from what is on disk. Without `output`, it should hold its original. */
export type Writer = (inspected: InspectedPackage, file: InspectedFile, output?: Buffer) => void;

/** Plans, then passes what differs to `write`. One package's text is in memory at a time. */
export async function applyPlan(
  inventory: Inventory,
  jobs: Job[],
  options: PlanningOptions,
  write?: Writer,
): Promise<Applied> {
  const { root } = inventory.project;
  const planned = await planJobs(inventory, jobs, options);
  const applied: Applied = { done: new Map(), filesWritten: 0 };
  const bringUpToDate = (inspected: InspectedPackage, outputs: Map<string, Buffer | undefined>): void => {
    for (const file of inspected.files) {
      const output = outputs.get(file.path);
      if ((output && hashOf(output)) === file.output) continue;
      write?.(inspected, file, output);
      applied.filesWritten += 1;
    }
  };

  jobs.forEach((job, index) => {
    options.onProgress?.({ stage: "write", done: index, total: jobs.length });
    const plan = planned.get(job);
    if (job.obstacle) return;
    if (!plan) return bringUpToDate(job, new Map());
    const earlier = recorded(job);
    if (earlier?.outcome.fingerprint === plan.fingerprint && earlier.outcome.keptAny && isAsRecorded(job))
      return void applied.done.set(job, earlier);

    const outcome = plan.render();
    bringUpToDate(job, new Map(outcome.files.map(({ path, output }) => [path, output])));
    const filesChanged = outcome.files.filter(({ output }) => output).length;
    applied.done.set(job, { outcome: recordOf(root, plan.fingerprint, outcome), filesChanged });
  });
  for (const inspected of inventory.unused) bringUpToDate(inspected, new Map());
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
