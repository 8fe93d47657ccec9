import { ts } from "ts-morph";
import { declarationOf } from "../../program/names.js";
import { branchesOf, isFunctionLiteral, returnedBy, unwrap } from "../../program/syntax.js";
import { isGeneric, isObject } from "../../program/types/inspect.js";
import { membersOf, quote } from "../../program/types/parts.js";
import type { Context, Rule, ValueFlow } from "../rule.js";

/** `const make: () => Point = () => ({ x: 1, y: 2, why: 3 })` */
export const excessProperty: Rule = {
  inFlow(flow, context) {
    const { checker } = context;
    const literal = uncheckedLiteral(flow, context);
    if (!literal) return [];
    const target = flow.wholeTarget ?? flow.target;
    const shapes = membersOf(target).filter((member) => isObject(member) || member.flags & ts.TypeFlags.NonPrimitive);
    if (shapes.length === 0 || isGeneric(target) || shapes.some((shape) => isOpen(shape, checker))) return [];

    const isKnown = (key: string): boolean => shapes.some((shape) => shape.getProperty(key));
    return keysOf(literal)
      .filter(({ text }) => !isKnown(text))
      .map((key) => ({
        node: ts.findAncestor(key, (node) => node === flow.value) ? key : flow.node,
        message: `Property '${key.text}' does not exist in type ${quote(checker, flow.target)}.`,
      }));
  },
};

/** The object literal that a value comes from, if the compiler has not looked for unknown keys in it. */
function uncheckedLiteral(flow: ValueFlow, context: Context): ts.ObjectLiteralExpression | undefined {
  const { value, isInferredResult, path } = flow;
  if (value && ts.isCallExpression(value)) return literalOfCallback(value, flow.source);
  if (!value || path.length > 0) return undefined;
  if (ts.isObjectLiteralExpression(value)) return isInferredResult ? value : undefined;
  if (!context.excessThroughVariables || !ts.isIdentifier(value)) return undefined;

  const variable = declarationOf(ts, context.checker, value);
  if (!variable || !ts.isVariableDeclaration(variable) || variable.type || !variable.initializer) return undefined;
  const initializer = unwrap(ts, variable.initializer);
  const isConstAssertion = ts.isAssertionExpression(initializer) && ts.isConstTypeReference(initializer.type);
  const literal = isConstAssertion ? unwrap(ts, initializer.expression) : initializer;
  return ts.isObjectLiteralExpression(literal) ? literal : undefined;
}

/** In `const points: Point[] = list.map(() => ({ ... }))` the literal meets its target only in the call's result. */
function literalOfCallback(call: ts.CallExpression, type: ts.Type): ts.ObjectLiteralExpression | undefined {
  const literal = type.getSymbol()?.valueDeclaration;
  if (!literal || !ts.isObjectLiteralExpression(literal)) return undefined;
  // An earlier callback's keys may be there for a later one to read.
  const callback = call.arguments.findLast((argument) => isFunctionLiteral(ts, argument));
  return returnedBy(ts, callback?.body).some((result) => unwrap(ts, result) === literal) ? literal : undefined;
}

/** `{}`, `object`, `Object` and types with an index signature have no unknown keys. */
function isOpen(shape: ts.Type, checker: ts.TypeChecker): boolean {
  const hasIndex = checker.getIndexInfosOfType(shape).length > 0 && !checker.isArrayLikeType(shape);
  return (
    (shape.getProperties().length === 0 && shape.getCallSignatures().length === 0) ||
    hasIndex ||
    shape.getSymbol()?.name === "Object"
  );
}

/** Keys that are written out, also in `...(done && { key })`. */
function keysOf(literal: ts.Expression): (ts.Identifier | ts.StringLiteral | ts.NumericLiteral)[] {
  const value = unwrap(ts, literal);
  if (!ts.isObjectLiteralExpression(value)) return branchesOf(ts, value)?.flatMap(keysOf) ?? [];
  return value.properties.flatMap((member) => {
    if (ts.isSpreadAssignment(member)) return keysOf(member.expression);
    const { name } = member;
    return ts.isIdentifier(name) || ts.isStringLiteral(name) || ts.isNumericLiteral(name) ? [name] : [];
  });
}
