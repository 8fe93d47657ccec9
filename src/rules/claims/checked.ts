// Checks that the compiler does not narrow by, and that still make an assertion more than a claim.
import { ts } from "ts-morph";
import { findAll, isAccess, scopeOf, unwrap, unwrapAssertions } from "../../program/syntax.js";
import { isCallable } from "../../program/types/inspect.js";
import { comparisonsIn, factsAt } from "../flow/guards.js";
import { outermost } from "../flow/uses.js";
import type { Context } from "../rule.js";

/** The names that validators go by, in schema libraries and in projects alike. */
const VALIDATOR = /valid|assert|check|ensure|safeParse|decode/i;

/** Whether the code before an assertion has looked into its value, or handed it to a test. */
export function isCheckedBefore(assertion: ts.AssertionExpression): boolean {
  const value = unwrapAssertions(ts, assertion.expression);
  const text = value.getText();
  const isValue = (node: ts.Expression): boolean => unwrapAssertions(ts, node).getText() === text;
  const isPart = (node: ts.Expression): boolean => {
    const inner = unwrap(ts, node);
    return isAccess(ts, inner) && (isValue(inner.expression) || isPart(inner.expression));
  };
  const isTest = (node: ts.Node): node is ts.Node => {
    // That it is an object or an array says nothing of what is in it.
    if (ts.isTypeOfExpression(node))
      return isPart(node.expression) || (isValue(node.expression) && isPrimitiveTest(node, assertion));
    if (ts.isCallExpression(node))
      return (
        node.arguments.some(isPart) ||
        (node.arguments.some(isValue) && node.expression.getText() !== "Array.isArray") ||
        (isPart(node.expression) && node.expression.getText().endsWith(".every"))
      );
    if (!ts.isBinaryExpression(node)) return false;
    const { kind } = node.operatorToken;
    return (
      (kind === ts.SyntaxKind.InKeyword && isValue(node.right)) ||
      (kind === ts.SyntaxKind.InstanceOfKeyword && (isValue(node.left) || isPart(node.left)))
    );
  };
  const passed = factsAt(assertion).filter((fact) => fact.holds || comparisonsIn(fact).some(({ isEqual }) => isEqual));
  if (passed.some(({ test }) => findAll(test, isTest).length > 0)) return true;

  return findAll(scopeOf(ts, assertion), ts.isCallExpression).some(
    (call) =>
      call.end <= assertion.pos &&
      call.arguments.some(isValue) &&
      (VALIDATOR.test(call.expression.getText()) || /schema\.parse/i.test(call.expression.getText())),
  );
}

function isPrimitiveTest({ parent }: ts.TypeOfExpression, assertion: ts.AssertionExpression): boolean {
  return parent.getText().includes(assertion.type.getText());
}

/** `typeof (value as User).name`: the assertion only lets a guard ask its question. */
export function isProbe(assertion: ts.AssertionExpression): boolean {
  let use = outermost(assertion);
  while (isAccess(ts, use.parent) && use.parent.expression === use) use = outermost(use.parent);
  const guard = ts.findAncestor(assertion, ts.isFunctionLike)?.type;
  return ts.isTypeOfExpression(use.parent) || (!!guard && ts.isTypePredicateNode(guard));
}

/** `await table<User>("users").insert(user);` ends a statement, and no callback is given what it reads. */
export function isDiscarded(call: ts.Node, context: Context): boolean {
  const { checker, authorOf } = context;
  const mayCallBack = (argument: ts.Expression): boolean =>
    isCallable(checker.getTypeAtLocation(argument)) || findAll(argument, ts.isFunctionLike).length > 0;
  if (!ts.isCallExpression(call) || call.arguments.some(mayCallBack)) return false;
  const { parent } = call;
  if (!ts.isPropertyAccessExpression(parent))
    return ts.isExpressionStatement(ts.isAwaitExpression(parent) ? parent.parent : parent);
  // The package's own methods go on building the request. Any other member is a read of its result.
  const member = checker.getSymbolAtLocation(parent.name)?.declarations?.[0];
  const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  return isCalled && !!member && authorOf(member) === "package" && isDiscarded(parent.parent, context);
}
