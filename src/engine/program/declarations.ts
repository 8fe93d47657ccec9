import { ts } from "ts-morph";

/** The symbol that an import or a re-export leads to. Any other symbol is its own. */
export function targetOf(symbol: ts.Symbol | undefined, checker: ts.TypeChecker): ts.Symbol | undefined {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a name refers to, through imports and re-exports. */
export function declarationsAt(name: ts.Node, checker: ts.TypeChecker): ts.Declaration[] {
  return targetOf(checker.getSymbolAtLocation(name), checker)?.declarations ?? [];
}
