// What the names in the user's code refer to.
import type { ts } from "ts-morph";
import { groupBy } from "../base/collections.js";
import type { Compiler } from "./compiler.js";
import { findAll, isPattern, scopeOf, type Access } from "./syntax.js";

/** A checker, with the compiler that it belongs to. */
export interface Reader {
  ts: Compiler;
  checker: ts.TypeChecker;
}

export type Holder = ts.VariableDeclaration | ts.ParameterDeclaration;

/** What a name refers to, through imports and shorthand properties. */
export function symbolOf(ts: Compiler, checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The declaration of the variable or parameter that an identifier reads. */
export function declarationOf(ts: Compiler, checker: ts.TypeChecker, name: ts.Node): ts.Declaration | undefined {
  return symbolOf(ts, checker, name)?.valueDeclaration;
}

/** Every mention of a variable or parameter. The default scope is the function or file that declares it. */
export function usesOf(
  ts: Compiler,
  checker: ts.TypeChecker,
  declaration: Holder | ts.BindingElement,
  scope = scopeOf(ts, declaration),
): ts.Identifier[] {
  const { name } = declaration;
  if (!ts.isIdentifier(name)) return [];
  return identifiersIn(ts, scope.getSourceFile(), name.text).filter(
    (use) =>
      scope.pos <= use.pos && use.end <= scope.end && use !== name && declarationOf(ts, checker, use) === declaration,
  );
}

const IDENTIFIERS = new WeakMap<ts.SourceFile, Map<string, ts.Identifier[]>>();

/** The identifiers of a file that are spelt as `text`, in source order. */
export function identifiersIn(ts: Compiler, tree: ts.SourceFile, text: string): ts.Identifier[] {
  if (!IDENTIFIERS.has(tree))
    IDENTIFIERS.set(
      tree,
      groupBy(findAll(tree, ts.isIdentifier), (each) => each.text),
    );
  return IDENTIFIERS.get(tree)!.get(text) ?? [];
}

/** The `name` of `user.name`, `user["name"]` and `const { name } = user`. Absent for an element, or a key that is computed. */
export function keyOf({ ts, checker }: Reader, read: Access | ts.BindingElement): string | undefined {
  if (ts.isPropertyAccessExpression(read)) return read.name.text;
  if (ts.isBindingElement(read))
    return ts.isObjectBindingPattern(read.parent)
      ? ((read.propertyName ?? read.name) as ts.Identifier).text
      : undefined;
  const key = checker.getTypeAtLocation(read.argumentExpression);
  return key.isStringLiteral() ? key.value : undefined;
}

/** The compiler gives no type for `{ body } = reply` as a whole, only for its pattern. */
export function typeAt(ts: Compiler, checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const { name } = node as ts.NamedDeclaration;
  return checker.getTypeAtLocation(name && isPattern(ts, name) ? name : node);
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
