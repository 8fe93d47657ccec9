import type { ts } from "ts-morph";
import type { Compiler } from "../compile/compiler.js";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;
export type Call = ts.CallExpression | ts.NewExpression;
export type Holder = ts.VariableDeclaration | ts.ParameterDeclaration;

export function isAccess(ts: Compiler, node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isCall(ts: Compiler, node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

export function isInlineFunction(ts: Compiler, node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isPattern(ts: Compiler, node: ts.Node): node is ts.BindingPattern {
  return ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
}

/** Whether an identifier names its parent, as `b` does in `a.b` and in `const b = 1`, and is no value of its own. */
export function isName(node: ts.Node): boolean {
  const { name, propertyName, tagName } = (node.parent ?? {}) as {
    name?: ts.Node;
    propertyName?: ts.Node;
    tagName?: ts.Node;
  };
  return node === name || node === propertyName || node === tagName;
}

export function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

/** The nodes from `root` down that pass a test, in source order. */
export function findAll<T extends ts.Node>(
  root: ts.Node,
  passes: (node: ts.Node) => node is T,
  enters: (node: ts.Node) => boolean = () => true,
): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (passes(node)) found.push(node);
    if (node === root || enters(node)) node.forEachChild(visit);
  };
  visit(root);
  return found;
}

/** The smallest node that holds a range. */
export function nodeAt(root: ts.Node, start: number, end: number): ts.Node {
  const child = root.forEachChild((node) => (node.end >= end && node.getStart() <= start ? node : undefined));
  return child ? nodeAt(child, start, end) : root;
}

export function withoutParentheses(ts: Compiler, node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(ts, node.expression) : node;
}

export function withParentheses(ts: Compiler, node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(ts, node.parent) : node;
}

/** What a function returns or yields. */
export function resultsOf(ts: Compiler, declaration: ts.SignatureDeclaration): ts.Node[] {
  const { body } = declaration as ts.FunctionLikeDeclaration;
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const isExit = (node: ts.Node): node is ts.ReturnStatement | ts.YieldExpression =>
    ts.isReturnStatement(node) || ts.isYieldExpression(node);
  return findAll(body, isExit, (node) => !ts.isFunctionLike(node)).flatMap(({ expression }) => expression ?? []);
}

/** The function that a node is in, or else its file. */
export function scopeOf(ts: Compiler, node: ts.Node): ts.Node {
  return ts.findAncestor(node.parent, ts.isFunctionLike) ?? node.getSourceFile();
}

/** The places that name a variable or a parameter, within the function or file that declares it. */
export function usesOf(ts: Compiler, checker: ts.TypeChecker, name: ts.Identifier): ts.Identifier[] {
  const symbol = checker.getSymbolAtLocation(name);
  const isUse = (node: ts.Node): node is ts.Identifier =>
    ts.isIdentifier(node) && node !== name && node.text === name.text && symbolOf(ts, checker, node) === symbol;
  return findAll(scopeOf(ts, name), isUse);
}

/** The variable or parameter that a member is read from: `response` in `response.body`, or the `{ body }` that binds it. */
export function holderOf(ts: Compiler, checker: ts.TypeChecker, read: ts.Node): Holder | undefined {
  if (ts.isBindingElement(read)) return ts.walkUpBindingElementsAndPatterns(read);
  if (!ts.isPropertyAccessExpression(read) || !ts.isIdentifier(read.expression)) return undefined;
  const declaration = checker.getSymbolAtLocation(read.expression)?.valueDeclaration;
  return declaration && (ts.isVariableDeclaration(declaration) || ts.isParameter(declaration))
    ? declaration
    : undefined;
}

/** What a name refers to, through imports and shorthand properties. */
export function symbolOf(ts: Compiler, checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The type that a declaration is written with: its annotation, or in JavaScript its JSDoc. For a function, its result. */
export function annotationOf(ts: Compiler, declaration: ts.Node): ts.TypeNode | undefined {
  const inComment = ts.isFunctionLike(declaration) ? ts.getJSDocReturnType : ts.getJSDocType;
  return (declaration as ts.HasType).type ?? (isJavaScript(declaration) ? inComment(declaration) : undefined);
}

export function isJavaScript(node: ts.Node): boolean {
  return /\.[cm]?jsx?$/.test(node.getSourceFile().fileName);
}
