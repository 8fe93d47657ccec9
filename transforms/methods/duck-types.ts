import type { Analysis, Method, Owner } from "../contract.js";
import { findAncestor, isFunctionTypeNode, isParameter } from "../nodes.js";
import { isNamedType } from "../syntax.js";
import { resolvedAlternatives } from "./guard.js";

/**
 * `interface HasListeners<E> { addEventListener(type: string, listener: Listener<E> | null): void }`
 *
 * Whether a method is part of a description of someone else's object, which only fits roughly. The package takes such
 * objects and never makes one. It subscribes to them with a function, or else says so by a name such as `SocketLike`.
 */
export function describesOthersObject(overloads: Method[], owner: Owner, analysis: Analysis): boolean {
  // A literal goes the way of the type that holds it, except in a parameter, where the way is reversed.
  const type = findAncestor(owner, (node) => isNamedType(node) || isParameter(node));
  if (!type || !isNamedType(type) || analysis.isBuiltIn(type)) return false;
  const { passed, returned } = analysis.usageOf(type);
  if (!passed || returned) return false;
  const takesFunction = ({ parameters }: Method): boolean =>
    parameters.some((one) => one.type && resolvedAlternatives(one.type, analysis).some(isFunctionTypeNode));
  return /[a-z]Like$/.test(type.name?.text ?? "") || overloads.some(takesFunction);
}
