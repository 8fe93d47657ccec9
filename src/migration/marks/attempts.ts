import { OLDEST_SUPPORTED } from "../../program/installed-compiler.js";
import type { Failure } from "../compare/compilation.js";
import { suspectsIn } from "../trace/leads.js";
import type { Tracer } from "../trace/tracer.js";
import { lastResortsFor, remediesFor, stepInto } from "./candidates.js";
import type { Mark, Marker } from "./forms.js";
import type { SpellingAt } from "./spelling.js";

const MOST_ACCOUNTS = 3;
const MOST_REMEDIES = 5;
const REFUSED_ASSERTION = 2352;

export function markerFor(error: Failure, tracer: Tracer, spellingAt: SpellingAt): Marker {
  const isForOldCompiler = (error.tsconfig.compiler?.major ?? Infinity) < OLDEST_SUPPORTED;
  return { ...tracer.sidesOf(error.tsconfig), spellingAt, isForOldCompiler, isTest: tracer.isTest };
}

/** The sets of marks that may silence an error, best first. */
export function* attemptsAt(error: Failure, tracer: Tracer, marker: Marker, shared: Mark[] = []): Generator<Mark[]> {
  yield shared;
  const underlined = tracer.nodeOf(error);
  if (underlined && error.code === REFUSED_ASSERTION) {
    const { ts } = marker;
    yield stepInto(marker, ts.findAncestor(underlined, ts.isAssertionExpression) ?? underlined);
  }

  const accounts: Mark[][][] = [];
  const values = [];
  for (const account of tracer.accountsOf(error)) {
    const byLead = account.map((lead) => remediesFor(marker, lead));
    yield* inStep(byLead);
    values.push(account.map(({ trail }) => trail.at(-1)!));
    if (accounts.push(byLead) === MOST_ACCOUNTS) break;
  }
  // The compiler gives one error for a call, however many of its parts are at fault.
  yield accounts.flat().flatMap((marks) => marks.slice(0, 1));

  const near = underlined
    ? [...suspectsIn(marker, underlined, true), ...suspectsIn(marker, underlined.parent, false)]
    : [];
  const suspects = [...values, ...near].find(({ length }) => length > 0) ?? [];
  yield* inStep(suspects.map((value) => lastResortsFor(marker, value)));
}

/**
 * An error can have several sources, each with a list of marks. Yields the first mark of every source, then the second,
 * and so on.
 */
function* inStep(byLead: Mark[][]): Generator<Mark[]> {
  const longest = Math.min(MOST_REMEDIES, Math.max(...byLead.map(({ length }) => length)));
  for (let step = 0; step < longest; step++) yield byLead.flatMap((marks) => marks[step] ?? marks.at(-1) ?? []);
}
