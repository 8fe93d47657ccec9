import type { ts } from "ts-morph";
import type { Patch } from "../contract.js";
import { isTypeReferenceNode, SyntaxKind } from "../nodes.js";
import { isMethod, ownName } from "../syntax.js";
import type { Flow, Walk } from "./flow.js";

const ITERATION_METHODS = ["[Symbol.iterator]", "[Symbol.asyncIterator]"];

/**
 * [Symbol.iterator](): Iterator<any>  ->  [Symbol.iterator](): Iterator<unknown>; [Symbol.iterator]<_T>(): _T
 *
 * For a type whose `any` is all that lets it replace a base with typed items, as a stream of anything replaces a stream
 * of bytes. A loop gets `unknown` items from the first overload. A comparison with another type reads `_T` as `any`,
 * so the second overload fits what the original fitted. Returns whether the signature is of this kind.
 */
export function overloadIteration(walk: Walk, signature: ts.SignatureDeclaration, flow: Flow): boolean {
  const { analysis } = walk;
  const item = itemOf(signature);
  if (item?.kind !== SyntaxKind.AnyKeyword || flow.keep || !isMethod(signature) || signature.questionToken)
    return false;
  if (signature.parameters.length > 0 || analysis.mergedDeclarations(signature).length > 1) return false;
  const hasTypedItems = (inherited: ts.Node): boolean => {
    const inheritedItem = itemOf(inherited as ts.SignatureDeclaration);
    return inheritedItem !== undefined && !analysis.isAny(inheritedItem);
  };
  if (!analysis.overriddenBy(signature).some(hasTypedItems)) return false;

  const { end } = signature.type!;
  const head = signature.getSourceFile().text.slice(signature.getStart(), signature.name.end).replace(/\s+/g, " ");
  const patch: Patch = [item.getStart(), end, "unknown", [item.end, end], `; ${head}<_T>(): _T`];
  walk.decisions.push({ node: item, patches: [patch], effect: "unknown" });
  return true;
}

export function isIteration(signature: ts.SignatureDeclaration): boolean {
  return ITERATION_METHODS.includes(ownName(signature) ?? "");
}

function itemOf(signature: ts.SignatureDeclaration): ts.TypeNode | undefined {
  const { type } = signature;
  const item = type && isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined;
  return item && isIteration(signature) ? item : undefined;
}
