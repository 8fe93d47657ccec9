import { ts } from "ts-morph";
import { targetOf } from "../../engine/program/declarations.js";

/** `(x)`, `x!` and `x satisfies T`: the same value, of much the same type. */
export function isWrapper(
  node: ts.Node,
): node is ts.ParenthesizedExpression | ts.NonNullExpression | ts.SatisfiesExpression {
  return ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node);
}

export function unwrap(expression: ts.Expression): ts.Expression {
  return isWrapper(expression) ? unwrap(expression.expression) : expression;
}

/** Also looks through assertions, which change the type but not the value. */
export function unwrapAssertions(expression: ts.Expression): ts.Expression {
  const inner = unwrap(expression);
  return ts.isAssertionExpression(inner) ? unwrapAssertions(inner.expression) : inner;
}

/** The operands that `c ? a : b`, `a ?? b`, `a || b`, `c && a` or `c, a` can evaluate to. */
export function branchesOf(expression: ts.Expression): ts.Expression[] | undefined {
  if (ts.isConditionalExpression(expression)) return [expression.whenTrue, expression.whenFalse];
  if (!ts.isBinaryExpression(expression)) return undefined;
  switch (expression.operatorToken.kind) {
    case ts.SyntaxKind.QuestionQuestionToken:
    case ts.SyntaxKind.BarBarToken:
      return [expression.left, expression.right];
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.CommaToken:
      return [expression.right];
    default:
      return undefined;
  }
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression & { isAssignment: true } {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isFunctionLiteral(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function bodyOf(declaration: ts.Node | undefined): ts.ConciseBody | undefined {
  return declaration && ts.isFunctionLike(declaration) && "body" in declaration ? declaration.body : undefined;
}

export function enclosingFunction(node: ts.Node): ts.SignatureDeclaration | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

export function isAsync(declaration: ts.SignatureDeclaration): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Async) !== 0;
}

/** In source order, and without recursion: generated code nests `a + b + ...` deeper than the stack goes. */
export function findAll<T extends ts.Node>(
  root: ts.Node,
  matches: (node: ts.Node) => node is T,
  descend: (node: ts.Node) => readonly ts.Node[] = childrenOf,
): T[] {
  const found: T[] = [];
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (matches(node)) found.push(node);
    for (const child of descend(node).toReversed()) stack.push(child);
  }
  return found;
}

export function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

export function isToken(node: ts.Node): node is ts.Token<ts.SyntaxKind> {
  return ts.isToken(node);
}

export function returnedBy(body: ts.ConciseBody): ts.Expression[] {
  if (!ts.isBlock(body)) return [body];
  return findAll(body, ts.isReturnStatement)
    .filter((statement) => enclosingFunction(statement) === body.parent)
    .flatMap((statement) => statement.expression ?? []);
}

/** The declaration of the variable or parameter that an identifier reads. */
export function declarationOf(checker: ts.TypeChecker, name: ts.Identifier): ts.Declaration | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  return targetOf(symbol, checker)?.valueDeclaration;
}

/** Every mention, within `scope`, of a variable or parameter. */
export function usesOf(
  checker: ts.TypeChecker,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  scope: ts.Node,
): ts.Identifier[] {
  const name = declaration.name.getText();
  return findAll(scope, ts.isIdentifier).filter(
    (use) => use.text === name && use !== declaration.name && declarationOf(checker, use) === declaration,
  );
}
