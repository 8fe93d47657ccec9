import { ts } from "ts-morph";
import type { Analysis } from "../../transforms/contract.js";
import { alternativesOf, isTypeReference } from "../../transforms/syntax.js";
import type { Symbols } from "./symbols.js";

export function findAny(symbols: Symbols): Analysis["isAny"] {
  const aliases = new Map<ts.TypeAliasDeclaration, boolean>();
  const isAny = (type: ts.TypeNode): boolean =>
    alternativesOf(type).some((choice) => {
      if (choice.kind === ts.SyntaxKind.AnyKeyword) return true;
      const alias = isTypeReference(choice) && symbols.declarationsOf(choice).find(ts.isTypeAliasDeclaration);
      if (!alias) return false;
      // The first value answers for an alias that leads back to itself.
      if (!aliases.has(alias)) aliases.set(alias, false).set(alias, isAny(alias.type));
      return aliases.get(alias)!;
    });
  return isAny;
}
