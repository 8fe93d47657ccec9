// Chooses which of the holes that the rules found in a file are shown.
import { ts } from "ts-morph";
import { groupBy } from "../base/collections.js";
import { isMacro } from "../places/places.js";
import { writtenSpanOf, type Span } from "../program/frameworks/translation.js";
import type { RuleName } from "../project/config/check-rules.js";
import type { FoundHole } from "./walk.js";

/**
 * Whether a finding in a translation is about what the user wrote. The code that a framework makes of markup and of its
 * macros, such as `$props()`, passes values around in ways of its own. Only a claim or a read there is the user's.
 */
export function isInOwnWords({ node, rule }: FoundHole, text: string, scripts: Span[] | undefined): boolean {
  if (rule.endsWith("-claim") || rule === "unchecked-read") return !isMacro(ts, node);
  const span = writtenSpanOf(node.parent);
  const isInScript = !!span && (scripts?.some(({ start, end }) => start <= span.start && span.end <= end) ?? true);
  return isInScript && !isMacro(ts, node) && text.slice(span.start, span.end) === node.parent.getText();
}

/** The rules about untyped values. Any other rule comes before them. */
const RANKS: Partial<Record<RuleName, number>> = {
  "impossible-claim": 1,
  "unchecked-claim": 2,
  "any-escape": 3,
  "unchecked-read": 4,
};

/**
 * Of the findings at one place, the most specific stays, but one that fails the run is never traded for a notice.
 * A claim, an escape and a read are the same complaint, so a comment that suppresses one accounts for all.
 */
export function onePerPlace(
  holes: FoundHole[],
  suppressed: FoundHole[],
  isNotice: (hole: FoundHole) => boolean,
): FoundHole[] {
  // A finding about a callback's parameter may point at the parameter, or at the callback.
  const placeOf = ({ node, parameter }: FoundHole): number => (parameter ?? node).getStart();
  const rankOf = (hole: FoundHole): number => (isNotice(hole) ? 5 : 0) + (RANKS[hole.rule] ?? 0);
  const trusted = new Set(suppressed.filter(({ rule }) => rule in RANKS).map(placeOf));
  const open = holes.filter((hole) => !(hole.rule in RANKS && trusted.has(placeOf(hole))));
  return [...groupBy(open, placeOf).values()].map((rivals) => rivals.toSorted((a, b) => rankOf(a) - rankOf(b))[0]!);
}
