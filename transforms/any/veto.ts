import type { ts } from "ts-morph";
import type { Analysis } from "../contract.js";
import { findAncestor, isFunctionLike, isParameter, isTypeParameterDeclaration } from "../nodes.js";
import { contains, dottedName, isDeferred, isNamedType, mentionsOf, nameOf, parameterNamesOf } from "../syntax.js";
import { isNamedWithin } from "../dotted-names.js";
import { type Convention, CONVENTIONS, type Position } from "./conventions.js";
import type { Flow, Walk } from "./flow.js";

const READING_START = /^(?:get|use|Get)(?![a-z])/;
const READING_WORD =
  /^(?:(?:re|pre|down)?load|read|parse|decode|decrypt|(?:de|un)seriali[sz]e|unpack|unmarshall?|from|fetch|request|query|find|lookup|search|select|aggregate|receive|verify|eval|evaluate|exec|execute|invoke|call)(?:e?r)?$/i;

/** Whether a name such as `getValue` or `JSONParse` says that it brings data. */
export function reads(name: string): boolean {
  return READING_START.test(name) || (name.match(/[A-Z]?[a-z]+/g) ?? []).some((word) => READING_WORD.test(word));
}

/** Keeps what lies under `node` if a convention says so. `site` is the place of the `any`, where that is elsewhere. */
export function byConvention(walk: Walk, position: Position, node: ts.Node, flow: Flow, site = node): Flow {
  const row = flow.keep ? undefined : conventionFor(node, position, walk);
  if (!row) return flow;
  const name = dottedName(site);
  const isOverruled = walk.close.some((closed) => isNamedWithin(name, closed) || isNamedWithin(closed, name));
  return isOverruled ? flow : { ...flow, keep: row.reason, convention: row.id };
}

export function conventionFor(
  node: ts.Node,
  position: Position,
  { analysis, profile, isStandardLibrary }: Pick<Walk, "analysis" | "profile" | "isStandardLibrary">,
): Convention | undefined {
  const name = nameOf(node);
  const row = CONVENTIONS.find(
    (one) =>
      (one.position === position || (one.position === "member" && (position === "result" || position === "value"))) &&
      !(one.closedInStrict && (profile === "strict" || isStandardLibrary)) &&
      one.name?.test(name) !== false &&
      one.parameters?.test(parameterNamesOf(node)) !== false &&
      one.needs?.(node, analysis) !== false,
  );
  return row && !showsOutsideData(node, row, analysis) ? row : undefined;
}

/** The veto on every convention: a result that comes later, a verb that reads, or a type that comes in a promise. */
function showsOutsideData(node: ts.Node, row: Convention, analysis: Analysis): boolean {
  if (isFunctionLike(node)) {
    const isLater = (part: ts.Node): boolean => isDeferred(part) && findAncestor(part, isFunctionLike) === node;
    // In `Select(props)` the word is a noun. `get(object, path)` may read your own value, but it is no decorator.
    const call = `${nameOf(node).split(".").at(-1)}(${parameterNamesOf(node)})`;
    const isExcused = /\(_*props\b/.test(call) || (row.reason === "own-value" && /^get\(\w+,/.test(call));
    const isVerb = !isExcused && reads(call.split("(")[0]!);
    return isVerb || (node.type !== undefined && contains(node.type, isLater));
  }
  if (isTypeParameterDeclaration(node)) {
    if (isFunctionLike(node.parent)) return showsOutsideData(node.parent, row, analysis);
    const isLater = (mention: ts.Node): boolean =>
      !!findAncestor(mention, isDeferred) && !findAncestor(mention, isParameter);
    if (mentionsOf(node, node.parent).some(isLater)) return true;
  }
  const owner = findAncestor(node, isNamedType);
  return owner !== undefined && analysis.usageOf(owner).promised;
}
