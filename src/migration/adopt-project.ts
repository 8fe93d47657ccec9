import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { compareText } from "../base/paths.js";
import type { Standing } from "../install/standing.js";
import type { ShowPath } from "../program/tsconfig.js";
import type { Comparison } from "./compare/comparison.js";
import { planDeclarations, type Declarations, type Edit } from "./compare/declarations.js";
import { Revision, type Change } from "./compare/revision.js";
import { Search, type Marking } from "./marks/search.js";
import { staleAmong } from "./marks/stale.js";
import type { AdoptOptions, AdoptResult, Place } from "./results.js";
import { Session, type Contents } from "./session.js";
import { Settings } from "./settings.js";
import { Tracer } from "./trace/tracer.js";

/** What `adopt` would write, and what it would then report. */
export interface Adoption {
  result: AdoptResult;
  replacements: Replacement[];
  standing: Standing;
  show: ShowPath;
}

interface Replacement {
  file: string;
  /** Empty for a new file. */
  before: string;
  after: string;
}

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

/** Chooses the marks and settings with which the project compiles against the rewritten declarations. It writes nothing. */
export async function planAdoption(options: AdoptOptions): Promise<Adoption> {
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

  const placesOf = (marks: (Change & { start: number })[], within: Comparison): Place[] =>
    marks
      .toSorted((a, b) => compareText(a.file, b.file) || a.start - b.start)
      .map(({ file, start }) => session.placeAt(file, within.textOf(file), start));
  const result: AdoptResult = {
    ...contents.report,
    errorCount,
    marks: {
      count: contents.marks.length - stale.length + revision.changes.length,
      added: placesOf(revision.changes, revision.base),
      removed: placesOf(stale, project),
    },
    settings: settings.added.map(({ package: name, declaration, setting }) => ({
      package: name,
      declaration,
      setting,
    })),
    files: replacements.map((each) => ({
      file: session.show(each.file),
      patch: patchOf(session.show(each.file), each),
    })),
    left: left.map((error) => session.describe(error, revision.base)),
  };
  return { result, replacements, standing: session.standing, show: session.show };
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
