// Checks that the compiler does not narrow by, and that still make a written type more than a claim.
import type { ts } from "ts-morph";
import { comparisonsIn, factsAt } from "../program/flow/facts.js";
import { isBinding, outermost, stepOn, type Binding, type Move } from "../program/flow/onward.js";
import { findAll, isAccess, isFunctionLiteral, scopeOf, unwrap, unwrapAssertions } from "../program/syntax.js";
import { isCallable } from "../program/types/parts.js";
import type { Lens } from "./lens.js";
import { isSchema } from "./types.js";

/** `schema.parse(value)` or `parse(schema, value)` */
export function usesSchema(lens: Lens, call: ts.Node): call is ts.CallExpression {
  const { ts, checker } = lens;
  const callee = ts.isCallExpression(call) && call.expression;
  return (
    isGivenSchema(lens, call) ||
    (!!callee && isAccess(ts, callee) && isSchema(checker.getTypeAtLocation(callee.expression)))
  );
}

/** `load<Settings>(file, schema)` has done the checking. */
export function isGivenSchema({ ts, checker }: Lens, call: ts.Node): boolean {
  return ts.isCallExpression(call) && call.arguments.some((each) => isSchema(checker.getTypeAtLocation(each)));
}

/** The calls that are given an assertion's value before it. */
export function callsBefore({ ts }: Lens, assertion: ts.AssertionExpression): ts.CallExpression[] {
  const text = unwrapAssertions(ts, assertion.expression).getText();
  return findAll(scopeOf(ts, assertion), ts.isCallExpression).filter(
    (call) => call.end <= assertion.pos && call.arguments.some((each) => unwrapAssertions(ts, each).getText() === text),
  );
}

/** Whether a predicate, an assertion signature, a test like `typeof`, or a schema has looked into an assertion's value. */
export function isCheckedBefore(lens: Lens, assertion: ts.AssertionExpression): boolean {
  const { ts, checker } = lens;
  const text = unwrapAssertions(ts, assertion.expression).getText();
  const isValue = (node: ts.Expression): boolean => unwrapAssertions(ts, node).getText() === text;
  const isPart = (node: ts.Expression): boolean => {
    const inner = unwrap(ts, node);
    return isAccess(ts, inner) && (isValue(inner.expression) || isPart(inner.expression));
  };
  const predicateOf = (call: ts.CallExpression): ts.TypePredicate | undefined => {
    const signature = checker.getResolvedSignature(call);
    return signature && checker.getTypePredicateOfSignature(signature);
  };
  const isTest = (node: ts.Node): node is ts.Node => {
    // That it is an object or an array says nothing of what is in it.
    if (ts.isTypeOfExpression(node))
      return (
        isPart(node.expression) ||
        (isValue(node.expression) && node.parent.getText().includes(assertion.type.getText()))
      );
    if (ts.isCallExpression(node)) {
      if (isPart(node.expression)) return node.expression.getText().endsWith(".every");
      const isGiven =
        node.arguments.some(isPart) || (node.arguments.some(isValue) && node.expression.getText() !== "Array.isArray");
      return isGiven && (!!predicateOf(node) || usesSchema(lens, node));
    }
    if (!ts.isBinaryExpression(node)) return false;
    const { kind } = node.operatorToken;
    return (
      (kind === ts.SyntaxKind.InKeyword && isValue(node.right)) ||
      (kind === ts.SyntaxKind.InstanceOfKeyword && (isValue(node.left) || isPart(node.left)))
    );
  };
  const passed = factsAt(ts, assertion).filter(
    (fact) => fact.holds || comparisonsIn(ts, fact).some(({ isEqual }) => isEqual),
  );
  const asserts = (call: ts.CallExpression): boolean =>
    predicateOf(call)?.kind === ts.TypePredicateKind.AssertsIdentifier;
  return (
    passed.some(({ test }) => findAll(test, isTest).length > 0) ||
    callsBefore(lens, assertion).some((call) => asserts(call) || usesSchema(lens, call))
  );
}

/**
 * Whether a value goes on to a schema, as in `schema.parse((await get<User>(url)).data)`.
 * @param key Only this member of the value counts. Without it, the value or any one member does.
 */
export function isCheckedAfter(lens: Lens, start: ts.Expression | Binding, key?: string): boolean {
  const { ts } = lens;
  const seen = new Set<ts.Node>();
  const reaches = (node: ts.Expression | Binding, mayEnter: boolean): boolean => {
    if (seen.has(node) || !seen.add(node)) return false;
    const call = isBinding(ts, node) ? undefined : outermost(ts, node).parent;
    // `checkedAt(schema, request, "body")` says which member it checks.
    const named = call && usesSchema(lens, call) && call.arguments.filter(ts.isStringLiteral).map(({ text }) => text);
    if (named && (!mayEnter || key === undefined || named.length === 0 || named.includes(key))) return true;
    const later = isBinding(ts, node) ? undefined : deliveredBy(lens, node);
    if (later) return reaches(later, mayEnter);
    const isWanted = (move: Move): boolean => move.as === "part" && mayEnter && (key ?? move.key) === move.key;
    return stepOn(lens, node).some((move) =>
      move.as === "same" ? reaches(move.to, mayEnter) : isWanted(move) && reaches(move.to, false),
    );
  };
  return reaches(start, true);
}

/** What gets the value of a promise or a stream: `await it`, or the `value` of `.then((value) => …)` and `.pipe(map((value) => …))`. */
export function deliveredBy({ ts }: Lens, eventual: ts.Expression): ts.Expression | Binding | undefined {
  const { parent } = outermost(ts, eventual);
  if (ts.isAwaitExpression(parent)) return parent;
  if (!ts.isPropertyAccessExpression(parent) || !ts.isCallExpression(parent.parent)) return undefined;
  const [first] = parent.parent.arguments;
  const callback = first && parent.name.text === "pipe" && ts.isCallExpression(first) ? first.arguments[0] : first;
  const delivers = ["then", "pipe", "subscribe"].includes(parent.name.text);
  return delivers && callback && isFunctionLiteral(ts, callback) ? callback.parameters[0] : undefined;
}

/** `typeof (value as User).name`: the assertion only lets a guard ask its question. */
export function isProbe({ ts }: Lens, assertion: ts.AssertionExpression): boolean {
  let use = outermost(ts, assertion);
  while (isAccess(ts, use.parent) && use.parent.expression === use) use = outermost(ts, use.parent);
  const guard = ts.findAncestor(assertion, ts.isFunctionLike)?.type;
  return ts.isTypeOfExpression(use.parent) || (!!guard && ts.isTypePredicateNode(guard));
}

/** `await table<User>("users").insert(user);` ends a statement, and no callback is given what it reads. */
export function isDiscarded(lens: Lens, call: ts.Node): boolean {
  const { ts, checker, authorOf } = lens;
  const mayCallBack = (argument: ts.Expression): boolean =>
    isCallable(checker.getTypeAtLocation(argument)) || findAll(argument, ts.isFunctionLike).length > 0;
  if (!ts.isCallExpression(call) || call.arguments.some(mayCallBack)) return false;
  const { parent } = call;
  if (!ts.isPropertyAccessExpression(parent))
    return ts.isExpressionStatement(ts.isAwaitExpression(parent) ? parent.parent : parent);
  // The package's own methods go on building the request. Any other member is a read of its result.
  const member = checker.getSymbolAtLocation(parent.name)?.declarations?.[0];
  const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  return isCalled && !!member && authorOf(member) === "package" && isDiscarded(lens, parent.parent);
}
