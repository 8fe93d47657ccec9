import { resolvedAlternatives } from "../aliases.js";
import type { Analysis, Method, Owner } from "../contract.js";
import { isFunctionTypeNode, isTypeAliasDeclaration } from "../nodes.js";
import { isNamedType, isObjectType, ownName } from "../syntax.js";

/**
 * `interface HasListeners<E> { addEventListener(type: string, listener: Listener<E> | null): void }`
 *
 * Whether a method is part of a description of someone else's object, which only fits roughly. The package takes such
 * objects and never makes one. It subscribes to them with a function, or else says so by a name such as `SocketLike`.
 */
export function describesOthersObject(overloads: Method[], owner: Owner, analysis: Analysis): boolean {
  // A framework's compiler generates the objects that have `$on` or `$set`.
  if (ownName(overloads[0]!)?.startsWith("$")) return true;
  const type = isObjectType(owner) || !isTypeAliasDeclaration(owner.parent) ? owner : owner.parent;
  if (!isNamedType(type) || analysis.isBuiltIn(type) || analysis.isExtendable(type)) return false;
  const { passed, returned } = analysis.usageOf(type);
  if (!passed || returned) return false;
  const takesFunction = ({ parameters }: Method): boolean =>
    parameters.some((one) => one.type && resolvedAlternatives(one.type, analysis).some(isFunctionTypeNode));
  return /[a-z]Like$/.test(type.name?.text ?? "") || overloads.some(takesFunction);
}
