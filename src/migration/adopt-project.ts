import { compareText } from "../base/paths.js";
import type { Comparison } from "./compare/comparison.js";
import type { Failure } from "./compare/compilation.js";
import { planDeclarations, type Declarations, type Edit } from "./compare/declarations.js";
import { Revision, type Change } from "./compare/revision.js";
import { revisionWithout } from "./marks/existing.js";
import { Search, type Marking } from "./marks/search.js";
import { staleAmong } from "./marks/stale.js";
import type { Proposal } from "./pipeline/prepare.js";
import type { AdoptResult, EditResult, Place } from "./results.js";
import type { Contents, Session } from "./session.js";
import { Settings } from "./settings.js";
import { Tracer } from "./trace/tracer.js";
import { FOR_SETTLING } from "./trace/trials.js";

type Details = Omit<AdoptResult, keyof EditResult>;

/** The marks for a project under one configuration. */
interface Attempt extends Marking {
  /** The sources as they are on disk. */
  project: Comparison<Declarations>;
  contents: Contents;
  errorCount: number;
  removed: Contents["marks"];
}

/** Chooses the marks and settings with which the project compiles against the rewritten declarations. It writes nothing. */
export async function proposeMarks(session: Session): Promise<Proposal<Details>> {
  const settings = new Settings(session.standing, session.onDisk);
  let errorCount: number | undefined;
  // A setting can change what verification withdraws elsewhere, so after each the marks are chosen afresh.
  for (;;) {
    const project = session.compare(await planDeclarations(settings.standing(), session.options));
    const contents = session.contentsOf(project);
    if (session.options.remove) {
      const revision = new Revision<never>(revisionWithout(project, contents.marks).comparison, []);
      const attempt = { project, contents, errorCount: 0, removed: contents.marks, revision, left: [] };
      return { ...proposalOf(session, settings, attempt), failing: undefined };
    }
    const found = session.newErrorsOf(project);
    errorCount ??= found.length;
    const marking = mark(session, project, contents, found, (edits) => settings.undo(edits));
    if (marking) return proposalOf(session, settings, { ...marking, project, contents, errorCount });
  }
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
  // To keep a declaration of the standard library would reopen it for all code, which is worse than one error.
  const causesOf = (some: Failure[]): Edit[] =>
    [...tracer.provenCausesOf(some).values()].filter((edits) => !edits.some((edit) => edit.isInStandardLibrary)).flat();
  if (undo(causesOf(errors.filter((error) => tracer.excuseOf(error) === "wiring")))) return undefined;

  const search = new Search(base, tracer, (done, total) =>
    session.options.onProgress?.({ stage: "propose", done, total }),
  );
  const marking = search.run(errors);
  return undo(causesOf(marking.left)) ? undefined : { ...marking, removed };
}

function proposalOf(session: Session, settings: Settings, attempt: Attempt): Proposal<Details> {
  const { revision, project, contents, errorCount, left } = attempt;
  const detailsOf = (isWritten: (file: string) => boolean): Details => {
    const placesOf = (marks: (Change & { start: number })[], within: Comparison): Place[] =>
      marks
        .filter(({ file }) => isWritten(file))
        .sort((a, b) => compareText(a.file, b.file) || a.start - b.start)
        .map(({ file, start }) => session.placeAt(file, within.textOf(file), start));
    const [added, removed] = [placesOf(revision.changes, revision.base), placesOf(attempt.removed, project)];
    return {
      errorCount,
      marks: { count: contents.marks.length - removed.length + added.length, added, removed },
      settings: settings.added.map(({ package: name, declaration, setting }) => ({
        package: name,
        declaration,
        setting,
      })),
    };
  };
  const { file, added } = settings;
  return {
    project,
    revised: revision.comparison,
    failing: left.map((error) => error.file),
    others: added.length > 0 ? [{ file, before: project.textOf(file), after: settings.text }] : [],
    report: contents.report,
    detailsOf,
  };
}
