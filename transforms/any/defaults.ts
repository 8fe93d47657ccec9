import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis, Patch, TypeReference } from "../contract.js";
import { isNamedType, isTop } from "../syntax.js";
import { append, type Walk } from "./flow.js";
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
  if (constructed) return "class";
  if (analysis.isHandle(owner)) return "handle";
  return indexed && profile !== "strict" ? "user-built" : undefined;
}

/** `open(): Box` returns a `Box<any>`. Where the default must stay, because `Box` is invariant, this use can change. */
export function closeOmittedArguments(walk: Walk, reference: TypeReference): void {
  writeOmittedArguments(walk, reference, "unknown", "invariant");
}

/** `Box extends T ? A : B` is true for every `Box<X>` only while a bare `Box` means `Box<any>`, so that is written out. */
export function pinOmittedArguments(walk: Walk, reference: TypeReference): void {
  writeOmittedArguments(walk, reference, "any", undefined);
}

/** Fills the omitted arguments as far as their defaults are an `any` that is kept for `reason`, or without one is closed. */
function writeOmittedArguments(walk: Walk, reference: TypeReference, text: string, reason: Reason | undefined): void {
  const omitted = walk.analysis.parametersOf(reference).slice(reference.typeArguments?.length ?? 0);
  const firstOther = omitted.findIndex(
    (parameter) => !hasAnyDefault(parameter, walk.analysis) || reasonToKeepDefault(walk, parameter) !== reason,
  );
  const count = firstOther < 0 ? omitted.length : firstOther;
  // How many type parameters a built-in type has depends on the compiler.
  if (count === 0 || walk.analysis.isBuiltIn(omitted[0]!)) return;
  const added = Array(count).fill(text).join(", ");
  const { end } = reference;
  const patch: Patch = reference.typeArguments ? [end - 1, end, `, ${added}>`] : append(end, `<${added}>`);
  walk.decisions.push({ node: reference, patches: [patch], effect: "unknown" });
}

export function hasAnyDefault(parameter: ts.TypeParameterDeclaration, analysis: Analysis): boolean {
  return parameter.default !== undefined && analysis.isAny(parameter.default);
}

export function constrains({ constraint }: ts.TypeParameterDeclaration): boolean {
  return constraint !== undefined && !isTop(constraint);
}
