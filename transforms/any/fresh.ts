import type { ts } from "ts-morph";
import type { Patch } from "../contract.js";
import { isTypeReferenceNode, SyntaxKind } from "../nodes.js";
import { isConstructing } from "../syntax.js";
import { constrains } from "./defaults.js";
import type { Flow, Walk } from "./flow.js";

/**
 * new (): Map<any, any>  ->  new <K = unknown, V = unknown>(): Map<K, V>
 *
 * An empty collection may become whatever it is assigned to. Returns whether the signature is of this kind.
 */
export function inferFreshValue(walk: Walk, signature: ts.SignatureDeclaration, flow: Flow): boolean {
  const { type } = signature;
  if (
    !isConstructing(signature) ||
    flow.keep ||
    flow.written ||
    signature.typeParameters ||
    signature.parameters.length > 0
  )
    return false;
  if (!type || !isTypeReferenceNode(type) || !type.typeArguments) return false;

  const parameters = walk.analysis.parametersOf(type).slice(0, type.typeArguments.length);
  if (parameters.length < type.typeArguments.length || parameters.some(constrains)) return false;
  if (!type.typeArguments.every(({ kind }) => kind === SyntaxKind.AnyKeyword)) return false;

  const names = parameters.map(({ name }) => name.text);
  const opening = signature.parameters.pos - 1;
  const patches: Patch[] = [
    [opening, opening + 1, `<${names.map((name) => `${name} = unknown`).join(", ")}>(`],
    [type.typeArguments.pos, type.typeArguments.end, names.join(", ")],
  ];
  walk.decisions.push({ node: type, patches, effect: "unknown" });
  return true;
}
