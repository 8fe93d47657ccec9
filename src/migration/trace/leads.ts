import type { ts } from "ts-morph";
import { firstOf } from "../../base/collections.js";
import type { Lens } from "../../places/lens.js";
import { originOf, type Origin } from "../../places/origin.js";
import { stepBack } from "../../program/flow/back.js";
import { expectedTypesOf, membersFilledBy } from "../../program/flow/context.js";
import { childrenOf, isAccess, isCall, isName, isPattern } from "../../program/syntax.js";
import { isTop } from "../../program/types/parts.js";
import type { Edit } from "../compare/declarations.js";
import { loosenessBetween } from "./clashes.js";
import { differs } from "./differences.js";
import { editsToResult, methodEditsOf } from "./edits.js";
import type { Lead, Sides } from "./sides.js";
import { editsNear, editsToContext, expectedTypeOf } from "./stops.js";

/** Nodes that one value is followed through. */
const LONGEST_SEARCH = 300;

/**
 * Possible explanations of an error, the likeliest first. Each has one lead for every value that takes part. The search
 * starts at the node that the compiler underlines and widens to its statement, since the compiler may blame one
 * argument for what it inferred from another.
 */
export function* accountsOf(sides: Sides, underlined: ts.Node): Generator<Lead[]> {
  const { ts } = sides;
  const tried = new Set<ts.Node>();
  const guesses: Lead[][] = [];
  let isExplained = false;
  const isAtError = (scope: ts.Node): boolean =>
    scope === underlined || (isName(underlined) && scope === underlined.parent);
  for (let scope = underlined; !ts.isSourceFile(scope); scope = scope.parent) {
    for (const group of suspectsIn(sides, scope, scope === underlined)) {
      // Whatever is built from a failing value has changed too, but only as a result.
      const isResult = (value: ts.Node): boolean =>
        isExplained && value.pos <= underlined.pos && underlined.end <= value.end;
      const values = group.filter((value) => !tried.has(value) && !isResult(value));
      for (const value of values) tried.add(value);
      const clashes = values.flatMap((value) => clashesOf(sides, value));
      const located = clashes.filter(({ isLocated }) => isLocated);
      // A function whose parameter does not fit may well have a result that changed too, but that is not the error.
      const isSettled = (value: ts.Node): boolean =>
        clashes.some(({ trail, clash }) => trail[0] === value && clash!.parameters.length > 0);
      const changed = values.filter((value) => !isSettled(value) && differs(sides, value));
      const leads = [
        ...mostExposed(sides, changed).flatMap((value) => follow(sides, value, isAtError(scope))),
        ...located.filter(({ trail }) => !changed.includes(trail[0])),
      ];
      isExplained ||= leads.length > 0;
      if (leads.length > 0) yield leads;
      if (clashes.length > located.length) guesses.push(clashes);
    }
    if (ts.isStatement(scope) || ts.isClassElement(scope)) break;
  }
  yield* guesses;
}

/** The values that can be at fault for an error on a node, in groups of which the first is the likeliest. */
export function suspectsIn({ ts }: Sides, scope: ts.Node, isUnderlined: boolean): ts.Node[][] {
  const valuesIn = (node: ts.Node): ts.Node[] => {
    if (isName(node) || ts.isTypeNode(node) || ts.isBlock(node)) return [];
    if (ts.isShorthandPropertyAssignment(node) || ts.isMethodDeclaration(node)) return [node];
    const isWrapper =
      ts.isObjectLiteralExpression(node) ||
      ts.isArrayLiteralExpression(node) ||
      ts.isParenthesizedExpression(node) ||
      ts.isSpreadElement(node) ||
      ts.isJsxExpression(node) ||
      ts.isJsxAttributes(node);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(valuesIn);
    return ts.isExpression(node) && !isWrapper ? [node] : childrenOf(node).flatMap(valuesIn);
  };
  if (isName(scope) && !isPattern(ts, scope)) return [];
  if (ts.isBindingElement(scope) || ts.isParameter(scope))
    return [[scope], scope.initializer ? valuesIn(scope.initializer) : []];
  if (isPattern(ts, scope)) return [[scope.parent]];
  if (ts.isClassLike(scope)) return [[...scope.members]];
  if (ts.isClassElement(scope) || ts.isTypeElement(scope)) return [childrenOf(scope).flatMap(valuesIn), [scope]];
  if (ts.isJsxElement(scope)) return [scope.children.flatMap(valuesIn)];

  const itself = isUnderlined || !ts.isExpression(scope) ? valuesIn(scope) : [];
  if (isCall(ts, scope)) {
    const callee = isAccess(ts, scope.expression) ? scope.expression.expression : scope.expression;
    return [itself, scope.arguments?.flatMap(valuesIn) ?? [], [callee], [scope]];
  }
  // In `client.query(text)` the arguments are followed first, and `client` only after them.
  if (isAccess(ts, scope) && isCall(ts, scope.parent) && scope.parent.expression === scope) return [itself];
  return ts.isFunctionLike(scope)
    ? [valuesIn(scope)]
    : [itself, childrenOf(scope).flatMap(valuesIn).reverse(), valuesIn(scope)];
}

/** Where the value of a lead enters the project, as `check` would say it. */
export function originOn(lens: Lens, { trail }: Lead): Origin | undefined {
  for (const node of trail) {
    const origin = originOf(lens, node);
    if (origin?.declarations.length) return origin;
  }
  return undefined;
}

/** Leaves out values that are given to something that takes anything, unless there are no others. */
function mostExposed(sides: Sides, values: ts.Node[]): ts.Node[] {
  const exposed = values.filter((value) => {
    const expected = expectedTypeOf(sides, value);
    return !expected || !isTop(expected);
  });
  return exposed.length > 0 ? exposed : values;
}

/** Follows a value whose type changed back to where it enters the project. */
function follow(sides: Sides, value: ts.Node, isAtError: boolean): Lead[] {
  const seen = new Set([value]);
  const visit = (trail: Lead["trail"]): Lead[] => {
    const [node] = trail;
    const step = stepBack(sides.lens, node);
    const inputs = step.annotation ? [[step.annotation]] : step.inputs;
    const edits = step.annotation ? [] : step.reads.flatMap((declaration) => editsToResult(sides, declaration));
    if (edits.length > 0) return [{ trail, edits, isCertain: isAtError }];

    const isOpen = (input: ts.Node | undefined): input is ts.Node =>
      input !== undefined &&
      seen.size < LONGEST_SEARCH &&
      sides.isOwn(input) &&
      !trail.includes(input) &&
      differs(sides, input);
    const changed = firstOf(...inputs.map((group) => () => group.filter(isOpen)));
    const leads = changed.flatMap((input) => (seen.has(input) || !seen.add(input) ? [] : visit([input, ...trail])));
    if (changed.length > 0 && leads.every((lead) => lead.edits.length > 0)) return leads;

    const behind = editsNear(sides, node, step);
    if (changed.length === 0) return [{ trail, edits: behind }];
    return leads.map((lead) => (lead.edits.length > 0 ? lead : { ...lead, edits: behind }));
  };
  return visit([value]);
}

/**
 * The places where a value kept its type and its target became stricter. One is located if an edit lies exactly where
 * the two types differ.
 */
function clashesOf(sides: Sides, value: ts.Node): (Lead & { isLocated: boolean })[] {
  const { ts, before } = sides;
  const inherited =
    ts.isObjectLiteralElement(value) && !ts.isClassLike(value.parent) ? [] : membersFilledBy(sides.lens, value);
  return expectedTypesOf(sides.lens, value).flatMap((target) => {
    const found = loosenessBetween(sides, before.getTypeAtLocation(value), target);
    const located = found.filter(({ edits }) => edits.length > 0);
    const parameters = [...new Set(found.flatMap(({ parameter }) => parameter ?? []))];
    const guess = (): Edit[] =>
      found.length > 0
        ? editsToContext(
            sides,
            value,
            target,
            found.map(({ declaration }) => declaration),
          )
        : inherited.flatMap(({ valueDeclaration }) => methodEditsOf(sides, valueDeclaration));
    const edits = located[0]?.edits ?? guess();
    if (found.length + edits.length === 0) return [];
    return [{ trail: [value] as Lead["trail"], edits, clash: { target, parameters }, isLocated: located.length > 0 }];
  });
}
