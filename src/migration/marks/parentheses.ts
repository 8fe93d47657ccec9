// Where a cast needs parentheses, and where they can go again once it is removed.
import type { ts } from "ts-morph";
import type { Compiler } from "../../program/compiler.js";
import { isAccess, isCall } from "../../program/syntax.js";

/** Whether a value would be read differently if it stood bare where `place` is. When in doubt, it would. */
export function needsParentheses(ts: Compiler, value: ts.Node, place: ts.Node): boolean {
  const isAmbiguous =
    /^(\{|(async\s+)?function\b|class\b|let\b)/.test(value.getText()) || ts.isCommaListExpression(value);
  // After `return (`, a line break would end the statement.
  const startsOnOtherLine = place.getSourceFile().text.slice(place.getStart(), value.getStart()).includes("\n");
  if (isAmbiguous || startsOnOtherLine || ts.isBinaryExpression(value) || wouldMerge(value, place)) return true;
  // In `(ready ? a : b) as User`, the assertion would take only `b`.
  if (ts.isAsExpression(place.parent)) return !ts.isLeftHandSideExpression(value) && !ts.isAwaitExpression(value);
  if (takesAnyExpression(ts, place)) return false;
  const isChain = ts.isIdentifier(value) || isAccess(ts, value) || ts.isCallExpression(value);
  const endsChain = ts.isOptionalChain(value) && !(place.parent as ts.CallExpression).questionDotToken;
  // `new (load()).Shelf` and `new load().Shelf` construct different things.
  const user = ts.findAncestor(place, (node) => !isAccess(ts, node.parent) || node.parent.expression !== node)!;
  const isConstructed = ts.isNewExpression(user.parent) && user.parent.expression === user;
  return !isChain || endsChain || isConstructed || ts.isDecorator(user.parent);
}

/** Without its parentheses, `return(text)` would be one word, and `1 /(/a/.exec(text))` would start a comment. */
function wouldMerge(value: ts.Node, place: ts.Node): boolean {
  const [{ text }, inner] = [place.getSourceFile(), value.getText()];
  const joints = [text.charAt(place.getStart() - 1) + inner[0], inner.at(-1) + text.charAt(place.end)];
  return joints.some((joint) => /^([\p{ID_Continue}$]{2}|\/\/)$/u.test(joint));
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
