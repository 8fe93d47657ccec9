import type { Failure } from "../compare/compilation.js";
import { suspectsIn } from "../trace/leads.js";
import type { Tracer } from "../trace/tracer.js";
import { castToAny, remediesFor, type Remedy } from "./candidates.js";

const MOST_ACCOUNTS = 3;
const MOST_REMEDIES = 3;

/** The sets of marks that may silence an error, best first. All that give back exact types come before any other. */
export function* attemptsAt(error: Failure, tracer: Tracer): Generator<Remedy> {
  const sides = tracer.sidesOf(error.tsconfig);
  const isExact = (remedy: Remedy): boolean => remedy.every((mark) => mark.isExact);
  const accounts: Remedy[][][] = [];
  for (const account of tracer.accountsOf(error)) {
    const byLead = account.map((lead) => remediesFor(sides, lead));
    yield* inStep(byLead.map((remedies) => remedies.filter(isExact)));
    if (accounts.push(byLead) === MOST_ACCOUNTS) break;
  }

  for (const byLead of accounts) yield* inStep(byLead.map((remedies) => remedies.filter((each) => !isExact(each))));

  // The compiler gives one error for a call, however many of its parts are at fault.
  yield accounts.flat().flatMap(([best = []]) => best);

  const underlined = tracer.nodeOf(error);
  if (!underlined) return;
  const groups = [...suspectsIn(sides, underlined, true), ...suspectsIn(sides, underlined.parent, false)];
  yield groups.find((group) => group.length > 0)?.flatMap((value) => castToAny(sides, value)) ?? [];
}

/**
 * An error can have several sources, each with a list of fixes. Yields the first fix of every source, then the second,
 * and so on.
 */
function* inStep(byLead: Remedy[][]): Generator<Remedy> {
  const longest = Math.min(MOST_REMEDIES, Math.max(...byLead.map(({ length }) => length)));
  for (let step = 0; step < longest; step++)
    yield byLead.flatMap((remedies) => remedies[step] ?? remedies.at(-1) ?? []);
}
