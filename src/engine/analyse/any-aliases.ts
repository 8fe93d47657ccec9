import type { ts } from "ts-morph";
import type { Analysis } from "../../../transforms/contract.js";
import { isTypeAliasDeclaration, SyntaxKind } from "../../../transforms/nodes.js";
import { alternativesOf, isNamedType, isTypeReference } from "../../../transforms/syntax.js";
import { memoize } from "../../base/collections.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";

export function findAny(symbols: Symbols): Pick<Analysis, "isAny" | "holdsAny"> {
  const aliases = new Map<ts.TypeAliasDeclaration, boolean>();
  const isAny = (type: ts.TypeNode): boolean =>
    alternativesOf(type).some(
      (choice) =>
        choice.kind === SyntaxKind.AnyKeyword ||
        (isTypeReference(choice) && symbols.declarationsOf(choice).some(isAliasOfAny)),
    );
  const isAliasOfAny = (alias: ts.Declaration): boolean => {
    if (!isTypeAliasDeclaration(alias)) return false;
    // The first value answers for an alias that leads back to itself.
    if (!aliases.has(alias)) aliases.set(alias, false).set(alias, isAny(alias.type));
    return aliases.get(alias)!;
  };
  const mayBringAny = memoize(
    (named: readonly ts.Declaration[]): boolean =>
      named.some(isAliasOfAny) ||
      (named.find(isNamedType)?.typeParameters?.some((parameter) => parameter.default && isAny(parameter.default)) ??
        false),
  );
  return {
    isAny,
    holdsAny: (statement) => contentsOf(statement).spellsAny || symbols.namedIn(statement).some(mayBringAny),
  };
}
