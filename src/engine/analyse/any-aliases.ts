import type { ts } from "ts-morph";
import { ALIAS_DEPTH, resolvedAlternatives } from "../../../transforms/aliases.js";
import type { Analysis, TypeReference } from "../../../transforms/contract.js";
import {
  isClassDeclaration,
  isIndexSignatureDeclaration,
  isInterfaceDeclaration,
  isIntersectionTypeNode,
  isMappedTypeNode,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import {
  alternativesOf,
  isNamedType,
  isTypeReference,
  referencedName,
  withoutParentheses,
} from "../../../transforms/syntax.js";
import { memoize } from "../../base/collections.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import type { Hierarchy } from "./hierarchy.js";

/** `Omit<Fields, "id">` has the undeclared keys of `Fields`. */
const KEEPING_INDEX = ["Omit", "Partial", "Readonly", "Required"];

export function findAny(
  symbols: Symbols,
  hierarchy: Hierarchy,
): Pick<Analysis, "isAny" | "isAnyDictionary" | "mapsToAny" | "holdsAny"> {
  const aliases = new Map<ts.TypeAliasDeclaration, boolean>();
  const isAny = (type: ts.TypeNode): boolean =>
    alternativesOf(type).some(
      (choice) =>
        choice.kind === SyntaxKind.AnyKeyword ||
        (isTypeReference(choice) && symbols.declarationsOf(choice).some(isAliasOfAny)),
    );
  const isAliasOfAny = (alias: ts.Declaration): boolean => {
    if (!isTypeAliasDeclaration(alias)) return false;
    // Stores `false` first, so that an alias that leads back to itself ends the recursion.
    if (!aliases.has(alias)) aliases.set(alias, false).set(alias, isAny(alias.type));
    return aliases.get(alias)!;
  };
  const dictionaries = new Map<ts.Declaration, boolean>();
  const namesDictionary = (type: ts.Declaration): boolean => {
    if (!isTypeAliasDeclaration(type) && !isInterfaceDeclaration(type)) return false;
    if (!dictionaries.has(type)) dictionaries.set(type, false).set(type, declaresDictionary(type));
    return dictionaries.get(type)!;
  };
  const declaresDictionary = (type: ts.TypeAliasDeclaration | ts.InterfaceDeclaration): boolean => {
    if (isTypeAliasDeclaration(type)) return isDictionary(withoutParentheses(type.type));
    const values = valuesOf(type);
    return values ? isAny(values) : hierarchy.heritageOf(type).some((base) => isAny(base) || isDictionary(base));
  };
  /** @param given The type parameters of the alias at hand that were given a dictionary. */
  const isDictionary = (type: ts.TypeNode, given: string[] = [], depth = ALIAS_DEPTH): boolean => {
    const isOne = (part: ts.TypeNode): boolean => isDictionary(part, given, depth);
    if (isIntersectionTypeNode(type)) return type.types.some(isOne) && !type.types.some(isNarrowerIndex);
    if (isTypeLiteralNode(type)) return isAny(valuesOf(type) ?? type);
    if (isMappedTypeNode(type))
      return !type.nameType && isAny(type.type ?? type) && hasStrings(type.typeParameter.constraint);
    if (!isTypeReference(type)) return false;
    if (given.includes(referencedName(type) ?? "")) return true;
    const named = symbols.declarationsOf(type);
    const [first, second] = type.typeArguments ?? [];
    const alias = first && named.find(isTypeAliasDeclaration);
    if (alias?.name.text === "Record" && second) return isAny(second) && hasStrings(first);
    if (alias && KEEPING_INDEX.includes(alias.name.text)) return isOne(first);
    if (named.some((one) => namesDictionary(one) || defaultsToDictionary(one, type))) return true;
    // `WithId<Fields>`, for `type WithId<T> = Omit<T, "id"> & { id: number }`
    const filled =
      alias?.typeParameters?.filter((_, at) => type.typeArguments![at] && isOne(type.typeArguments![at])) ?? [];
    return (
      filled.length > 0 &&
      depth > 0 &&
      isDictionary(
        alias!.type,
        filled.map(({ name }) => name.text),
        depth - 1,
      )
    );
  };
  const hasStrings = (key: ts.TypeNode | undefined): boolean =>
    !!key && resolvedAlternatives(key, symbols).some(takesStrings);
  /** A bare `Table`, with `type Table<Key = string, Value = any> = { [K in Key]: Value }` or an index signature. */
  const defaultsToDictionary = (named: ts.Declaration, { typeArguments }: TypeReference): boolean => {
    if (typeArguments || !isNamedType(named) || !named.typeParameters || isClassDeclaration(named)) return false;
    const filled = (type: ts.TypeNode | undefined): ts.TypeNode | undefined =>
      named.typeParameters!.find(({ name }) => type && name.text === referencedName(type))?.default ?? type;
    const body = isTypeAliasDeclaration(named) ? named.type : named;
    const isMapped = isMappedTypeNode(body) && takesStrings(filled(body.typeParameter.constraint));
    const values = filled(
      isMapped ? body.type : isTypeLiteralNode(body) || isInterfaceDeclaration(body) ? valuesOf(body) : undefined,
    );
    return values !== undefined && isAny(values);
  };
  const mapsToAny = (alias: ts.Declaration): boolean =>
    isTypeAliasDeclaration(alias) && isMappedTypeNode(alias.type) && alias.type.type?.kind === SyntaxKind.AnyKeyword;
  const mayBringAny = memoize(
    (named: readonly ts.Declaration[]): boolean =>
      named.some(isAliasOfAny) ||
      named.some(namesDictionary) ||
      named.some(mapsToAny) ||
      (named.find(isNamedType)?.typeParameters?.some((parameter) => parameter.default && isAny(parameter.default)) ??
        false),
  );
  return {
    isAny,
    isAnyDictionary: (type) => isDictionary(type),
    mapsToAny,
    holdsAny: (statement) => contentsOf(statement).spellsAny || symbols.namedIn(statement).some(mayBringAny),
  };
}

/** The type of the values of an index signature for strings. */
function valuesOf({ members }: ts.InterfaceDeclaration | ts.TypeLiteralNode): ts.TypeNode | undefined {
  return members.filter(isIndexSignatureDeclaration).find(({ parameters }) => takesStrings(parameters[0]?.type))?.type;
}

/**
 * Recognises `{ [key: string & {}]: unknown }`, which the rewrite adds and the compiler prefers to a `string` index.
 */
function isNarrowerIndex(type: ts.TypeNode): boolean {
  return isTypeLiteralNode(type) && type.members.some(isIndexSignatureDeclaration) && !valuesOf(type);
}

function takesStrings(key: ts.TypeNode | undefined): boolean {
  if (!key) return false;
  return (
    referencedName(key) === "PropertyKey" || alternativesOf(key).some(({ kind }) => kind === SyntaxKind.StringKeyword)
  );
}
