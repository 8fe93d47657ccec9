import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis, NamedType } from "../contract.js";
import { isNamedType, isTop } from "../syntax.js";
import { type Flow, keeping, type Walk, WILDCARD } from "./flow.js";
import { visitType } from "./types.js";

/** Constraints are wildcards. A default is what users get when nothing is inferred: `get<T = any>(): T`. */
export function visitTypeParameters(walk: Walk, owner: NamedType | ts.SignatureDeclaration, flow: Flow): void {
  for (const parameter of owner.typeParameters ?? []) {
    if (parameter.constraint) visitType(walk, parameter.constraint, WILDCARD);
    if (!parameter.default) continue;
    const reason = reasonToKeepDefault(walk, parameter);
    // Users also write values of the default type, so `T = Record<string, any>` counts as built by them.
    const defaultFlow = { ...flow, read: true, written: true };
    visitType(walk, parameter.default, reason ? keeping(defaultFlow, reason) : defaultFlow);
  }
}

export function reasonToKeepDefault(walk: Walk, parameter: ts.TypeParameterDeclaration): Reason | undefined {
  if (constrains(parameter)) return "constrained";
  const { produced, consumed, inspected, indexed } = walk.analysis.varianceOf(parameter);
  if (inspected) return "wildcard";
  if (!produced) return consumed ? "input" : "wildcard";
  // A call infers its type arguments, but a type written without them must still accept every instance.
  if (!isNamedType(parameter.parent)) return undefined;
  if (consumed) return "invariant";
  return indexed && walk.profile !== "strict" ? "user-built" : undefined;
}

export function hasAnyDefault(parameter: ts.TypeParameterDeclaration, analysis: Analysis): boolean {
  return parameter.default !== undefined && analysis.isAny(parameter.default);
}

export function constrains({ constraint }: ts.TypeParameterDeclaration): boolean {
  return constraint !== undefined && !isTop(constraint);
}
