import { ts } from "ts-morph";
import { isFlagSet } from "../../../transforms/enums/flags.js";
import { asWritten } from "../../engine/program/compiler-internals.js";
import { membersOf } from "./parts.js";

/** A numeric enum: as the compiler has it, or as `rewrite` leaves it, a union of numbers beside a constant. */
export interface NumericEnum {
  symbol: ts.Symbol;
  /** Undefined stands for a member whose value is computed. */
  values: (number | undefined)[];
  isFlagSet: boolean;
}

export function numericEnumsIn(checker: ts.TypeChecker, type: ts.Type): NumericEnum[] {
  if (!membersOf(type).some(({ flags }) => flags & ts.TypeFlags.NumberLike)) return [];
  const declared = membersOf(type).flatMap((member) => {
    const declaration = member.flags & ts.TypeFlags.NumberLike ? member.getSymbol()?.valueDeclaration : undefined;
    const owner = declaration && (ts.isEnumMember(declaration) ? declaration.parent : declaration);
    return (owner && ts.isEnumDeclaration(owner) && checker.getSymbolAtLocation(owner.name)) || [];
  });
  const written = membersOf(asWritten(type));
  const rewritten = [type, ...written].flatMap(({ aliasSymbol }) => rewrittenEnum(checker, aliasSymbol) ?? []);
  return [...[...new Set(declared)].map((symbol) => declaredEnum(checker, symbol)), ...rewritten];
}

/** Recognises `declare const Status: { readonly Active: 0 } & typeof Status$names`. */
export function rewrittenEnum(checker: ts.TypeChecker, symbol: ts.Symbol | undefined): NumericEnum | undefined {
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Variable) || !(symbol.flags & ts.SymbolFlags.TypeAlias))
    return undefined;
  const object = checker.getTypeOfSymbol(symbol);
  const isNames = (part: ts.Type): boolean => ((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Enum) !== 0;
  if (!object.isIntersection() || !object.types.some(isNames)) return undefined;
  const values = membersOf(checker.getDeclaredTypeOfSymbol(symbol)).flatMap((each) =>
    each.isNumberLiteral() ? [each.value] : [],
  );
  return { symbol, values, isFlagSet: false };
}

function declaredEnum(checker: ts.TypeChecker, symbol: ts.Symbol): NumericEnum {
  const declarations = symbol.declarations?.filter(ts.isEnumDeclaration) ?? [];
  const values: (number | undefined)[] = [];
  let next: number | undefined = 0;
  for (const member of declarations.flatMap(({ members }) => members)) {
    // The compiler does not number the members of an ambient enum, but the code behind it does.
    const value: string | number | undefined =
      checker.getConstantValue(member) ?? (member.initializer ? undefined : next);
    if (typeof value !== "string") values.push(value);
    next = typeof value === "number" ? value + 1 : undefined;
  }
  const known = values.filter((value) => value !== undefined);
  return { symbol, values, isFlagSet: declarations.some((declaration) => isFlagSet(declaration, known)) };
}

export function isBitwise(node: ts.Node): boolean {
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.TildeToken;
  return ts.isBinaryExpression(node) && /^(<<|[|&^])=?$/.test(node.operatorToken.getText());
}
