import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { compareText } from "../base/paths.js";
import type { Standing } from "../install/standing.js";
import type { ShowPath } from "../program/tsconfig.js";
import type { Comparison } from "./compare/comparison.js";
import type { Failure } from "./compare/compilation.js";
import { planDeclarations, type Declarations, type Edit } from "./compare/declarations.js";
import { Revision, type Change } from "./compare/revision.js";
import { confirmationsOf, type Confirmation } from "./confirm.js";
import { formatLike, formatted } from "./formatters.js";
import { revisionWithout } from "./marks/existing.js";
import { Search, type Marking } from "./marks/search.js";
import { staleAmong } from "./marks/stale.js";
import type { AdoptOptions, AdoptResult, Place } from "./results.js";
import { Session, type Contents } from "./session.js";
import { Settings } from "./settings.js";
import { Tracer } from "./trace/tracer.js";
import { FOR_SETTLING } from "./trace/trials.js";

/** What `adopt` would write, and what it would then report. */
export interface Adoption {
  result: AdoptResult;
  replacements: Replacement[];
  confirmations: Confirmation[];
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
  removed: Contents["marks"];
}

/** Chooses the marks and settings with which the project compiles against the rewritten declarations. It writes nothing. */
export function planAdoption(options: AdoptOptions): Promise<Adoption> {
  return Session.run(options, async (session) => {
    const settings = new Settings(session.standing, session.onDisk);
    let errorCount: number | undefined;
    // A setting can change what verification withdraws elsewhere, so after each the marks are chosen afresh.
    for (;;) {
      const project = session.compare(await planDeclarations(settings.standing(), options));
      const contents = session.contentsOf(project);
      if (options.remove) {
        const revision = new Revision<never>(revisionWithout(project, contents.marks).comparison, []);
        return adoptionOf(session, settings, {
          project,
          contents,
          errorCount: 0,
          removed: contents.marks,
          revision,
          left: [],
        });
      }
      const found = session.newErrorsOf(project);
      errorCount ??= found.length;
      const marking = mark(session, project, contents, found, (edits) => settings.undo(edits));
      if (marking) return adoptionOf(session, settings, { ...marking, project, contents, errorCount });
    }
  });
}

/** Gives `undefined` once `undo` has added a setting. */
function mark(
  session: Session,
  project: Comparison<Declarations>,
  contents: Contents,
  found: Failure[],
  undo: (edits: Edit[]) => boolean,
): (Marking & Pick<Attempt, "removed">) | undefined {
  const removed = staleAmong(contents.judgeable, project);
  const { comparison: base } = revisionWithout(project, removed);
  const errors = removed.length > 0 && found.length > 0 ? base.newErrors() : found;
  if (errors.length === 0) return { revision: new Revision<never>(base, []), left: [], removed };

  const tracer = new Tracer(base, FOR_SETTLING);
  const causesOf = (some: Failure[]): Edit[][] => [...tracer.provenCausesOf(some).values()];
  // To keep a declaration of the standard library would reopen it for all code, so there a mark is narrower.
  const wiring = causesOf(errors.filter((error) => tracer.excuseOf(error) === "wiring"));
  if (undo(wiring.filter((edits) => !edits.some((edit) => edit.isInStandardLibrary)).flat())) return undefined;

  const search = new Search(base, tracer, (done, total) =>
    session.options.onProgress?.({ stage: "propose", done, total }),
  );
  const marking = search.run(errors);
  return undo(causesOf(marking.left).flat()) ? undefined : { ...marking, removed };
}

async function adoptionOf(session: Session, settings: Settings, attempt: Attempt): Promise<Adoption> {
  const { revision, project, contents, errorCount, removed, left } = attempt;
  const { root } = contents.report;
  const edited = await formatted(root, project, revision.comparison);
  const written = revision.comparison.with(edited);
  if (settings.added.length > 0)
    edited.set(settings.file, await formatLike(root, settings.file, project.textOf(settings.file), settings.text));
  const replacements = [...edited]
    .map(([file, after]): Replacement => ({ file, before: project.textOf(file), after }))
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => compareText(a.file, b.file));

  const placesOf = (marks: (Change & { start: number })[], within: Comparison): Place[] =>
    marks
      .toSorted((a, b) => compareText(a.file, b.file) || a.start - b.start)
      .map(({ file, start }) => session.placeAt(file, within.textOf(file), start));
  const stillFailing = left.length > 0 ? written.newErrors({ files: new Set(left.map(({ file }) => file)) }) : [];
  const result: AdoptResult = {
    ...contents.report,
    errorCount,
    marks: {
      count: contents.marks.length - removed.length + revision.changes.length,
      added: placesOf(revision.changes, revision.base),
      removed: placesOf(removed, project),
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
    left: stillFailing.map((error) => session.describe(error, written)),
    confirmedBy: [],
  };
  const confirmations = session.options.remove ? [] : confirmationsOf(revision.comparison);
  return { result, replacements, confirmations, standing: session.standing, show: session.show };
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
