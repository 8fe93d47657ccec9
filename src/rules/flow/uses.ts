import { ts } from "ts-morph";
import { branchesOf, isAssignment, isFunctionLiteral, isWrapper } from "../../program/syntax.js";

/** The largest expression around a mention that can still be the same value: `(list ?? [])!` for `list`. */
export function outermost(use: ts.Expression): ts.Expression {
  const { parent } = use;
  if (!ts.isExpression(parent)) return use;
  return isWrapper(ts, parent) || ts.isAssertionExpression(parent) || branchesOf(ts, parent)?.includes(use)
    ? outermost(parent)
    : use;
}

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
  return !ts.isElementAccessExpression(parent) || !isWritten(parent);
}

/** `x[0] = y`, `x[0]++` and `[x[0]] = y`. */
export function isWritten(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(ts, parent)) return parent.left === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  }
  const isInPattern =
    ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent) || ts.isPropertyAssignment(parent);
  return (isInPattern || isWrapper(ts, parent)) && isWritten(parent);
}

/** Array methods whose callback is given each element first. */
const VISITING_METHODS = new Set(["forEach", "map", "flatMap", "filter", "find", "findIndex", "some", "every"]);

/** The `pet` of `for (const pet of pets)` and of `pets.forEach((pet) => ...)`. */
export function holderOfElements(list: ts.Expression): ts.VariableDeclaration | ts.ParameterDeclaration | undefined {
  const { parent } = list;
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    return parent.initializer.declarations[0];
  }
  const isVisit = ts.isPropertyAccessExpression(parent) && VISITING_METHODS.has(parent.name.text);
  const callback = isVisit && ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
  return callback && isFunctionLiteral(ts, callback) ? callback.parameters[0] : undefined;
}
