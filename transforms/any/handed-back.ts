import type { ts } from "ts-morph";
import { isFunctionLike, isTypeElement, isTypeLiteralNode, isVariableDeclaration } from "../nodes.js";
import { dottedName } from "../syntax.js";
import type { Flow, Walk } from "./flow.js";

/**
 * `function keys(): { id: "keys"; load(): any }`, where the package takes a `Plugin` with `load?(): Row`
 *
 * Keeps the members of a made object that must go on fitting the type that it is handed back as.
 */
export function handedBackFlow({ analysis }: Walk, member: ts.Node, flow: Flow): Flow {
  const { parent: literal } = member;
  if (flow.keep || flow.written || !isTypeLiteralNode(literal) || !isTypeElement(member)) return flow;
  if (!isFunctionLike(literal.parent) && !isVariableDeclaration(literal.parent)) return flow;
  const intended = analysis.typeThatNeeds(member);
  return intended ? { ...flow, keep: "wiring", detail: dottedName(intended) } : flow;
}
