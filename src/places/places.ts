// Finds the places of a file. `check`, its summary, `explain` and `fix` all count these.
import type { ts } from "ts-morph";
import { groupBy } from "../base/collections.js";
import { stepBack } from "../program/flow/back.js";
import { callsAround } from "../program/flow/context.js";
import { shownSpanOf, translationOf, writtenSpanOf } from "../program/frameworks/translation.js";
import { isMarked, marksIn } from "../program/marks.js";
import { symbolOf, typeAt } from "../program/names.js";
import { findAll, isAccess, isInvocation, scopeOf, unwrapAssertions } from "../program/syntax.js";
import { isAny, quote } from "../program/types/parts.js";
import type { Claim } from "./claim.js";
import { claimsAt } from "./claims.js";
import { isInstalled, isOfLanguage, type Lens } from "./lens.js";
import { callBehind, originOf, type Origin } from "./origin.js";
import type { ClaimPlace, Entry, MarkPlace, ReadPlace } from "./place.js";
import { anyReadsIn, carrierOf } from "./reads.js";
import { impossiblePartOf } from "./shapes/impossible.js";
import { ShapeReader } from "./shapes/reader.js";
import { entryOf, linesBehind, sourceOf } from "./sources.js";
import { isUntyped } from "./types.js";

/** @param current The checker that sees the declarations as they are installed. */
export function claimPlacesIn(lens: Lens, tree: ts.SourceFile, current: ts.TypeChecker): ClaimPlace[] {
  return claimsIn(lens, tree, current).flatMap((claim) => placeOfClaim(lens, claim) ?? []);
}

export function claimsIn(lens: Lens, tree: ts.SourceFile, current = lens.checker): Claim[] {
  const { ts } = lens;
  // The code that a framework makes of markup and of its macros, such as `$props()`, passes values around in ways of its own.
  const mayClaim = (node: ts.Node): boolean => isInvocation(ts, node) || !!(node as ts.HasType).type;
  const isWritten = ({ node }: Claim): boolean => !!writtenSpanOf(node) && !isMacro(ts, node.parent);
  return findAll(tree, (node): node is ts.Node => mayClaim(node) && !!writtenSpanOf(node))
    .flatMap((node) => claimsAt(lens, node, current))
    .filter((claim) => claim.origin.declarations.length > 0 && isWritten(claim));
}

export function isMacro(ts: Lens["ts"], node: ts.Node): boolean {
  const isTranslated = translationOf(node.getSourceFile()) !== undefined;
  return isTranslated && ts.isCallExpression(node) && /^(\$|define[A-Z])/.test(node.expression.getText());
}

export function placeOfClaim(lens: Lens, claim: Claim): ClaimPlace | undefined {
  const { node, value, type, origin, since, isHarmless } = claim;
  const found = located(lens, node, {
    ...origin,
    mark: [node, value].find((each) => isMarked(lens.ts, each)) ?? origin.mark,
  });
  const medium = found?.entry.medium;
  const delivered = lens.checker.getAwaitedType(type) ?? type;
  const impossible = medium && impossiblePartOf(new ShapeReader(lens), delivered, medium);
  return found && { ...found, form: "claim", type: quote(lens.checker, type), impossible, since, isHarmless };
}

/** One for each value, where it enters the file. `request.body` is one value however often its function repeats it. */
export function readPlacesIn(lens: Lens, tree: ts.SourceFile, current: ts.TypeChecker): ReadPlace[] {
  const { ts } = lens;
  const carriers = anyReadsIn(lens, tree, current).flatMap(
    (value) => (!originOf(lens, value)?.mark && carrierOf(lens, value, isAny)) || [],
  );
  const valueOf = (node: ts.Node): ts.Node | string =>
    isAccess(ts, node) || ts.isIdentifier(node) ? `${scopeOf(ts, node).pos} ${node.getText()}` : node;
  return [...groupBy(carriers.filter(writtenSpanOf), valueOf).values()].flatMap(([carrier]) => {
    const origin = originOf(lens, carrier!);
    return (origin?.declarations.length && placeOfRead(lens, carrier!, origin, () => current)) || [];
  });
}

export function placeOfRead(
  lens: Lens,
  carrier: ts.Node,
  origin: Origin,
  current: () => ts.TypeChecker,
): ReadPlace | undefined {
  const { ts } = lens;
  const found = located(lens, carrier, origin);
  const given = ts.isCallExpression(origin.place) ? origin.place.arguments : [];
  const isFedFromOutside = given.some(
    (each) => !ts.isFunctionLike(each) && originOf(lens, unwrapAssertions(ts, each))?.declarations.length,
  );
  // The `any` of `makeBox(options).value` may be a default of `makeBox`.
  const maker = callBehind(lens, origin.place);
  const signature = maker && lens.checker.getResolvedSignature(maker)?.declaration;
  const lines = [origin.declarations, isInstalled(lens, signature) ? [signature] : []].flatMap((each) =>
    linesBehind(lens, each),
  );
  // Where the rewrite closed it, the `any` is one that the user wrote.
  const isAnnotated = ts.isParameter(origin.place) && !!origin.place.type;
  const isKept = !isAnnotated && isUntyped(current(), typeAt(ts, current(), origin.place), isAny);
  return found && { ...found, form: "read", lines: isKept ? lines : [], isFedFromOutside };
}

/** A framework may repeat a mark in its translation. */
export function markPlacesIn(lens: Lens, tree: ts.SourceFile): MarkPlace[] {
  const places = marksIn(lens.ts, tree).flatMap(({ node }): MarkPlace[] => {
    const origin = originOf(lens, node);
    const declarations = origin?.declarations.length ? origin.declarations : declarationsNear(lens, node).slice(0, 1);
    const found = located(lens, node, { place: node, ...origin, declarations });
    return found ? [{ ...found, form: "mark", isOutside: !!origin?.declarations.length }] : [];
  });
  return [...new Map(places.map((place) => [`${place.start} ${place.end}`, place])).values()];
}

/** For a mark that is about no outside data, as on a callback or an enum: the installed declaration that it is there for. */
function declarationsNear(lens: Lens, marked: ts.Node): ts.Declaration[] {
  const { ts, checker } = lens;
  const { type } = marked as ts.HasType;
  const value = ts.isExpression(marked) ? unwrapAssertions(ts, marked) : marked;
  const named = (type ? findAll(type, ts.isIdentifier) : []).flatMap(
    (name) => symbolOf(ts, checker, name)?.declarations ?? [],
  );
  const calls = callsAround(lens, ts.isParameter(marked) ? marked.parent : marked);
  const receivers = calls.flatMap((call) => checker.getResolvedSignature(call)?.declaration ?? []);
  return [
    ...stepBack(lens, value).reads,
    ...named.filter((each) => !isOfLanguage(lens, each)),
    ...receivers,
    ...named,
  ].filter(
    (each) =>
      isInstalled(lens, each) &&
      sourceOf(lens, each).package !== "soundly-typed" &&
      !each.getSourceFile().fileName.endsWith("/types.d.cts"),
  );
}

/** Where a value comes from, if it is untyped. */
export function entryBehind(lens: Lens, value: ts.Node, ignoresAnnotation = false): Entry | undefined {
  const origin = originOf(lens, value, ignoresAnnotation);
  return origin && entryOf(lens, origin);
}

function located(lens: Lens, node: ts.Node, origin: Origin): Omit<MarkPlace, "form" | "isOutside"> | undefined {
  const span = shownSpanOf(node);
  return span && { ...span, inTree: [node.getStart(), node.end], entry: entryOf(lens, origin) };
}
