import type { ts } from "ts-morph";
import type { Analysis } from "../contract.js";
import {
  isClassDeclaration,
  isConditionalTypeNode,
  isFunctionLike,
  isIndexedAccessTypeNode,
  isTypeQueryNode,
  SyntaxKind,
} from "../nodes.js";
import {
  contains,
  dottedName,
  isMethod,
  isObjectType,
  isTypeReference,
  mentionsOf,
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
