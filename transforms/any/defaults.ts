import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis } from "../contract.js";
import { isNamedType, isTop } from "../syntax.js";
import type { Walk } from "./flow.js";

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
