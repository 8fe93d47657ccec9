import type { ts } from "ts-morph";
import { writtenSpanOf } from "../../program/frameworks/translation.js";
import { holderOf } from "../../program/names.js";
import type { Comparison } from "../compare/comparison.js";
import type { Failure } from "../compare/compilation.js";
import type { Declarations } from "../compare/declarations.js";
import type { Revision } from "../compare/revision.js";
import { Tracer } from "../trace/tracer.js";
import { revisionWithout, type ExistingMark } from "./existing.js";

/** A mark can hide the error that needs the next one, so they come to light a round at a time. */
const MOST_ROUNDS = 8;

/**
 * The marks that can all go without a new error, whether or not the declarations are rewritten. Trying each alone would
 * take a compile for each. So all are removed, and those on the way to an error are put back, until no error is left.
 */
export function staleAmong(marks: ExistingMark[], project: Comparison<Declarations>): ExistingMark[] {
  let removed = marks;
  for (let round = 0; removed.length > 0 && round < MOST_ROUNDS; round++) {
    const revision = revisionWithout(project, removed);
    const tracer = new Tracer(revision.comparison);
    const needed = new Set<ExistingMark>();
    const blame = (errors: Failure[]): void => {
      for (const error of errors) for (const mark of marksAgainst(error, revision, tracer)) needed.add(mark);
    };
    // Most marks are needed in their own file, which spares checking the others.
    blame(revision.addedErrors("after", revision.files));
    if (needed.size < removed.length) blame(revision.addedErrors("after"));
    if (needed.size === 0) blame(revision.addedErrors("before"));
    if (needed.size === 0) return removed;
    removed = removed.filter((mark) => !needed.has(mark));
  }
  return [];
}

/** The removed marks that kept an error away. If its trail shows none, all that are near it count. */
function marksAgainst(error: Failure, revision: Revision<ExistingMark>, tracer: Tracer): ExistingMark[] {
  const { ts, before, isOwn, ownSpanOf } = tracer.sidesOf(error.tsconfig);
  const marks = revision.changes.filter(({ anchor }) => anchor !== undefined);
  const markOn = (node: ts.Node | undefined): ExistingMark[] => {
    const span = node && isOwn(node) && ownSpanOf(node);
    if (!span) return [];
    const end = revision.endInBase(span.file, span.end);
    return marks.filter(({ file, anchor }) => file === span.file && anchor === end);
  };
  for (const account of tracer.accountsOf(error)) {
    const found = account.flatMap(({ trail }) =>
      trail
        .flatMap((node) => [holderOf(ts, before, node), node])
        .flatMap(markOn)
        .slice(0, 1),
    );
    if (found.length > 0) return found;
  }

  const inFile = marks.filter(({ file }) => file === error.file);
  for (let scope = tracer.nodeOf(error); scope; scope = scope.parent) {
    const span = writtenSpanOf(scope);
    if (!span) continue;
    const [start, end] = [span.start, span.end].map((offset) => revision.endInBase(error.file, offset || 1));
    const inScope = inFile.filter(({ anchor }) => start! <= anchor! && anchor! <= end!);
    if (inScope.length > 0) return inScope;
  }
  return [inFile, marks].find(({ length }) => length > 0) ?? revision.changes;
}
