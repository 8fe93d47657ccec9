import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis } from "../contract.js";
import { isNamedType, isTop } from "../syntax.js";
import type { Walk } from "./flow.js";
import { describesPartOfArgument } from "./handlers.js";
import { isTestDouble } from "./stand-ins.js";

export function reasonToKeepDefault(walk: Walk, parameter: ts.TypeParameterDeclaration): Reason | undefined {
  if (constrains(parameter)) return "constrained";
  const { analysis, profile } = walk;
  const owner = parameter.parent;
  const { produced, consumed, inspected, indexed, constructed } = analysis.varianceOf(parameter);
  if (inspected || (!produced && !consumed)) return "wildcard";
  // A call infers its type arguments, but a type written without them must still accept every instance.
  if (!isNamedType(owner)) return produced ? undefined : "input";
  if (isTestDouble(owner.name?.text)) return "stand-in";
  if (!produced) {
    const { constraint, matched } = analysis.usageOf(owner);
    return !constraint && !matched && describesPartOfArgument(parameter, analysis) ? undefined : "input";
  }
  if (consumed) return "invariant";
  if (constructed) return "base-class";
  if (analysis.isHandle(owner)) return "handle";
  return indexed && profile !== "strict" ? "user-built" : undefined;
}

export function hasAnyDefault(parameter: ts.TypeParameterDeclaration, analysis: Analysis): boolean {
  return parameter.default !== undefined && analysis.isAny(parameter.default);
}

export function constrains({ constraint }: ts.TypeParameterDeclaration): boolean {
  return constraint !== undefined && !isTop(constraint);
}
