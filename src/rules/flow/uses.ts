import { ts } from "ts-morph";
import { isWritten } from "../../program/flow/onward.js";
import { isAssignment } from "../../program/syntax.js";

/** `if (x)`, `!x`, `typeof x`, `x === y`, `${x}`: nothing keeps the value or changes it. */
export function isOnlyTested(use: ts.Expression): boolean {
  const { parent } = use;
  return (
    (ts.isBinaryExpression(parent) && (!isAssignment(ts, parent) || parent.left === use)) ||
    ts.isIfStatement(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isTypeQueryNode(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isExpressionStatement(parent)
  );
}

/** Methods that can put a new value in an array, set or map. Those that remove or reorder keep its type true. */
const INSERTING_METHODS = new Set([
  "push",
  "unshift",
  "splice",
  "fill",
  "add",
  "set",
  "getOrInsert",
  "getOrInsertComputed",
]);

/** `x.length`, `x[0]`, `...x`, `for (const y of x)`, `const [y] = x`: a look inside that makes no alias. */
export function looksInside(use: ts.Expression): boolean {
  const { parent } = use;
  return (
    ((ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) && parent.expression === use) ||
    ts.isSpreadElement(parent) ||
    ts.isForOfStatement(parent) ||
    (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name))
  );
}

export function isInsertion({ expression: callee }: ts.CallExpression): boolean {
  return ts.isPropertyAccessExpression(callee) && INSERTING_METHODS.has(callee.name.text);
}

export function insertsNothing(use: ts.Expression): boolean {
  const { parent } = use;
  if (!looksInside(use)) return false;
  if (ts.isPropertyAccessExpression(parent)) {
    const given = ts.isCallExpression(parent.parent) ? parent.parent.arguments : undefined;
    const onlyRemoves = parent.name.text === "splice" && given && given.length <= 2 && !given.some(ts.isSpreadElement);
    return onlyRemoves || !INSERTING_METHODS.has(parent.name.text);
  }
  return !ts.isElementAccessExpression(parent) || !isWritten(ts, parent);
}
