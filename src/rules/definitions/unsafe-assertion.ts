import { ts } from "ts-morph";
import { outermost } from "../../program/flow/onward.js";
import { unwrap } from "../../program/syntax.js";
import { quoteApart } from "../../program/types/inspect.js";
import { quote } from "../../program/types/parts.js";
import { areRelated } from "../../program/types/related.js";
import type { Rule } from "../rule.js";

/** The types that bridge two others in `value as unknown as T`, since any value can be asserted to and from them. */
const BRIDGE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never;

/** `dogs as unknown as Point` */
export const unsafeAssertion: Rule = {
  atNode(assertion, { checker }) {
    if (!ts.isAssertionExpression(assertion)) return [];
    const isBridge = (node: ts.Node): node is ts.AssertionExpression =>
      ts.isAssertionExpression(node) && (checker.getTypeAtLocation(node).flags & BRIDGE) !== 0;
    const bridge = unwrap(ts, assertion.expression);
    if (!isBridge(bridge) || checker.getTypeAtLocation(assertion).flags & BRIDGE) return [];

    let value: ts.Expression = bridge;
    while (isBridge(value)) value = unwrap(ts, value.expression);
    const [source, target] = [checker.getTypeAtLocation(value), checker.getTypeAtLocation(assertion)];
    if (isOnlyCompared(assertion) || areRelated(checker, source, target)) return [];
    const through = quote(checker, checker.getTypeAtLocation(bridge));
    const message = `${quoteApart(checker, source, target).join(` is asserted through ${through} to the unrelated `)}.`;
    return [{ message, isHarmless: isForwardedArguments(value, assertion) }];
  },
};

/** `(x as unknown as string) === "none"` uses nothing that the new type promises. */
function isOnlyCompared(assertion: ts.Expression): boolean {
  const { parent } = outermost(ts, assertion);
  return ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText());
}

/** `run.apply(this, arguments as unknown as unknown[])`: `apply` takes anything that has a length. */
function isForwardedArguments(value: ts.Expression, assertion: ts.Expression): boolean {
  const { parent } = outermost(ts, assertion);
  return (
    value.getText() === "arguments" && ts.isCallExpression(parent) && parent.expression.getText().endsWith(".apply")
  );
}
