import { ts } from "ts-morph";
import { branchesOf, unwrap } from "../../program/syntax.js";
import type { ValueFlow } from "../rule.js";

export interface Destination extends Pick<ValueFlow, "argument" | "isInferredResult"> {
  /** An async function's result: a promise and its value are the same thing there. */
  isAwaited?: boolean;
}

/** The flows of an expression into the type that its place expects: one for each branch and member of a literal. */
export function flowsOfValue(
  checker: ts.TypeChecker,
  expression: ts.Expression,
  destination: Destination,
): ValueFlow[] {
  const expected = checker.getContextualType(expression);
  // A destructuring pattern lends a shape to its initialiser, but is no type that anything flows into.
  if (!expected || expected.pattern || expected.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return [];
  const { isAwaited, ...origin } = destination;
  const settle = (type: ts.Type): ts.Type => (isAwaited && checker.getAwaitedType(type)) || type;
  const target = settle(expected);

  return leavesOf(expression).flatMap((value) => [
    { ...origin, node: value, value, source: settle(checker.getTypeAtLocation(value)), target, path: [] },
    ...flowsOfMembers(checker, value, target, origin),
  ]);
}

/** What an expression can evaluate to: `a` and `b` for `(c ? a : b)`. */
export function leavesOf(expression: ts.Expression): ts.Expression[] {
  const inner = unwrap(ts, expression);
  if (ts.isAssertionExpression(inner) && ts.isConstTypeReference(inner.type)) return leavesOf(inner.expression);
  return branchesOf(ts, inner)?.flatMap(leavesOf) ?? [inner];
}

function flowsOfMembers(
  checker: ts.TypeChecker,
  value: ts.Expression,
  target: ts.Type,
  origin: Destination,
): ValueFlow[] {
  const at = (key?: string): Destination => ({
    ...origin,
    argument: origin.argument && { ...origin.argument, keys: [...origin.argument.keys, key] },
  });
  if (ts.isArrayLiteralExpression(value)) {
    return value.elements.flatMap((element) => {
      if (!ts.isSpreadElement(element)) return flowsOfValue(checker, element, at());
      const list = checker.getNonNullableType(target);
      const slot = checker.isArrayType(list) && list.getNumberIndexType();
      const source = checker.getTypeAtLocation(element);
      return slot ? [{ ...at(), node: element, value: element, source, target: slot, path: [] }] : [];
    });
  }
  if (!ts.isObjectLiteralExpression(value)) return [];
  return value.properties.flatMap((member) => {
    if (ts.isSpreadAssignment(member)) return flowsOfSpread(checker, member, target, origin);
    const place = at(ts.isIdentifier(member.name) ? member.name.text : undefined);
    if (ts.isPropertyAssignment(member)) return flowsOfValue(checker, member.initializer, place);
    if (ts.isShorthandPropertyAssignment(member)) return flowsOfValue(checker, member.name, place);
    if (!ts.isMethodDeclaration(member)) return [];
    const name = checker.getSymbolAtLocation(member.name)?.escapedName;
    const slot = propertyOf(checker, checker.getNonNullableType(target), name);
    return slot
      ? [{ ...place, node: member.name, source: checker.getTypeAtLocation(member), target: slot, path: [] }]
      : [];
  });
}

/** The properties that a spread contributes and that no later member replaces. */
function flowsOfSpread(
  checker: ts.TypeChecker,
  spread: ts.SpreadAssignment,
  target: ts.Type,
  origin: Destination,
): ValueFlow[] {
  const value = unwrap(ts, spread.expression);
  const copied = checker.getTypeAtLocation(value);
  const whole = checker.getTypeAtLocation(spread.parent);
  const shape = checker.getNonNullableType(target);
  if (copied === shape) return [];
  return copied.getProperties().flatMap((property): ValueFlow[] => {
    const source = checker.getTypeOfSymbol(property);
    const slot = propertyOf(checker, shape, property.escapedName);
    if (!slot || slot === source || propertyOf(checker, whole, property.escapedName) !== source) return [];
    return [
      {
        ...origin,
        node: spread,
        value,
        source,
        target: slot,
        path: [{ kind: "property", name: property.name, declaration: property.declarations?.[0] }],
      },
    ];
  });
}

function propertyOf(checker: ts.TypeChecker, type: ts.Type, name: ts.__String | undefined): ts.Type | undefined {
  const property = type.getProperties().find(({ escapedName }) => escapedName === name);
  return property && checker.getTypeOfSymbol(property);
}
