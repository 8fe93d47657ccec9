// Values that are `any` only because the standard library's declarations cannot say more.
import { ts } from "ts-morph";
import { isUntyped } from "../../places/types.js";
import { declarationOf } from "../../program/names.js";
import { isAccess, isFunctionLiteral, unwrap } from "../../program/syntax.js";
import { acceptsEverything } from "../../program/types/inspect.js";
import { isCallable, membersOf } from "../../program/types/parts.js";
import type { Context } from "../rule.js";

/** `Array.isArray` narrows a `readonly Dog[] | Dog` to `any[]`. */
export function lostElementsToNarrowing(value: ts.Expression, checker: ts.TypeChecker): boolean {
  const symbol = checker.getSymbolAtLocation(value);
  const declared = symbol?.valueDeclaration && membersOf(checker.getTypeOfSymbol(symbol));
  const elements = declared?.flatMap((member) => member.getNumberIndexType() ?? []) ?? [];
  return elements.length > 0 && !elements.includes(checker.getAnyType());
}

/** `Object.assign({}, ...parts)` is `any` for want of an overload, and holds only what it was given. */
export function isComputed(value: ts.Expression, { checker, authorOf }: Context): boolean {
  if (!ts.isCallExpression(value) || !/^Object\.(assign|fromEntries)$/.test(value.expression.getText())) return false;
  const declaration = checker.getResolvedSignature(value)?.declaration;
  const isTyped = (argument: ts.Expression): boolean => !isUntyped(checker, checker.getTypeAtLocation(argument));
  return !!declaration && authorOf(declaration) === "standard-library" && value.arguments.every(isTyped);
}

/** `paths.filter(Array.isArray)` picks from a list that has types, and only the predicate's declaration says `any[]`. */
export function isNarrowedByName(value: ts.Expression, { checker, authorOf }: Context): boolean {
  const declaration = ts.isIdentifier(value) ? declarationOf(ts, checker, value) : undefined;
  const call =
    declaration && ts.isVariableDeclaration(declaration) && !declaration.type ? declaration.initializer : value;
  if (!call || !ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression) || !call.arguments[0])
    return false;
  const predicate = checker.getTypeAtLocation(call.arguments[0]).getCallSignatures()[0]?.declaration;
  const element = checker.getTypeAtLocation(call.expression.expression).getNumberIndexType();
  const isStandard =
    predicate?.type && ts.isTypePredicateNode(predicate.type) && authorOf(predicate) === "standard-library";
  return !!isStandard && !!element && !acceptsEverything(checker, element);
}

/** `Object.create(null)`, `new Map()` and `new Array(3).fill(0)` are declared with any, but hold nothing unknown. */
export function isEmptyAndNew(value: ts.Expression, isContent: boolean, context: Context): boolean {
  if (!ts.isCallExpression(value) && !ts.isNewExpression(value)) return false;
  const { checker } = context;
  const declaration = checker.getResolvedSignature(value)?.declaration;
  if (!declaration || context.authorOf(declaration) !== "standard-library") return false;

  const callee = unwrap(ts, value.expression);
  const given = value.arguments ?? [];
  if (!isContent) return callee.getText() === "Object.create" && given[0]?.kind === ts.SyntaxKind.NullKeyword;
  if (ts.isPropertyAccessExpression(callee)) {
    const isTyped = given.every((each) => checker.getTypeAtLocation(each) !== checker.getAnyType());
    return callee.name.text === "fill" && isTyped && isEmptyAndNew(unwrap(ts, callee.expression), true, context);
  }
  return !value.typeArguments && given.every((each) => checker.getTypeAtLocation(each).flags & ts.TypeFlags.NumberLike);
}

/** `method.bind(this)` without `strictBindCallApply`, and what is made of a group in `text.replace(pattern, (_, group) => …)`. */
export function isLostByLanguage(value: ts.Expression, { checker, authorOf }: Context): boolean {
  const callsBuiltIn = (
    call: ts.Node,
    names: string[],
  ): call is ts.CallExpression & { expression: ts.PropertyAccessExpression } => {
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return false;
    const declaration = names.includes(call.expression.name.text) && checker.getResolvedSignature(call)?.declaration;
    return !!declaration && authorOf(declaration) === "standard-library";
  };
  if (callsBuiltIn(value, ["bind"])) return isCallable(checker.getTypeAtLocation(value.expression.expression));

  let root = value;
  while (isAccess(ts, root) || ts.isCallExpression(root)) root = unwrap(ts, root.expression);
  const parameter = ts.isIdentifier(root) ? declarationOf(ts, checker, root) : undefined;
  if (!parameter || !ts.isParameter(parameter) || parameter.type || !isFunctionLiteral(ts, parameter.parent))
    return false;
  return callsBuiltIn(parameter.parent.parent, ["replace", "replaceAll"]);
}
