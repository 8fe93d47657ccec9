import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { explainingFileErrors } from "../../base/file-errors.js";
import { compareText } from "../../base/paths.js";
import type { Comparison } from "../explain/compile/comparison.js";
import { planDeclarations, type Declarations, type Edit } from "../explain/compile/declarations.js";
import { Revision, type Change } from "../explain/compile/revision.js";
import { staleAmong } from "../explain/marks/stale.js";
import type { Place } from "../explain/results.js";
import { Session, type Contents } from "../explain/session.js";
import { Tracer } from "../explain/trace/tracer.js";
import { rewrite } from "../rewrite/rewrite.js";
import type { AdoptOptions, AdoptResult } from "./results.js";
import { Search, type Marking } from "./search.js";
import { Settings } from "./settings.js";
import { requireCommitted, writeAll, type Replacement } from "./write.js";

/** The marks for a project under one configuration. */
interface Attempt extends Marking {
  /** The sources as they are on disk. */
  project: Comparison<Declarations>;
  contents: Contents;
  errorCount: number;
  stale: Contents["marks"];
  /** The edits behind the errors that are left. */
  causesLeft: Edit[];
}

/** Makes a project compile against the rewritten declarations, by marking the places that trust an unchecked value. */
export function adopt(options: AdoptOptions = {}): Promise<AdoptResult> {
  return explainingFileErrors(async () => {
    const session = await Session.open(options);
    const settings = new Settings(session.standing, session.onDisk);
    const attempt = async (): Promise<Attempt> =>
      mark(session, session.compare(await planDeclarations(settings.standing(), options)));

    let outcome = await attempt();
    const { errorCount } = outcome;
    // A setting can change what verification withdraws elsewhere, so the marks are chosen afresh.
    while (settings.undo(outcome.causesLeft)) outcome = await attempt();

    const { revision, project, contents, stale, left } = outcome;
    const replacements: Replacement[] = [...revision.comparison.edited, [settings.file, settings.text] as const]
      .map(([file, after]) => ({ file, before: project.textOf(file), after }))
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => compareText(a.file, b.file));
    if (!options.dryRun) await write(replacements, settings, session, options);

    const placesOf = (marks: (Change & { start: number })[], within: Comparison): Place[] =>
      marks
        .toSorted((a, b) => compareText(a.file, b.file) || a.start - b.start)
        .map(({ file, start }) => session.placeAt(file, within.textOf(file), start));
    return {
      ...contents.report,
      errorCount,
      marks: {
        count: contents.marks.length - stale.length + revision.changes.length,
        added: placesOf(revision.changes, revision.base),
        removed: placesOf(stale, project),
      },
      settings: settings.added,
      files: replacements.map((each) => ({
        file: session.show(each.file),
        patch: patchOf(session.show(each.file), each),
      })),
      left: left.map((error) => session.describe(error, revision.base)),
    };
  });
}

function mark(session: Session, project: Comparison<Declarations>): Attempt {
  const contents = session.contentsOf(project);
  const found = session.newErrorsOf(project);
  const stale = staleAmong(contents.judgeable, project);
  const { comparison: base } = new Revision(project, stale);
  const errors = stale.length > 0 && found.length > 0 ? base.newErrors() : found;
  const tracer = new Tracer(base);
  const search = new Search(base, tracer, (done, total) =>
    session.options.onProgress?.({ stage: "propose", done, total }),
  );
  const marking = errors.length > 0 ? search.run(errors) : { revision: new Revision<never>(base, []), left: [] };
  const causesLeft = marking.left.flatMap((error) => tracer.provenCauseOf(error));
  return { ...marking, project, contents, errorCount: found.length, stale, causesLeft };
}

async function write(
  replacements: Replacement[],
  settings: Settings,
  session: Session,
  options: AdoptOptions,
): Promise<void> {
  if (!options.force)
    requireCommitted(
      replacements.map(({ file }) => file),
      session.show,
    );
  options.onProgress?.({ stage: "write", done: 0, total: 1 });
  writeAll(replacements, session.show);
  // An install that is rewritten must follow the new settings before the project compiles.
  const { jobs, inventory } = session.standing;
  const isRewritten = jobs.some(({ files }) => files.some(({ condition }) => condition === "rewritten"));
  if (settings.added.length === 0 || !isRewritten) return;
  const { cache, onProgress } = options;
  await rewrite({ cwd: inventory.project.root, profile: inventory.manifest?.profile, cache, onProgress });
}

function patchOf(name: string, { before, after }: Replacement): string {
  const format = { context: 2, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(
    before === "" ? "/dev/null" : `a/${name}`,
    `b/${name}`,
    before,
    after,
    undefined,
    undefined,
    format,
  );
}
