import { ts } from "ts-morph";
import { findAll, isAssignment, unwrap } from "../../program/syntax.js";

const { SyntaxKind } = ts;

/** A test, and how it must have come out. */
export interface Fact {
  test: ts.Expression;
  holds: boolean;
}

/**
 * What the conditions around and before an expression have established. The compiler narrows by most of them, but
 * not a property of an `any`, and not a number by a lookup in an enum.
 */
export function factsAt(value: ts.Expression): Fact[] {
  const facts: Fact[] = [];
  let node: ts.Node = value;
  for (; !ts.isSourceFile(node) && !ts.isFunctionLike(node); node = node.parent) facts.push(...factsOnEntering(node));

  const text = value.getText();
  const writes =
    facts.length > 0
      ? findAll(node, (each) => isAssignment(ts, each)).filter(({ left }) => left.getText() === text)
      : [];
  return facts.filter(({ test }) => !writes.some(({ pos, end }) => pos >= test.end && end <= value.pos));
}

/** Reads `a === b` and `a !== b`, either way round, as the pairs that a fact shows to be equal or unequal. */
export function comparisonsIn({
  test,
  holds,
}: Fact): { subject: ts.Expression; other: ts.Expression; isEqual: boolean }[] {
  if (!ts.isBinaryExpression(test) || !/^[=!]==?$/.test(test.operatorToken.getText())) return [];
  const isEqual = test.operatorToken.getText().startsWith("=") === holds;
  const [left, right] = [unwrap(ts, test.left), unwrap(ts, test.right)];
  return [
    { subject: left, other: right, isEqual },
    { subject: right, other: left, isEqual },
  ];
}

function factsOnEntering(node: ts.Node): Fact[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return split(parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return split(parent.condition, node === parent.whenTrue);
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const { kind } = parent.operatorToken;
    const isAnd = kind === SyntaxKind.AmpersandAmpersandToken;
    return isAnd || kind === SyntaxKind.BarBarToken ? split(parent.left, isAnd) : [];
  }
  if (!ts.isBlock(parent) && !ts.isSourceFile(parent) && !ts.isCaseOrDefaultClause(parent)) return [];
  return parent.statements
    .filter(ts.isIfStatement)
    .filter((earlier) => earlier.end <= node.pos && leaves(earlier.thenStatement))
    .flatMap(({ expression }) => split(expression, false));
}

function split(condition: ts.Expression, holds: boolean): Fact[] {
  const test = unwrap(ts, condition);
  if (ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken)
    return split(test.operand, !holds);
  const joiner = holds ? SyntaxKind.AmpersandAmpersandToken : SyntaxKind.BarBarToken;
  return ts.isBinaryExpression(test) && test.operatorToken.kind === joiner
    ? [...split(test.left, holds), ...split(test.right, holds)]
    : [{ test, holds }];
}

function leaves(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return leaves(statement.statements.at(-1));
  return ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement);
}

/** The type that `typeof x === "string"`, `x instanceof Date` or a type guard gives to a value. */
export function provenType(value: ts.Expression, fact: Fact, checker: ts.TypeChecker): ts.Type | undefined {
  const { test, holds } = fact;
  const isValue = (node: ts.Expression | undefined): boolean => node?.getText() === value.getText();
  const kind = provenTypeof(value, fact);
  if (kind) {
    const primitives = [
      checker.getStringType(),
      checker.getNumberType(),
      checker.getBooleanType(),
      checker.getBigIntType(),
    ];
    return primitives.find((type) => checker.typeToString(type) === kind);
  }
  if (!holds) return undefined;
  if (ts.isBinaryExpression(test) && test.operatorToken.kind === SyntaxKind.InstanceOfKeyword && isValue(test.left)) {
    const prototype = checker.getTypeAtLocation(test.right).getProperty("prototype");
    return prototype && checker.getTypeOfSymbol(prototype);
  }
  if (!ts.isCallExpression(test) || !test.arguments.some(isValue)) return undefined;
  const signature = checker.getResolvedSignature(test);
  const predicate = signature && checker.getTypePredicateOfSignature(signature);
  const guarded = predicate && isValue(test.arguments[predicate.parameterIndex ?? -1]) ? predicate.type : undefined;
  // `Array.isArray` proves nothing about the elements.
  return guarded?.getNumberIndexType() === checker.getAnyType() ? undefined : guarded;
}

/** What `typeof value` is known to be. */
export function provenTypeof(value: ts.Expression, fact: Fact): string | undefined {
  const other = comparisonsIn(fact).find(
    ({ subject, isEqual }) =>
      isEqual && ts.isTypeOfExpression(subject) && subject.expression.getText() === value.getText(),
  )?.other;
  return other && ts.isStringLiteralLike(other) ? other.text : undefined;
}
