import { ts } from "ts-morph";

/** What a name in a draft refers to, through imports and re-exports. */
export function declarationsAt(name: ts.Node, checker: ts.TypeChecker): ts.Declaration[] {
  const symbol = checker.getSymbolAtLocation(name);
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return target?.declarations ?? [];
}
