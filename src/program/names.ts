// What the names in the user's code refer to.
import type { ts } from "ts-morph";
import type { Compiler } from "./compiler.js";
import { findAll, scopeOf } from "./syntax.js";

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
  return findAll(scope, ts.isIdentifier).filter(
    (use) => use.text === name.text && use !== name && declarationOf(ts, checker, use) === declaration,
  );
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
