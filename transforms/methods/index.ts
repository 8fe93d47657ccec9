import type { ts } from "ts-morph";
import { closedParametersOf, gainsOverload } from "../any/index.js";
import { hasComputedRest, isOpen, strictPartOf } from "../any/strict-part.js";
import type { Reason } from "../catalogue.js";
import type { Context, Decision, Method, ObjectType, Owner, Patch, Transform } from "../contract.js";
import {
  findAncestor,
  isArrayTypeNode,
  isConditionalTypeNode,
  isStatement,
  isTypeLiteralNode,
  isTypeParameterDeclaration,
  SyntaxKind,
} from "../nodes.js";
import {
  hasModifier,
  isBivarianceIdiom,
  isMethod,
  isNamedType,
  isThisParameter,
  mentionsThis,
  ownName,
} from "../syntax.js";
import { describesOthersObject } from "./duck-types.js";
import { guard } from "./guard.js";
import { type Overloads, toHalfStrictProperty, toProperty } from "./property.js";

/** Makes the compiler compare each method's parameters contravariantly. */
export const transform: Transform = (statements, context) => {
  const decisions: Decision[] = [];
  for (const node of statements.flatMap(context.analysis.ownersIn)) {
    if (!isTypeLiteralNode(node)) decisions.push(...annotateVariance(node, context));
    for (const overloads of methodsOf(node)) {
      // `m(x: any)` becomes `m(x: unknown)`, which in the strict profile must refuse an implementation that takes less.
      const takesUnknown = (method: Method): boolean =>
        context.profile === "strict" && closedParametersOf(method, context).length > 0;
      if (overloads.some(takesType) || overloads.some(takesUnknown)) decisions.push(decide(overloads, node, context));
    }
  }
  return decisions;
};

function methodsOf(owner: Owner): Overloads[] {
  const byName = new Map<string, Overloads>();
  for (const member of owner.members) {
    if (!isMethod(member)) continue;
    const name = `${isStatic(member)} ${ownName(member)}`;
    const earlier = byName.get(name);
    if (earlier) earlier.push(member);
    else byName.set(name, [member]);
  }
  return [...byName.values()];
}

function isStatic(method: Method): boolean {
  return hasModifier(method, SyntaxKind.StaticKeyword);
}

/** `any` fits in both directions, so a method that takes nothing else has no hole of this kind. */
function takesType(method: Method): boolean {
  return method.parameters.some((parameter) => {
    const { type, dotDotDotToken } = parameter;
    const taken = type && dotDotDotToken && isArrayTypeNode(type) ? type.elementType : type;
    return taken !== undefined && taken.kind !== SyntaxKind.AnyKeyword && !isThisParameter(parameter);
  });
}

function decide(overloads: Overloads, owner: Owner, context: Context): Decision {
  const [node] = overloads;
  const keep = (reason: Reason): Decision => ({ node, reason });
  const { analysis, profile } = context;

  if (isStatic(node)) return keep("static");
  if (isPattern(owner) || isReplacedInBound(node, context)) return keep("wildcard");
  if (profile !== "strict" && isBivarianceIdiom(owner.parent)) return keep("bivariance-idiom");
  const elsewhere = analysis.mergedDeclarations(node).filter(({ parent }) => parent !== owner);
  // Properties merge if their types are identical, so a signature that is only repeated changes everywhere.
  const isRepeat = (other: ts.Node): boolean =>
    other.parent.parent === owner.parent && other.getText() === node.getText();
  const changesTogether = overloads.length === 1 && !analysis.isExtendable(owner) && elsewhere.every(isRepeat);
  if (elsewhere.length > 0 && !changesTogether) return keep("merged");

  if (overloads.some((method) => gainsOverload(method, context))) return keep("overloaded");
  if (analysis.isCollection(owner)) return keep("covariant");
  if (profile !== "strict" && describesOthersObject(overloads, owner, analysis)) return keep("duck-type");

  const consumed = overloads.flatMap(analysis.consumedBy);
  if (consumed.includes("this")) return keep("binary-method");
  if (consumed.some((parameter) => parameter !== "this" && analysis.isWidenedToBound(parameter)))
    return keep("wildcard");
  const isInspecting = ({ parameters }: Method): boolean => parameters.some(analysis.isInspectedBy);
  if (analysis.isExtendable(owner)) {
    if (context.isStandardLibrary && profile !== "strict") return keep("built-in-class");
    if (overloads.length > 1) return keep("overloaded");
    if (consumed.some((parameter) => parameter !== "this" && analysis.standsForAll(parameter))) return keep("wildcard");
    const patches = hasUnguardableTwin(node, owner, context) ? undefined : guard(node, analysis);
    return patches
      ? { node, patches, effect: "strict-parameters", merging: "alone" }
      : keep(isInspecting(node) ? "inspected" : "unguardable");
  }

  if (overloads.some(isInspecting)) return keep("inspected");
  if (overloads.length > 1 && analysis.isRedeclared(node)) return keep("redeclared");

  if (consumed.some((parameter) => parameter !== "this" && staysCovariant(parameter, context)))
    return keep("covariant");
  const patches = asProperty(overloads, context);
  return patches ? { node, patches, effect: "strict-parameters", merging: "alone" } : keep("open-parameter");
}

/** `dialog[kind](options)` calls a union of methods. If they are generic, all need the same type parameters. */
function hasUnguardableTwin(method: Method, owner: Owner, { analysis }: Context): boolean {
  const outlineOf = ({ typeParameters, parameters, type }: Method): string =>
    [...(typeParameters ?? []), parameters[0]?.type, type].map((part) => part?.getText()).join();
  if (!method.typeParameters) return false;
  const siblings = (owner.members as readonly ts.Node[]).filter(isMethod).filter((other) => other.typeParameters);
  return siblings.some((other) => outlineOf(other) === outlineOf(method) && !guard(other, analysis));
}

/** A parameter that was `any` must go on admitting an implementation that has a type for it. Nothing, if it would not. */
function asProperty(overloads: Overloads, context: Context): Patch[] | undefined {
  const closed = context.profile === "strict" ? [] : overloads.flatMap((method) => closedParametersOf(method, context));
  if (closed.length === 0) return toProperty(overloads);
  const [method, other] = overloads;
  const { analysis, allowsImplicitAny } = context;
  if (other || allowsImplicitAny || mentionsThis(method) || hasComputedRest(method, analysis)) return undefined;
  if (!closed.every((one) => isOpen(one, analysis))) return undefined;
  return toHalfStrictProperty(method, strictPartOf(method, analysis));
}

/** A literal in a constraint or in a conditional type's test accepts more methods because they are bivariant. */
function isPattern(owner: Owner): boolean {
  const pattern = findAncestor(owner, (node) => {
    if (isStatement(node)) return "quit";
    const { parent } = node;
    if (isTypeParameterDeclaration(parent)) return node === parent.constraint;
    return isConditionalTypeNode(parent) && (node === parent.checkType || node === parent.extendsType);
  });
  return pattern !== undefined;
}

/** `N extends Base` is meant to accept the package's own variants of `Base`, which may narrow a method. */
function isReplacedInBound(method: Method, { analysis }: Context): boolean {
  const named = findAncestor(method, isNamedType);
  return named !== undefined && analysis.usageOf(named).constraint && analysis.isReplaced(named, method);
}

function staysCovariant(parameter: ts.TypeParameterDeclaration, { analysis, profile }: Context): boolean {
  if (hasModifier(parameter, SyntaxKind.InKeyword)) return false;
  if (hasModifier(parameter, SyntaxKind.OutKeyword)) return true;
  const { produced, consumed } = analysis.varianceOf(parameter);
  return produced && (analysis.standsForAll(parameter) || (!consumed && profile !== "strict"));
}

/** `class Chute<T> { send(item: T): void }` gets `in T`, since a guard leaves variance as it was. */
function annotateVariance(owner: ObjectType, { analysis }: Context): Decision[] {
  if (!owner.typeParameters || !analysis.isExtendable(owner)) return [];
  return owner.typeParameters.flatMap((node): Decision[] => {
    const { produced, consumed, inspected } = analysis.varianceOf(node);
    if (node.modifiers || produced || inspected || !consumed) return [];
    if (analysis.standsForAll(node) || analysis.isWidenedToBound(node)) return [{ node, reason: "wildcard" }];
    return [{ node, patches: [[node.getStart(), node.getStart(), "in "]], effect: "variance" }];
  });
}
