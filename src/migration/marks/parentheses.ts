// Where a cast needs parentheses, and where they can go again once it is removed.
import type { ts } from "ts-morph";
import type { Compiler } from "../../program/compiler.js";
import { isAccess, isCall } from "../../program/syntax.js";

/** Whether a value would be read differently if it stood bare where `place` is. When in doubt, it would. */
export function needsParentheses(ts: Compiler, value: ts.Node, place: ts.Node): boolean {
  const isAmbiguous = /^(\{|function\b|class\b)/.test(value.getText()) || ts.isCommaListExpression(value);
  // After `return (`, a line break would end the statement.
  const startsOnOtherLine = place.getSourceFile().text.slice(place.getStart(), value.getStart()).includes("\n");
  if (isAmbiguous || startsOnOtherLine || ts.isBinaryExpression(value)) return true;
  if (takesAnyExpression(ts, place)) return false;
  const isChain = ts.isIdentifier(value) || isAccess(ts, value) || ts.isCallExpression(value);
  const endsChain = ts.isOptionalChain(value) && !(place.parent as ts.CallExpression).questionDotToken;
  return !isChain || endsChain || ts.isNewExpression(place.parent) || ts.isDecorator(place.parent);
}

/** Whether `value as T` can stand in a node's place without parentheses. */
export function takesAnyExpression(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  if (isCall(ts, parent) || ts.isElementAccessExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent)) {
    return parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  }
  const isDelimited = [
    ts.isArrayLiteralExpression,
    ts.isArrowFunction,
    ts.isAsExpression,
    ts.isExportAssignment,
    ts.isForOfStatement,
    ts.isJsxExpression,
    ts.isParenthesizedExpression,
    ts.isReturnStatement,
    ts.isTemplateSpan,
    ts.isThrowStatement,
  ];
  return isDelimited.some((is) => is(parent)) || (parent as ts.HasInitializer).initializer === node;
}
