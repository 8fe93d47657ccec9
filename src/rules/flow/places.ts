import { ts } from "ts-morph";
import { enclosingFunction, isAssignment, isAsync, unwrap } from "../../program/syntax.js";
import { isGeneric } from "../../program/types/inspect.js";
import type { Argument, ValueFlow } from "../rule.js";
import { argumentOf } from "./callees.js";
import { overridesIn } from "./overrides.js";
import { flowsOfValue, type Destination } from "./values.js";

const { SyntaxKind } = ts;

/** The values that this node stores, passes or returns, each with the type that it goes into. Children are not visited. */
export function flowsAt(node: ts.Node, checker: ts.TypeChecker): ValueFlow[] {
  const into = (value: ts.Expression | undefined, destination: Destination = {}): ValueFlow[] =>
    value ? flowsOfValue(checker, value, destination) : [];

  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)) {
    return (node.type ?? ts.getJSDocType(node)) ? into(node.initializer) : [];
  }
  if (ts.isBindingElement(node)) return into(node.initializer);
  if (isAssignment(ts, node)) return assignment(checker, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return step(checker, node);
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return call(checker, node, node.arguments ?? []);
  if (ts.isTaggedTemplateExpression(node) && ts.isTemplateExpression(node.template)) {
    return node.template.templateSpans.flatMap((span) => into(span.expression));
  }
  if (ts.isJsxOpeningLikeElement(node)) return jsx(checker, node);
  if (ts.isReturnStatement(node)) return result(checker, node.expression, enclosingFunction(ts, node));
  if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) return result(checker, node.body, node);
  if (ts.isYieldExpression(node) && !node.asteriskToken) return into(node.expression);
  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) return overridesIn(checker, node);
  return [];
}

function assignment(checker: ts.TypeChecker, node: ts.BinaryExpression): ValueFlow[] {
  if (ts.isObjectLiteralExpression(node.left) || ts.isArrayLiteralExpression(node.left)) return [];
  switch (node.operatorToken.kind) {
    case SyntaxKind.EqualsToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
    case SyntaxKind.BarBarEqualsToken:
    case SyntaxKind.AmpersandAmpersandEqualsToken:
      return flowsOfValue(checker, node.right, {});
    default:
      return [update(checker, node, node.left)];
  }
}

function step(checker: ts.TypeChecker, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): ValueFlow[] {
  const isStep = node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken;
  return isStep ? [update(checker, node, node.operand)] : [];
}

/** `x += y` and `x++` store their own result. */
function update(checker: ts.TypeChecker, value: ts.Expression, stored: ts.Expression): ValueFlow {
  const [source, target] = [checker.getTypeAtLocation(value), checker.getTypeAtLocation(stored)];
  return { node: value, value, source, target, path: [] };
}

function call(checker: ts.TypeChecker, node: ts.CallLikeExpression, values: readonly ts.Expression[]): ValueFlow[] {
  const signature = values.length > 0 ? checker.getResolvedSignature(node) : undefined;
  if (!signature?.declaration) return [];
  // From a spread on, nothing says which parameter a value lands in, unless a rest parameter takes them all.
  const spread = values.findIndex(ts.isSpreadElement);
  const placed = spread < 0 || spread >= signature.parameters.length - 1 ? values : values.slice(0, spread);
  return placed.flatMap((value, index) => {
    const argument = argumentOf(signature, values, index);
    return [...flowsOfValue(checker, value, { argument }), ...intoConstraint(checker, value, argument)];
  });
}

/** An `any` given to `<T extends Pet>(pet: T)` makes `T` an `any` too, and so meets only the constraint. */
function intoConstraint(checker: ts.TypeChecker, value: ts.Expression, argument: Argument): ValueFlow[] {
  const written = argument.parameter?.type;
  if (!written || !ts.isTypeReferenceNode(written)) return [];
  const constraint = argument.parameter?.parent.typeParameters?.find(
    ({ name }) => name.text === written.getText(),
  )?.constraint;
  if (!constraint || checker.getContextualType(value) !== checker.getAnyType()) return [];
  const [source, target] = [checker.getTypeAtLocation(value), checker.getTypeFromTypeNode(constraint)];
  return source === checker.getAnyType() && !isGeneric(target)
    ? [{ node: value, value, argument, source, target, path: [] }]
    : [];
}

/** Attributes and children are members of the component's first argument. */
function jsx(checker: ts.TypeChecker, element: ts.JsxOpeningLikeElement): ValueFlow[] {
  const members = [
    ...element.attributes.properties
      .filter(ts.isJsxAttribute)
      .map(({ name, initializer }) => [name.getText(), initializer] as const),
    ...(ts.isJsxOpeningElement(element) ? element.parent.children : []).map((child) => ["children", child] as const),
  ];
  return members.flatMap(([key, node]) => {
    if (!node || !ts.isJsxExpression(node) || !node.expression) return [];
    const signature = checker.getResolvedSignature(element);
    const argument = signature && { ...argumentOf(signature, [], 0), keys: [key] };
    return flowsOfValue(checker, node.expression, { argument });
  });
}

function result(
  checker: ts.TypeChecker,
  value: ts.Expression | undefined,
  owner: ts.SignatureDeclaration | undefined,
): ValueFlow[] {
  if (!value || !owner) return [];
  const isInferredResult = !owner.type && !ts.getJSDocReturnType(owner);
  if (isInferredResult && ts.findAncestor(owner.parent, isAssertedLiteralPart)) return [];
  return flowsOfValue(checker, value, { isInferredResult, isAwaited: isAsync(ts, owner) });
}

/** An assertion gives its operand a contextual type, but asks for no proof of it. */
function isAssertedLiteralPart(node: ts.Node): boolean | "quit" {
  if (ts.isAssertionExpression(node)) return !ts.isConstTypeReference(node.type);
  const isPartOfLiteral =
    ts.isPropertyAssignment(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    (ts.isExpression(node) && unwrap(ts, node) !== node);
  return isPartOfLiteral ? false : "quit";
}
