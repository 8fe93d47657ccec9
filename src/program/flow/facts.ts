// What the tests that lie on the way to an expression have shown.
import type { ts } from "ts-morph";
import type { Compiler } from "../compiler.js";
import { findAll, isAssignment, unwrap } from "../syntax.js";

/** A test, and how it must have come out. */
export interface Fact {
  test: ts.Expression;
  holds: boolean;
}

/**
 * What the conditions around and before an expression have established. The compiler narrows by most of them, but
 * not a property of an `any`, and not a number by a lookup in an enum.
 */
export function factsAt(ts: Compiler, value: ts.Expression): Fact[] {
  const facts: Fact[] = [];
  let node: ts.Node = value;
  for (; !ts.isSourceFile(node) && !ts.isFunctionLike(node); node = node.parent)
    facts.push(...factsOnEntering(ts, node));

  const text = value.getText();
  const writes =
    facts.length > 0
      ? findAll(node, (each) => isAssignment(ts, each)).filter(({ left }) => left.getText() === text)
      : [];
  return facts.filter(({ test }) => !writes.some(({ pos, end }) => pos >= test.end && end <= value.pos));
}

/** Reads `a === b` and `a !== b`, either way round, as the pairs that a fact shows to be equal or unequal. */
export function comparisonsIn(
  ts: Compiler,
  { test, holds }: Fact,
): { subject: ts.Expression; other: ts.Expression; isEqual: boolean }[] {
  if (!ts.isBinaryExpression(test) || !/^[=!]==?$/.test(test.operatorToken.getText())) return [];
  const isEqual = test.operatorToken.getText().startsWith("=") === holds;
  const [left, right] = [unwrap(ts, test.left), unwrap(ts, test.right)];
  return [
    { subject: left, other: right, isEqual },
    { subject: right, other: left, isEqual },
  ];
}

function factsOnEntering(ts: Compiler, node: ts.Node): Fact[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return split(ts, parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return split(ts, parent.condition, node === parent.whenTrue);
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const { kind } = parent.operatorToken;
    const isAnd = kind === ts.SyntaxKind.AmpersandAmpersandToken;
    return isAnd || kind === ts.SyntaxKind.BarBarToken ? split(ts, parent.left, isAnd) : [];
  }
  if (!ts.isBlock(parent) && !ts.isSourceFile(parent) && !ts.isCaseOrDefaultClause(parent)) return [];
  return parent.statements
    .filter(ts.isIfStatement)
    .filter((earlier) => earlier.end <= node.pos && leaves(ts, earlier.thenStatement))
    .flatMap(({ expression }) => split(ts, expression, false));
}

function split(ts: Compiler, condition: ts.Expression, holds: boolean): Fact[] {
  const test = unwrap(ts, condition);
  if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken)
    return split(ts, test.operand, !holds);
  const joiner = holds ? ts.SyntaxKind.AmpersandAmpersandToken : ts.SyntaxKind.BarBarToken;
  return ts.isBinaryExpression(test) && test.operatorToken.kind === joiner
    ? [...split(ts, test.left, holds), ...split(ts, test.right, holds)]
    : [{ test, holds }];
}

function leaves(ts: Compiler, statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return leaves(ts, statement.statements.at(-1));
  return ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement);
}
