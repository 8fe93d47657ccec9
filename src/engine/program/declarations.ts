import { ts } from "ts-morph";

/** The symbol that an import or a re-export leads to. Any other symbol is its own. */
export function targetOf(symbol: ts.Symbol | undefined, checker: ts.TypeChecker): ts.Symbol | undefined {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What a name refers to, through imports and re-exports. */
export function declarationsAt(name: ts.Node, checker: ts.TypeChecker): ts.Declaration[] {
  return targetOf(checker.getSymbolAtLocation(name), checker)?.declarations ?? [];
}

/** An instance of a generic class or interface, an array or a tuple. */
export function isReference(type: ts.Type): type is ts.TypeReference {
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 && ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0
  );
}
