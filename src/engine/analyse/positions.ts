import { ts } from "ts-morph";
import type { Method, NamedType } from "../../../transforms/contract.js";
import {
  findAncestor,
  getCombinedModifierFlags,
  isClassDeclaration,
  isConditionalTypeNode,
  isConstructorDeclaration,
  isFunctionLike,
  isHeritageClause,
  isIndexedAccessTypeNode,
  isIndexSignatureDeclaration,
  isInterfaceDeclaration,
  isMappedTypeNode,
  isParameter,
  isPropertySignature,
  isSetAccessorDeclaration,
  isTemplateLiteralTypeSpan,
  isTypeNode,
  isTypeOperatorNode,
  isTypeParameterDeclaration,
  isTypePredicateNode,
  isTypeQueryNode,
  isVariableDeclaration,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import {
  alternativesOf,
  contains,
  isBivarianceIdiom,
  isConstructing,
  isMethod,
  isNamedType,
  isObjectType,
  isThisParameter,
  isTypeReference,
  mentionsOf,
  ownName,
  referencedName,
} from "../../../transforms/syntax.js";
import type { Symbols } from "../symbols/symbols.js";

/** What a generic type does with values of a type parameter: a set of the flags below. */
export type Uses = number;
export const PRODUCED = 1;
export const CONSUMED = 2;
/** Consumed by a method that only answers a question or returns a new collection. */
export const QUERIED = 4;
export const INSPECTED = 8;
export const INDEXED = 16;
export const CONSTRUCTED = 32;
export const SHAPES_INPUT = 64;
export const COMPARED_STRICTLY = 128;

/** Follows a type from where it stands up to `owner`, and tells what happens to its values on the way. */
export function usesOf(
  type: ts.Node,
  owner: ts.Node,
  symbols: Symbols,
  usesOfParameter: (parameter: ts.TypeParameterDeclaration) => Uses,
): Uses {
  let uses = PRODUCED;
  for (let child = type; child !== owner && uses !== 0; child = child.parent) {
    const { parent } = child;
    if (isTypeReference(parent)) {
      if (isImplemented(parent)) return 0;
      const parameter = symbols.parametersOf(parent)[parent.typeArguments?.indexOf(child as ts.TypeNode) ?? -1];
      uses = parameter ? through(usesOfParameter(parameter), uses, child === type) : INSPECTED;
    } else if (isParameter(parent)) {
      uses = intoSignature(parent, owner, uses, symbols);
    } else if (isTypeParameterDeclaration(parent) && child === parent.constraint) {
      // Variance is measured with each signature's own type parameters erased.
      uses = isMappedTypeNode(parent.parent) ? INSPECTED : 0;
    } else if (inspects(parent, child)) {
      uses = INSPECTED;
    } else if (uses & PRODUCED && isIndexedValue(parent, child, type)) {
      uses |= INDEXED;
    } else if (child === type && isConstructing(parent)) {
      uses |= CONSTRUCTED;
    }
  }
  return uses;
}

function isImplemented({ parent }: ts.Node): boolean {
  return isHeritageClause(parent) && parent.token === SyntaxKind.ImplementsKeyword;
}

/** Inside a parameter, what was produced is consumed, and the reverse. */
function flipped(uses: Uses, consumption: Uses): Uses {
  const inspection = uses & INSPECTED ? INSPECTED | SHAPES_INPUT : 0;
  return (uses & PRODUCED ? consumption : 0) | (uses & (CONSUMED | QUERIED) ? PRODUCED : 0) | inspection;
}

/** The uses of `T` in `Outer<Inner<T>>`, given how each type uses its parameter. In `Outer<T>`, it is the whole argument. */
function through(outer: Uses, inner: Uses, isWholeArgument: boolean): Uses {
  const inherited = outer & (isWholeArgument ? INDEXED | CONSTRUCTED : INDEXED);
  const asProduced = outer & PRODUCED ? inner | (inner & PRODUCED ? inherited : 0) : 0;
  return (
    asProduced |
    (outer & CONSUMED ? flipped(inner, outer & (CONSUMED | COMPARED_STRICTLY)) : 0) |
    (outer & (INSPECTED | SHAPES_INPUT))
  );
}

function intoSignature(parameter: ts.ParameterDeclaration, owner: ts.Node, uses: Uses, symbols: Symbols): Uses {
  const signature = parameter.parent;
  if (isIndexSignatureDeclaration(signature)) return INSPECTED;
  const isStatic = getCombinedModifierFlags(signature) & ts.ModifierFlags.Static;
  // None of these is part of an instance's type as the compiler compares it.
  if (signature !== owner && (isStatic || isConstructorDeclaration(signature) || isSetAccessorDeclaration(signature)))
    return 0;
  if (isThisParameter(parameter) && isMethod(signature)) return 0;
  if (isMethod(signature) && staysBivariant(signature, symbols)) return flipped(uses, QUERIED);
  // The guard of a class's method leaves it bivariant between instances. A function that it takes never is.
  const isLenient = isMethod(signature) && isClassDeclaration(signature.parent) && !contains(parameter, isFunctionLike);
  return flipped(uses, isLenient ? CONSUMED : CONSUMED | COMPARED_STRICTLY);
}

function staysBivariant(method: Method, symbols: Symbols): boolean {
  const { parent } = method;
  const isBuiltInClass =
    isInterfaceDeclaration(parent) &&
    symbols.isBuiltIn(parent) &&
    symbols.mergedDeclarations(parent).some(isVariableDeclaration);
  return isBuiltInClass || isQuery(method) || isBivarianceIdiom(parent.parent);
}

function inspects(parent: ts.Node, child: ts.Node): boolean {
  if (isConditionalTypeNode(parent)) return child === parent.checkType || child === parent.extendsType;
  if (isTypeOperatorNode(parent)) return parent.operator === SyntaxKind.KeyOfKeyword;
  if (isIndexedAccessTypeNode(parent)) return !isBivarianceIdiom(parent);
  if (isMappedTypeNode(parent)) return child === parent.nameType;
  return isTemplateLiteralTypeSpan(parent) || isTypeQueryNode(parent);
}

function isIndexedValue(parent: ts.Node, child: ts.Node, type: ts.Node): boolean {
  const hasStringKeys =
    isIndexSignatureDeclaration(parent) && parent.parameters[0]?.type?.kind !== SyntaxKind.NumberKeyword;
  if (!hasStringKeys && !isMappedTypeNode(parent)) return false;
  return isTypeNode(child) && alternativesOf(child).includes(type as ts.TypeNode);
}

const STORING_VERB =
  /^(?:push|unshift|add|append|insert|put|set|save|store|write|send|emit|enqueue|dispatch|update)(?![a-z])/;

/**
 * `includes(x: T): boolean`, `indexOf(x: T): number`, `get(key: K): V` and `with(x: T): Roster<T>` keep no value.
 * Declarations do not say what mutates, so the result and the name are the evidence.
 */
function isQuery(method: Method): boolean {
  const owner = findAncestor(method, isNamedType);
  if (!method.type || !owner) return false;
  const results = alternativesOf(method.type);
  if (results.some((result) => referencedName(result) === "Promise")) return false;
  if (results.some((result) => referencedName(result) === owner.name?.text)) return true;
  const stores = STORING_VERB.test(ownName(method) ?? "");
  // `add(x: T): this` changes a builder, but gives a changed copy of an immutable collection.
  if (results.some((result) => result.kind === SyntaxKind.ThisType)) return !stores || mapsToOwnType(owner);
  if (stores) return false;

  const isAnswer = (result: ts.TypeNode): boolean =>
    result.kind === SyntaxKind.BooleanKeyword ||
    result.kind === SyntaxKind.NumberKeyword ||
    isTypePredicateNode(result);
  const parameters = [...(owner.typeParameters ?? []), ...(method.typeParameters ?? [])].map(({ name }) => name.text);
  const isContent = (node: ts.Node): boolean =>
    node.kind === SyntaxKind.ThisType || parameters.includes(referencedName(node) ?? "");
  return results.some(isAnswer) || contains(method.type, isContent);
}

/** `map<U>(change: (item: T) => U): List<U>`, in `List`: the mark of a type whose methods return new instances. */
function mapsToOwnType(owner: NamedType): boolean {
  const members: readonly ts.Node[] = isObjectType(owner) ? owner.members : [];
  return members.some((member) => {
    const signature = (isPropertySignature(member) && member.type) || member;
    if (!isFunctionLike(signature)) return false;
    const { type, typeParameters } = signature;
    if (!type || referencedName(type) !== owner.name?.text) return false;
    return typeParameters?.some((parameter) => mentionsOf(parameter, type).length > 0);
  });
}
