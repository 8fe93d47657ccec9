import type { ts } from "ts-morph";
import type { Analysis } from "../contract.js";
import {
  isClassDeclaration,
  isConditionalTypeNode,
  isFunctionLike,
  isIndexedAccessTypeNode,
  isTypeQueryNode,
  isTypeReferenceNode,
  SyntaxKind,
} from "../nodes.js";
import {
  contains,
  dottedName,
  isMethod,
  isObjectType,
  isTypeReference,
  mentionsOf,
  mentionsThis,
  oneLine,
  ownName,
  referencedName,
} from "../syntax.js";
import type { Flow, Walk } from "./flow.js";

type Member = ts.PropertySignature | ts.PropertyDeclaration | ts.SignatureDeclaration;

/**
 * Keeps an `any` that is all that lets a member replace its base's. Verification would find the same, more slowly.
 *
 *     className: any           for  className: string
 *     query(): Promise<any>    for  query(): Promise<Row[]>
 */
export function overrideFlow({ analysis }: Walk, member: Member, flow: Flow): Flow {
  const { type, parent: heir } = member;
  if (flow.keep || !member.name || !type) return flow;
  const isBare = analysis.isAny(type);
  if (!isBare && soleArgumentOf(type)?.kind !== SyntaxKind.AnyKeyword) return flow;
  // An interface's method may become a property, so whether it still fits its base is left to verification.
  if (isMethod(member) && !isClassDeclaration(heir)) return flow;

  const typed = analysis.overriddenBy(member).find((inherited) => {
    const { type: wanted } = inherited as Member;
    if (!wanted) return false;
    if (isBare)
      return isPrecise(wanted, analysis) && !(wanted.kind === SyntaxKind.VoidKeyword && isFunctionLike(inherited));
    const argument = isSameGeneric(type, wanted, analysis) && soleArgumentOf(wanted);
    const filled = argument && asSeenBy(heir, inherited.parent, argument, analysis);
    return filled && isPrecise(filled, analysis) && !contains(filled, isComputed);
  });
  return typed ? { ...flow, keep: "needed-by", detail: `${dottedName(heir)}, to match ${dottedName(typed)}` } : flow;
}

/**
 * read(): any  ->  read(): unknown; read<_T>(): _T
 *
 * For a method whose `any` is all that lets it replace its base's, as a stream of anything replaces a stream of bytes.
 * A call gets `unknown` from the first overload. A comparison with another type reads `_T` as `any`, so the second fits
 * what the original fitted. Returns whether the signature is of this kind.
 */
export function overloadOverride(walk: Walk, method: ts.SignatureDeclaration, flow: Flow): boolean {
  const { analysis } = walk;
  const { type } = method;
  if (!type || flow.keep || !isMethod(method) || method.questionToken || mentionsThis(method)) return false;
  const item =
    isIteration(method) && isTypeReferenceNode(type) ? type.typeArguments?.[0] : (soleArgumentOf(type) ?? type);
  if (item?.kind !== SyntaxKind.AnyKeyword || method.typeParameters) return false;
  const hasTypedItems = ({ type: inherited }: ts.SignatureDeclaration): boolean =>
    inherited !== undefined && isTypeReferenceNode(inherited) && !analysis.isAny(inherited.typeArguments?.[0] ?? item);
  const isNeeded = isIteration(method)
    ? analysis.overriddenBy(method).filter(isMethod).some(hasTypedItems)
    : overrideFlow(walk, method, flow).keep;
  if (!isNeeded || analysis.mergedDeclarations(method).length > 1) return false;

  // A loop takes the intersection of all overloads' results, to which a bare `_T` adds nothing.
  const result = isIteration(method) ? "_T" : oneLine(type).replace(/\bany(?=>?$)/, "_T");
  const head = method.getSourceFile().text.slice(method.getStart(), method.name.end).replace(/\s+/g, " ");
  const copy = `; ${head}<_T>(${method.parameters.map(oneLine).join(", ")}): ${result}`;
  walk.decisions.push({
    node: item,
    patches: [[item.getStart(), type.end, "unknown", [item.end, type.end], copy]],
    effect: "unknown",
  });
  walk.overloaded.add(method);
  return true;
}

export function isIteration(signature: ts.SignatureDeclaration): boolean {
  return ["[Symbol.iterator]", "[Symbol.asyncIterator]"].includes(ownName(signature) ?? "");
}

function isPrecise(type: ts.TypeNode, analysis: Analysis): boolean {
  return type.kind !== SyntaxKind.UnknownKeyword && !analysis.isAny(type);
}

function soleArgumentOf(type: ts.TypeNode): ts.TypeNode | undefined {
  return isTypeReference(type) && type.typeArguments?.length === 1 ? type.typeArguments[0] : undefined;
}

function isSameGeneric(a: ts.TypeNode, b: ts.TypeNode, { declarationsOf }: Analysis): boolean {
  return isTypeReference(a) && isTypeReference(b) && declarationsOf(a).some((one) => declarationsOf(b).includes(one));
}

/** Such a type may turn out to be `any`. */
function isComputed(node: ts.Node): boolean {
  return isConditionalTypeNode(node) || isIndexedAccessTypeNode(node) || isTypeQueryNode(node);
}

/** A type in a direct base, with the base's type parameter filled in. The compiler compares the heir with no other base. */
function asSeenBy(heir: ts.Node, base: ts.Node, type: ts.TypeNode, analysis: Analysis): ts.TypeNode | undefined {
  if (!isObjectType(heir) || !isObjectType(base)) return undefined;
  const clause = heir.heritageClauses
    ?.flatMap(({ types }) => types)
    .find((written) => analysis.declarationsOf(written).includes(base));
  if (!clause) return undefined;
  const index = base.typeParameters?.findIndex((parameter) => mentionsOf(parameter, type).length > 0) ?? -1;
  if (index < 0) return type;
  return referencedName(type) === base.typeParameters![index]!.name.text ? clause.typeArguments?.[index] : undefined;
}
