import { trace } from "../../engine/model/trace.js";
import type { Comparison } from "../compare/comparison.js";
import { keyOf, type Failure } from "../compare/compilation.js";
import type { Declarations } from "../compare/declarations.js";
import type { Revision } from "../compare/revision.js";
import type { Tracer } from "../trace/tracer.js";
import { attemptsAt, markerFor } from "./attempts.js";
import { revisionWith, type Mark } from "./forms.js";
import { fitsMarkup, harmfulMarks, likeliestCulprit, marksFailingElsewhere } from "./harm.js";
import { spellingsIn, type SpellingAt } from "./spelling.js";
import { upstreamMarks } from "./upstream.js";

export interface Marking {
  /** Checked in full, against both the original and the rewritten declarations. */
  revision: Revision<Mark>;
  /** The errors that no mark silences, at their places in the unmarked sources. */
  left: Failure[];
}

/** An error, the marks that are being tried for it, and those that are left to try. */
interface Case {
  error: Failure;
  attempts: Iterator<Mark[], void>;
  tried: Set<string>;
  /** Empty once nothing is left to try. */
  marks: Mark[];
}

/**
 * Chooses marks by trying them. Each round compiles the project with the present attempt of every error, and moves on
 * to the next attempt of those that remain. It ends, since attempts are few and a mark that did harm is never made again.
 */
export class Search {
  private readonly cases = new Map<string, Case>();
  private readonly banned = new Set<string>();
  private readonly spellingAt: SpellingAt;

  constructor(
    private readonly project: Comparison<Declarations>,
    private readonly tracer: Tracer,
    private readonly onRound: (silenced: number, total: number) => void,
  ) {
    this.spellingAt = spellingsIn(project);
  }

  run(errors: Failure[]): Marking {
    const inTests = errors
      .filter(({ file }) => this.tracer.isTest(file))
      .map((error) => ({
        error,
        marker: markerFor(error, this.tracer, this.spellingAt),
        sources: this.tracer.firstAccountOf(error).flatMap(({ trail, clash }) => (clash ? [] : trail[0])),
      }));
    const shared = upstreamMarks(inTests);
    for (const error of errors) this.open(error, shared.get(error));
    for (;;) {
      const revision = revisionWith(this.project, this.currentMarks());
      const concerned = new Set([...revision.files, ...[...this.cases.values()].map(({ error }) => error.file)]);
      // The other files seldom fail, so they are checked only once these are settled.
      if (this.respondTo(this.newErrorsOf(revision, concerned), revision) || this.ban(harmfulMarks(revision))) continue;
      const left = this.newErrorsOf(revision);
      if (this.respondTo(left, revision)) continue;
      revision.comparison.after.close();
      if (this.ban(marksFailingElsewhere(revision))) continue;
      return { revision, left: left.map((error) => revision.inBase(error)) };
    }
  }

  private newErrorsOf(revision: Revision<Mark>, files?: Set<string>): Failure[] {
    const isNew = (error: Failure): boolean => !this.project.has("before", revision.inBase(error));
    const errors = revision.comparison.collect("after", { files }, isNew);
    this.onRound(Math.max(0, this.cases.size - errors.length), this.cases.size);
    return errors;
  }

  /** Says whether there is anything new to try. */
  private respondTo(errors: Failure[], revision: Revision<Mark>): boolean {
    const faulty: Mark[] = [];
    const failed = new Set<Case>();
    let hasOpened = false;
    for (const error of errors) {
      const inBase = revision.inBase(error);
      const [author, known] = [revision.authorOf(error), this.cases.get(keyOf(inBase))];
      if (known) failed.add(known);
      else if (author) faulty.push(author);
      else if (revision.comparison.has("before", error)) faulty.push(...likeliestCulprit(revision.changes, inBase));
      // The compiler reports one argument of a call at a time, so silencing an error can bring out the next.
      else hasOpened = this.open(inBase).marks.length > 0 || hasOpened;
    }
    const movable = [...failed].filter(({ marks }) => marks.length > 0);
    for (const each of movable) this.advance(each);
    return this.ban(faulty) || hasOpened || movable.length > 0;
  }

  private open(error: Failure, shared?: Mark[]): Case {
    const opened: Case = {
      error,
      attempts: attemptsAt(error, this.tracer, markerFor(error, this.tracer, this.spellingAt), shared),
      tried: new Set(),
      marks: [],
    };
    this.cases.set(keyOf(error), opened);
    this.advance(opened);
    return opened;
  }

  private advance(current: Case): void {
    for (let next = current.attempts.next(); !next.done; next = current.attempts.next()) {
      const marks = next.value.filter((mark) => !this.banned.has(idOf(mark)) && fitsMarkup(this.project, mark));
      const id = [...new Set(marks.map(idOf))].join();
      if (marks.length === 0 || current.tried.has(id)) continue;
      current.tried.add(id);
      trace(() => `trying for ${keyOf(current.error)}: ${id}`);
      current.marks = marks;
      return;
    }
    current.marks = [];
  }

  private ban(marks: Mark[]): boolean {
    for (const mark of marks) this.banned.add(idOf(mark));
    if (marks.length > 0) trace(() => `giving up ${marks.map(idOf).join()}`);
    for (const each of this.cases.values())
      if (each.marks.some((mark) => this.banned.has(idOf(mark)))) this.advance(each);
    return marks.length > 0;
  }

  private currentMarks(): Mark[] {
    const bySlot = new Map([...this.cases.values()].flatMap(({ marks }) => marks.map((mark) => [mark.slot, mark])));
    return [...bySlot.values()];
  }
}

function idOf({ file, patches }: Mark): string {
  return JSON.stringify([file, patches]);
}
