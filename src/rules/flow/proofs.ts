import { ts } from "ts-morph";
import { comparisonsIn, type Fact } from "../../program/flow/facts.js";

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
  if (
    ts.isBinaryExpression(test) &&
    test.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword &&
    isValue(test.left)
  ) {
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
  const other = comparisonsIn(ts, fact).find(
    ({ subject, isEqual }) =>
      isEqual && ts.isTypeOfExpression(subject) && subject.expression.getText() === value.getText(),
  )?.other;
  return other && ts.isStringLiteralLike(other) ? other.text : undefined;
}
