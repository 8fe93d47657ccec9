// Why a check would refuse values that the code handles today, or could not be exact.
import type { ts } from "ts-morph";
import { branchesOf, unwrapAssertions } from "../../program/syntax.js";
import { membersOf } from "../../program/types/parts.js";
import type { Lens } from "../lens.js";
import { isJsonParse, isRejection, type Origin } from "../origin.js";
import { admits, alternativesOf, fits, partsOf, type Definitions, type Shape } from "../shapes/shape.js";
import { mediumOf } from "../sources.js";
import { Obstacle } from "./sites.js";

/** The parts of an HTTP request that are text whatever their type says, unless the server converts them. */
const TEXT_PARTS = /^(query|param|header|cookie)/i;

export function requireSafeSource(lens: Lens, origin: Origin): void {
  if (origin.declarations.some((declaration) => isRejection(lens, declaration)))
    throw new Obstacle(
      "Anything can be thrown, and a check that failed here would hide the first error. Test it with `instanceof Error`.",
    );
  if (mediumOf(lens, origin) === "environment")
    throw new Obstacle("A variable of the environment may be unset. Check them all in one place, at start-up.");
}

/** @param isDeclared Whether the source's own type says that it can deliver this. */
export function requireCheckable(
  lens: Lens,
  shape: Shape,
  definitions: Definitions,
  origin: Origin,
  isDeclared = false,
): void {
  const isJson = mediumOf(lens, origin) === "json";
  // Messages and browser databases copy values with their built-in types.
  const isCloned =
    !isJson && !isJsonParse(lens, origin.place) && lens.authorOf(origin.declarations[0]!) === "standard-library";
  const source = lens.ts.getNameOfDeclaration(origin.declarations[0])?.getText() ?? "";
  for (const { path, alternatives } of partsOf(shape, definitions)) {
    const subject = path ? `'${path}'` : "The value";
    const hasText = alternatives.some(({ kind }) => kind === "string");
    for (const each of alternatives) {
      if (each.kind === "inexpressible")
        throw new Obstacle(
          `It cannot be checked, because ${each.why}. ${each.why.endsWith("called") ? "" : "Change that, or check it by hand."}`.trim(),
        );
      const isInstance = each.kind === "instance" && !(each.global && (isDeclared || hasText || isCloned));
      if (isInstance || each.kind === "bigint") {
        const type = each.kind === "instance" ? each.type : each.kind;
        const isOneOfMany = alternatives.some(
          ({ kind }) => !["instance", "bigint", "null", "undefined"].includes(kind),
        );
        const cannot = `of type ${type}, which ${isJson ? "JSON" : "data that arrives as JSON"} cannot hold`;
        const problem = isOneOfMany
          ? `may also be ${cannot}`
          : `is said to be ${cannot}, so a check ${isJson ? "would" : "might"} always fail`;
        throw new Obstacle(`${subject} ${problem}. Give it the type that arrives, or check it by hand.`);
      }
      const isConverted =
        each.kind === "number" ||
        each.kind === "boolean" ||
        (each.kind === "literal" && typeof each.value !== "string");
      const mayBeText = TEXT_PARTS.test(source) && !lens.ts.isCallExpression(origin.place);
      if (isConverted && !hasText && !isJson && (mayBeText || (path === "" && isLookup(lens, origin.place))))
        throw new Obstacle(
          `${subject} may arrive as text, as settings and the parts of an address do. Convert it where it enters.`,
        );
    }
  }
  requireFittingFallback(lens, shape, definitions, origin.place);
}

/** `settings.get("port")`, which answers at once. */
function isLookup({ ts, checker }: Lens, place: ts.Node): boolean {
  if (!ts.isCallExpression(place) || !place.arguments[0] || !ts.isStringLiteralLike(place.arguments[0])) return false;
  return membersOf(checker.getTypeAtLocation(place)).every((type) => !(type.flags & ts.TypeFlags.Object));
}

/** In `JSON.parse(stored ?? "{}")`, the check must also pass on the first visit. */
function requireFittingFallback(lens: Lens, shape: Shape, definitions: Definitions, place: ts.Node): void {
  const { ts, checker } = lens;
  const [text] = isJsonParse(lens, place) ? place.arguments : [];
  if (!text) return;
  const inner = unwrapAssertions(ts, text);
  const given = checker.getTypeAtLocation(inner);
  if (membersOf(given).some(({ flags }) => flags & ts.TypeFlags.Null) && !admits(shape, "null", definitions))
    throw new Obstacle("Its text may be null, which parses as null. Add `| null` to its type, or test the text first.");
  for (const fallback of (branchesOf(ts, inner) ?? []).filter(ts.isStringLiteralLike)) {
    const value = parsed(fallback.text);
    if (value !== undefined && !fits(value, shape, definitions))
      throw new Obstacle(
        `Its fallback ${fallback.getText()} does not fit its type, so a check would refuse it. Widen the type, or change the fallback.`,
      );
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function saysNothing(shape: Shape, definitions: Definitions): boolean {
  return alternativesOf(shape, definitions).some(({ kind }) => kind === "unknown");
}
