import { ts } from "ts-morph";
import { outermost } from "../flow/uses.js";
import type { Rule } from "../rule.js";
import { unwrap } from "../syntax.js";
import { quote } from "../types/inspect.js";
import { areRelated } from "../types/related.js";

/** The types that any value can be asserted to and from. */
const BRIDGE = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never;

/** `dogs as unknown as Point` */
export const unsafeAssertion: Rule = {
  atNode(assertion, { checker }) {
    if (!ts.isAssertionExpression(assertion)) return [];
    const isBridge = (node: ts.Node): node is ts.AssertionExpression =>
      ts.isAssertionExpression(node) && (checker.getTypeAtLocation(node).flags & BRIDGE) !== 0;
    const bridge = unwrap(assertion.expression);
    if (!isBridge(bridge) || checker.getTypeAtLocation(assertion).flags & BRIDGE) return [];

    let value: ts.Expression = bridge;
    while (isBridge(value)) value = unwrap(value.expression);
    const [source, target] = [checker.getTypeAtLocation(value), checker.getTypeAtLocation(assertion)];
    if (isOnlyCompared(assertion) || areRelated(checker, source, target)) return [];
    const through = quote(checker, checker.getTypeAtLocation(bridge));
    const message = `${quote(checker, source)} is asserted through ${through} to the unrelated ${quote(checker, target)}.`;
    return [{ message }];
  },
};

/** `(x as unknown as string) === "none"` uses nothing that the new type promises. */
function isOnlyCompared(assertion: ts.Expression): boolean {
  const { parent } = outermost(assertion);
  return ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText());
}
