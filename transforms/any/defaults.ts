import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis, NamedType, Patch, TypeReference } from "../contract.js";
import { isClassDeclaration, isTypeLiteralNode, SyntaxKind } from "../nodes.js";
import { isNamedType, isTop, oneLine, referencedName } from "../syntax.js";
import { isOfDecoratorType } from "./decorators.js";
import { UNKNOWN_KEYS } from "./dictionaries.js";
import { append, READ, type Walk } from "./flow.js";
import { describesPartOfArgument } from "./handlers.js";
import { isAnyList } from "./strict-part.js";
import { byConvention } from "./veto.js";

export function reasonToKeepDefault(walk: Walk, parameter: ts.TypeParameterDeclaration): Reason | undefined {
  if (constrains(parameter)) return "constrained";
  const { analysis, profile } = walk;
  const owner = parameter.parent;
  const { produced, consumed, comparedStrictly, inspected, indexed, constructed } = analysis.varianceOf(parameter);
  if (inspected) return "computed";
  if (!produced && !consumed) return "wildcard";
  // A call infers its type arguments, but a type written without them must still accept every instance.
  if (!isNamedType(owner)) return produced ? undefined : "input";
  const { keep } = byConvention(walk, "argument", parameter, READ);
  if (keep || isOfDecoratorType(parameter)) return keep ?? "decorator";
  if (!produced) {
    const { constraint, matched } = analysis.usageOf(owner);
    return !constraint && !matched && describesPartOfArgument(parameter, analysis) ? undefined : "wiring";
  }
  if (consumed && (comparedStrictly || !isClassDeclaration(owner))) return "invariant";
  if (!isClassDeclaration(owner) && isDefaultOfInput(parameter, analysis)) return "invariant";
  if (constructed) return "class";
  if (analysis.isHandle(owner)) return "handle";
  return indexed && profile !== "strict" ? "user-built" : undefined;
}

/** `Ref<T = any, S = T> { get value(): T; set value(next: S) }`: a bare `Ref` takes a `T` as well as giving one. */
function isDefaultOfInput({ name, parent }: ts.TypeParameterDeclaration, analysis: Analysis): boolean {
  return (parent as NamedType).typeParameters!.some((other) => {
    if (!other.default || referencedName(other.default) !== name.text) return false;
    const { produced, consumed, comparedStrictly, inspected } = analysis.varianceOf(other);
    // The compiler does not compare setters, so what only a setter takes has no variance.
    return (consumed && comparedStrictly) || !(produced || consumed || inspected);
  });
}

/** `open(): Box` returns a `Box<any>`. Where the default must stay, because `Box` is invariant, this use can change. */
export function closeOmittedArguments(walk: Walk, reference: TypeReference): void {
  writeOmittedArguments(walk, reference, (parameter, reason) => {
    if (reason === "invariant") return "unknown";
    return reason === "constrained" && isOnlyHandedOut(walk, parameter)
      ? closedBoundOf(walk, parameter, reference)
      : undefined;
  });
}

/** `Box extends T ? A : B` is true for every `Box<X>` only while a bare `Box` means `Box<any>`, so that is written out. */
export function pinOmittedArguments(walk: Walk, reference: TypeReference): void {
  writeOmittedArguments(walk, reference, (_, reason) => (reason ? undefined : "any"));
}

/** Fills the omitted arguments as far as their defaults are `any`, and `textFor` has a text for them. */
function writeOmittedArguments(
  walk: Walk,
  reference: TypeReference,
  textFor: (parameter: ts.TypeParameterDeclaration, reasonToKeep: Reason | undefined) => string | undefined,
): void {
  const texts: string[] = [];
  for (const parameter of walk.analysis.parametersOf(reference).slice(reference.typeArguments?.length ?? 0)) {
    // How many type parameters a built-in type has depends on the compiler.
    if (!hasAnyDefault(parameter, walk.analysis) || walk.analysis.isBuiltIn(parameter)) break;
    const text = textFor(parameter, reasonToKeepDefault(walk, parameter));
    if (!text) break;
    texts.push(text);
  }
  if (texts.length === 0) return;
  const added = texts.join(", ");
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

/** Whether its values only come out, so that no input changes with it. */
export function isOnlyHandedOut({ analysis }: Walk, parameter: ts.TypeParameterDeclaration): boolean {
  const { produced, consumed, shapesInput, constructed } = analysis.varianceOf(parameter);
  return produced && !consumed && !shapesInput && !constructed;
}

/** What stands for `unknown` under a bound that takes any row or list, for use at `place`. */
export function closedBoundOf(
  { analysis }: Walk,
  { constraint }: ts.TypeParameterDeclaration,
  place: ts.Node,
): string | undefined {
  if (!constraint || isTop(constraint)) return "unknown";
  if (isAnyList(constraint, analysis)) return "unknown[]";
  const isEmpty =
    constraint.kind === SyntaxKind.ObjectKeyword || (isTypeLiteralNode(constraint) && constraint.members.length === 0);
  if (isEmpty) return ROW;
  if (!analysis.isAnyDictionary(constraint)) return undefined;
  // In another file, the name of the bound may mean nothing.
  const isInScope = place.getSourceFile() === constraint.getSourceFile();
  return isInScope ? `${oneLine(constraint)} & ${UNKNOWN_KEYS}` : ROW;
}

const ROW = "{ [key: string]: unknown }";
