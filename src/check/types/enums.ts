import { ts } from "ts-morph";
import { membersOf } from "./inspect.js";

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
  // `Status | undefined` is flattened to `0 | 1 | undefined`; only `origin` remembers how it was written.
  const written = membersOf((type as { origin?: ts.Type }).origin ?? type);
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
  const members = symbol.declarations?.filter(ts.isEnumDeclaration).flatMap((each) => each.members) ?? [];
  const values: (number | undefined)[] = [];
  let next: number | undefined = 0;
  for (const member of members) {
    // The compiler does not number the members of an ambient enum, but the code behind it does.
    const value: string | number | undefined =
      checker.getConstantValue(member) ?? (member.initializer ? undefined : next);
    if (typeof value !== "string") values.push(value);
    next = typeof value === "number" ? value + 1 : undefined;
  }
  const hasBitwiseMember = members.some(({ initializer }) => initializer && isBitwise(initializer));
  return { symbol, values, isFlagSet: hasBitwiseMember || areFlags(values) };
}

export function isBitwise(node: ts.Node): boolean {
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.TildeToken;
  return ts.isBinaryExpression(node) && /^(<<|[|&^])=?$/.test(node.operatorToken.getText());
}

/** At least three single bits, which outnumber their combinations. `0, 1, 2, 3, 4` only counts. */
function areFlags(values: (number | undefined)[]): boolean {
  const positive = [...new Set(values)].filter((value): value is number => value !== undefined && value > 0);
  const bits = positive.filter((value) => Number.isInteger(Math.log2(value)));
  const isCounting = Math.max(...positive) === positive.length;
  return bits.length >= 3 && bits.length * 2 > positive.length && !isCounting;
}
