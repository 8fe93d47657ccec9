import type { ts } from "ts-morph";
import type { Patch } from "../contract.js";
import {
  isArrayTypeNode,
  isFunctionDeclaration,
  isInterfaceDeclaration,
  isMethodSignature,
  isTypePredicateNode,
  SyntaxKind,
} from "../nodes.js";
import { isTop } from "../syntax.js";
import type { Flow, Walk } from "./flow.js";

/**
 * isArray(x: any): x is any[]  ->  isArray<_T>(x: _T | unknown[], ..._: <none if _T is unknown or object>): x is unknown[]; and the original
 *
 * `string | readonly string[]` needs the `any` to narrow to something usable. So the added overload applies only to a
 * value whose type says nothing about its elements, such as `unknown` or `object`.
 * Returns whether the signature is of this kind.
 */
export function overloadArrayGuard(walk: Walk, signature: ts.SignatureDeclaration, flow: Flow): boolean {
  const element = guardedElement(signature);
  if (element?.kind !== SyntaxKind.AnyKeyword || flow.keep || signature.typeParameters) return false;
  const [parameter, ...others] = signature.parameters;

  if (!parameter?.type || !isTop(parameter.type) || others.length > 0 || !signature.name) return false;
  const isOverloadable =
    isFunctionDeclaration(signature) || (isMethodSignature(signature) && isInterfaceDeclaration(signature.parent));
  if (!isOverloadable || (flow.written && !flow.guessed) || (isMethodSignature(signature) && signature.questionToken))
    return false;

  const overloads = walk.analysis.mergedDeclarations(signature).filter((other) => other.parent === signature.parent);
  // The methods transform may turn these signatures into one property, and a method cannot be added beside that.
  if (overloads.length > 1 || (isMethodSignature(signature) && parameter.type.kind !== SyntaxKind.AnyKeyword)) {
    walk.decisions.push({ node: element, reason: "wildcard" });
    return true;
  }
  const start = signature.getStart();
  const head = signature.getSourceFile().text.slice(start, signature.name.end).replace(/\s+/g, " ");
  const name = parameter.name.getText();
  const isOpaque = "0 extends 1 & _T ? [never] : object extends _T ? [] : [never]";
  const patch: Patch = [
    start,
    signature.name.end,
    `${head}<_T>(${name}: _T | unknown[], ..._: ${isOpaque}): ${name} is unknown[]; `,
    [start, signature.name.end],
  ];
  walk.decisions.push({ node: element, patches: [patch], effect: "unknown" });
  return true;
}

function guardedElement({ type }: ts.SignatureDeclaration): ts.TypeNode | undefined {
  const guarded = type && isTypePredicateNode(type) && !type.assertsModifier ? type.type : undefined;
  return guarded && isArrayTypeNode(guarded) ? guarded.elementType : undefined;
}
