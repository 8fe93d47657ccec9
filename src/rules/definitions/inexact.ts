import { ts } from "ts-morph";
import { constraintOf, indexSignaturesFor, isGeneric } from "../../program/types/inspect.js";
import { membersOf, quote } from "../../program/types/parts.js";
import { onlySignature, parameterAt, parametersOf } from "../../program/types/signatures.js";
import { isExact, keysOfType, withoutReadonly } from "../exact-marker.js";
import { isLookup } from "../flow/callees.js";
import { leavesOf } from "../flow/values.js";
import type { Hole, Rule, ValueFlow } from "../rule.js";

/** `const exact: Exact<Point> = point` */
export const inexact: Rule = {
  inFlow(flow, context) {
    const { source, target, wholeTarget, value, path } = flow;
    const { checker } = context;
    const holes = membersOf(target).some(isExact)
      ? judge(source, wholeTarget ?? target, path.length === 0 ? value : undefined, checker, value)
      : innerPairs(flow, checker).flatMap(([from, to]) => judge(from, to, undefined, checker, value));
    return holes.length > 0 && isLookup(flow.argument, context) ? [] : holes;
  },

  // `point as Exact<Point>` proves nothing about the keys.
  atNode(node, { checker }) {
    if (!ts.isAssertionExpression(node) || ts.isConstTypeReference(node.type)) return [];
    const target = checker.getTypeFromTypeNode(node.type);
    if (!membersOf(target).some(isExact)) return [];
    return leavesOf(node.expression).flatMap((leaf) => judge(checker.getTypeAtLocation(leaf), target, leaf, checker));
  },
};

/** The types that flow into a function's parameters and a record's values, which only this rule looks at. */
function innerPairs({ source, target, value }: ValueFlow, checker: ts.TypeChecker): [from: ts.Type, to: ts.Type][] {
  const slot = target.getStringIndexType();
  if (slot && membersOf(slot).some(isExact) && !(value && ts.isObjectLiteralExpression(value))) {
    const held = [
      source.getStringIndexType() ?? [],
      source.getProperties().map((each) => checker.getTypeOfSymbol(each)),
    ];
    return held.flat().map((type) => [type, slot]);
  }
  const [given, expected] = [onlySignature(source), onlySignature(target)];
  if (!given || !expected) return [];
  const passed = parametersOf(checker, expected) ?? [];
  return (parametersOf(checker, given) ?? []).flatMap(({ type }, index) => {
    const offer = parameterAt(passed, index);
    return offer ? [[offer.type, type]] : [];
  });
}

/** `value` is the expression of type `source`, if there is one. `around` is the one that `source` is a part of. */
function judge(
  source: ts.Type,
  target: ts.Type,
  value: ts.Expression | undefined,
  checker: ts.TypeChecker,
  around = value,
): Hole[] {
  if (!membersOf(target).some(isExact)) return [];
  const into = quote(checker, checker.getNonNullableType(target));
  return membersOf(source).flatMap((member): Hole[] => {
    const isUnchecked = member === checker.getAnyType() || member === checker.getUnknownType();
    if (!isUnchecked && !canHaveKeys(member, checker)) return [];
    const fitting = membersOf(target).filter((slot) => !isUnchecked && checker.isTypeAssignableTo(member, slot));
    if (fitting.some((slot) => !isExact(slot))) return [];

    const literal = value && ts.isObjectLiteralExpression(value) ? value : literalBehind(member, around);
    const keys = literal ? keysOfLiteral(literal, checker) : keysOfExact(member, checker);
    if (!keys) {
      const subject = literal
        ? "A spread or a computed key of this literal"
        : `A value of type ${quote(checker, member)}`;
      return [{ message: `${subject} may have more keys than ${into}.` }];
    }
    const slots = fitting.length > 0 ? fitting : membersOf(target).filter(isExact);
    const extras = slots.map((slot) => keys.find((key) => !hasKey(slot, key, checker)));
    return extras.includes(undefined) ? [] : [{ message: `Property '${extras[0]}' does not exist in ${into}.` }];
  });
}

function canHaveKeys(type: ts.Type, checker: ts.TypeChecker): boolean {
  if (type.flags & (ts.TypeFlags.Never | ts.TypeFlags.Any)) return false;
  const parts = type.isIntersection() ? type.types : [type];
  const keyed = ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Unknown;
  return parts.every((part) =>
    membersOf(constraintOf(checker, part)).some(({ flags }) => flags & (keyed | ts.TypeFlags.Intersection)),
  );
}

/** In `list.map(() => ({ x, y }))` or `Object.freeze({ x, y })`, the literal that the call's result is made of. */
function literalBehind(type: ts.Type, around: ts.Expression | undefined): ts.ObjectLiteralExpression | undefined {
  const literal = withoutReadonly(type).getSymbol()?.valueDeclaration;
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  return ts.findAncestor(literal, (node) => node === around) && literal;
}

/** Undefined when nothing limits the keys. */
function keysOfExact(type: ts.Type, checker: ts.TypeChecker): string[] | undefined {
  const known = isGeneric(type) && !isExact(type) ? constraintOf(checker, type) : type;
  return isExact(known) ? keysOfType(known) : undefined;
}

/** Undefined when a spread or a computed name may add any key. */
function keysOfLiteral(literal: ts.ObjectLiteralExpression, checker: ts.TypeChecker): string[] | undefined {
  const keysOfSpread = (leaf: ts.Expression): (string[] | undefined)[] =>
    ts.isObjectLiteralExpression(leaf)
      ? [keysOfLiteral(leaf, checker)]
      : membersOf(checker.getTypeAtLocation(leaf))
          .filter((type) => type === checker.getAnyType() || canHaveKeys(type, checker))
          .map((type) => keysOfExact(type, checker));

  const lists = literal.properties.flatMap((member) => {
    if (ts.isSpreadAssignment(member)) return leavesOf(member.expression).flatMap(keysOfSpread);
    if (!ts.isComputedPropertyName(member.name)) return [[member.name.text]];
    return membersOf(checker.getTypeAtLocation(member.name.expression)).map((key) => {
      if (key.isStringLiteral() || key.isNumberLiteral()) return [String(key.value)];
      return key.flags & ts.TypeFlags.UniqueESSymbol ? [String((key as ts.UniqueESSymbolType).escapedName)] : undefined;
    });
  });
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}

function hasKey(type: ts.Type, key: string, checker: ts.TypeChecker): boolean {
  return keysOfType(type).includes(key) || indexSignaturesFor(checker, type, key).length > 0;
}
