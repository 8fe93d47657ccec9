import type { ts } from "ts-morph";
import type { Analysis, TypeReference } from "../../../transforms/contract.js";
import {
  isIndexSignatureDeclaration,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { alternativesOf, isNamedType, isTypeReference, referencedName } from "../../../transforms/syntax.js";
import { memoize } from "../../base/collections.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";

export function findAny(symbols: Symbols): Pick<Analysis, "isAny" | "isAnyDictionary" | "holdsAny"> {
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
  const dictionaries = new Map<ts.TypeAliasDeclaration, boolean>();
  const isAliasOfDictionary = (alias: ts.Declaration): boolean => {
    if (!isTypeAliasDeclaration(alias) || alias.typeParameters) return false;
    if (!dictionaries.has(alias)) dictionaries.set(alias, false).set(alias, isDictionary(alias.type));
    return dictionaries.get(alias)!;
  };
  const isDictionary = (type: ts.TypeNode): boolean => {
    if (isTypeLiteralNode(type)) {
      return (
        type.members.length > 0 && type.members.every((one) => isIndexSignatureDeclaration(one) && isAny(one.type))
      );
    }
    if (!isTypeReference(type)) return false;
    const [key, value] = referencedName(type) === "Record" ? (type.typeArguments ?? []) : [];
    if (!key || !value) return isAnyDictionary(type);
    return isAny(value) && (referencedName(key) === "PropertyKey" || alternativesOf(key).some(isString));
  };
  const isAnyDictionary = (reference: TypeReference): boolean =>
    symbols.declarationsOf(reference).some(isAliasOfDictionary);
  const mayBringAny = memoize(
    (named: readonly ts.Declaration[]): boolean =>
      named.some(isAliasOfAny) ||
      named.some(isAliasOfDictionary) ||
      (named.find(isNamedType)?.typeParameters?.some((parameter) => parameter.default && isAny(parameter.default)) ??
        false),
  );
  return {
    isAny,
    isAnyDictionary,
    holdsAny: (statement) => contentsOf(statement).spellsAny || symbols.namedIn(statement).some(mayBringAny),
  };
}

function isString({ kind }: ts.Node): boolean {
  return kind === SyntaxKind.StringKeyword;
}
