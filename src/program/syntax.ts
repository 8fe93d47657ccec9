// Questions about the syntax of the user's code. Node kinds are numbered differently in each TypeScript release, so a
// helper that needs them takes the compiler that parsed the node.
import type { ts } from "ts-morph";
import type { Compiler } from "./compiler.js";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
export type Call = ts.CallExpression | ts.NewExpression;
export type Invocation = Call | ts.TaggedTemplateExpression;
type Wrapper = ts.ParenthesizedExpression | ts.NonNullExpression | ts.SatisfiesExpression;

/** `ScriptKind.JS` and `ScriptKind.JSX`, which are the same in every release. A component's name does not tell its kind. */
const JAVASCRIPT_KINDS = [1, 2];

export function isAccess(ts: Compiler, node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isCall(ts: Compiler, node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

export function isInvocation(ts: Compiler, node: ts.Node): node is Invocation {
  return isCall(ts, node) || ts.isTaggedTemplateExpression(node);
}

export function calleeOf(ts: Compiler, call: Invocation): ts.Expression {
  return unwrap(ts, ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
}

/** Whether a type names a type parameter. `NoInfer<T>` does not count, since it says that this input has no say in `T`. */
export function mentions(ts: Compiler, type: ts.Node | undefined, { name }: ts.TypeParameterDeclaration): boolean {
  const isHidden = ({ parent }: ts.Node): boolean =>
    ts.isTypeReferenceNode(parent) && parent.typeName.getText().startsWith("NoInfer");
  const references = type ? findAll(type, ts.isTypeReferenceNode) : [];
  return references.some((each) => (each.typeName as ts.Identifier).text === name.text && !isHidden(each));
}

export function isFunctionLiteral(ts: Compiler, node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isPattern(ts: Compiler, node: ts.Node): node is ts.BindingPattern {
  return ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
}

export function isAssignment(ts: Compiler, node: ts.Node): node is ts.BinaryExpression & { isAssignment: true } {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isAsync(ts: Compiler, declaration: ts.SignatureDeclaration): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Async) !== 0;
}

/** Whether an identifier names its parent, as `b` does in `a.b` and in `const b = 1`, and is no value of its own. */
export function isName(node: ts.Node): boolean {
  const { name, propertyName, tagName } = (node.parent ?? {}) as Partial<
    Record<"name" | "propertyName" | "tagName", ts.Node>
  >;
  return node === name || node === propertyName || node === tagName;
}

export function isJavaScript(node: ts.Node): boolean {
  return JAVASCRIPT_KINDS.includes((node.getSourceFile() as { scriptKind?: number }).scriptKind ?? 0);
}

/** `(x)`, `x!` and `x satisfies T`: the same value, of much the same type. */
export function isWrapper(ts: Compiler, node: ts.Node): node is Wrapper {
  return ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node);
}

export function unwrap(ts: Compiler, expression: ts.Expression): ts.Expression {
  return isWrapper(ts, expression) ? unwrap(ts, expression.expression) : expression;
}

/** Looks through `x as T` as well as wrappers, since an assertion changes the type but not the value. */
export function unwrapAssertions(ts: Compiler, expression: ts.Expression): ts.Expression {
  const inner = unwrap(ts, expression);
  return ts.isAssertionExpression(inner) ? unwrapAssertions(ts, inner.expression) : inner;
}

export function withoutParentheses(ts: Compiler, node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(ts, node.expression) : node;
}

export function withParentheses(ts: Compiler, node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(ts, node.parent) : node;
}

/** `(a?.b as T).c` throws where `a?.b.c` gives undefined. */
export function breaksChain(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  const isContinued =
    (isAccess(ts, parent) || isCall(ts, parent) || ts.isNonNullExpression(parent)) && parent.expression === node;
  return isContinued && ts.isOptionalChain(node) && !(parent as ts.CallExpression).questionDotToken;
}

/** The operands that `c ? a : b`, `a ?? b`, `a || b`, `c && a` or `c, a` can evaluate to. */
export function branchesOf(ts: Compiler, expression: ts.Expression): ts.Expression[] | undefined {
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

export function bodyOf(ts: Compiler, declaration: ts.Node | undefined): ts.ConciseBody | undefined {
  return declaration && ts.isFunctionLike(declaration) && "body" in declaration ? declaration.body : undefined;
}

export function enclosingFunction(ts: Compiler, node: ts.Node): ts.SignatureDeclaration | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

/** The function that a node is in, or else its file. */
export function scopeOf(ts: Compiler, node: ts.Node): ts.Node {
  return enclosingFunction(ts, node) ?? node.getSourceFile();
}

/** The values that a function's body returns, apart from those of the functions inside it. */
export function returnedBy(ts: Compiler, body: ts.ConciseBody | undefined, withYields = false): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const isExit = (node: ts.Node): node is ts.ReturnStatement | ts.YieldExpression =>
    ts.isReturnStatement(node) || (withYields && ts.isYieldExpression(node));
  const exits = findAll(body, isExit, (node) => (ts.isFunctionLike(node) ? [] : childrenOf(node)));
  return exits.flatMap(({ expression }) => expression ?? []);
}

/** The type that a declaration is written with: its annotation, or in JavaScript its JSDoc. For a function, its result. */
export function annotationOf(ts: Compiler, declaration: ts.Node): ts.TypeNode | undefined {
  const inComment = ts.isFunctionLike(declaration) ? ts.getJSDocReturnType : ts.getJSDocType;
  return (declaration as ts.HasType).type ?? (isJavaScript(declaration) ? inComment(declaration) : undefined);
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

export function tokensOf(ts: Compiler, root: ts.Node, descend: (node: ts.Node) => readonly ts.Node[]): ts.Node[] {
  return findAll(root, (node): node is ts.Node => ts.isToken(node), descend);
}

export function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

/** The smallest node that holds a range. */
export function nodeAt(root: ts.Node, start: number, end: number): ts.Node {
  const tree = root.getSourceFile();
  for (let holder = root; ;) {
    const child = holder.forEachChild((node) => (node.end >= end && node.getStart(tree) <= start ? node : undefined));
    if (!child) return holder;
    holder = child;
  }
}
