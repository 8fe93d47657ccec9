// A value of an interface type fits `{ [key: string]: any }`, but not `{ [key: string]: unknown }`. So a dictionary is
// closed where it is declared only if users seldom build one, and otherwise at each place where they read it.
import type { ts } from "ts-morph";
import type { NamedType, Owner, Range, TypeReference } from "../contract.js";
import {
  findAncestor,
  isClassDeclaration,
  isConstructorDeclaration,
  isExpressionWithTypeArguments,
  isFunctionLike,
  isIndexSignatureDeclaration,
  isPropertySignature,
  isTypeLiteralNode,
  isTypePredicateNode,
  SyntaxKind,
} from "../nodes.js";
import { isNamedType, isObjectType, referencedName } from "../syntax.js";
import { decide, type Flow, isMostlyRead, keeping, type Walk } from "./flow.js";

/**
 * Joined to a dictionary by `&`, it makes every undeclared key `unknown`: a narrower index signature goes before the one
 * for `string`. Declared keys keep their types, and the result fits the dictionary again.
 */
export const UNKNOWN_KEYS = "{ [key: string & {}]: unknown }";

/** The flow of a dictionary's `any` values. */
export function dictionaryFlow({ profile }: Walk, flow: Flow): Flow {
  if (!flow.read || (isMostlyRead(flow) && !flow.matched)) return flow;
  return profile === "strict" && !flow.matched ? flow : keeping(flow, "user-built");
}

/**
 * `interface Row { id: number; [column: string]: any }`
 *
 * The flow of an index signature. As a bound or a test, a type must go on admitting users' interfaces. With a required
 * member, those that it admits extend it, and so inherit the signature.
 */
export function indexFlow({ analysis }: Walk, owner: Owner, flow: Flow): Flow {
  if (!isNamedType(owner)) return isPartOfBound(analysis, owner) ? { ...flow, written: true, mostly: "both" } : flow;
  const { constraint, matched, returned, taken } = analysis.usageOf(owner);
  if (!constraint && !matched) return flow;
  const hasRequired = owner.members.some((member) => isPropertySignature(member) && !member.questionToken);
  return hasRequired && returned && !taken ? { ...flow, mostly: "out", matched: false } : { ...flow, mostly: "both" };
}

/** `interface Trait { state: { [key: string]: any } }`, where the package asks for a `T extends Trait`. */
function isPartOfBound(analysis: Walk["analysis"], literal: ts.Node): boolean {
  const holder = findAncestor(literal, (node) => isNamedType(node) || isFunctionLike(node));
  if (!holder || !isNamedType(holder)) return false;
  const { constraint, matched } = analysis.usageOf(holder);
  return constraint || matched;
}

/**
 * `class Shape { userData: Record<string, any> }`
 *
 * Whether a field is there for users to fill, and for their subclasses to give a type. Nothing from outside can be in
 * it if the constructor needs no argument. A type with a name of its own, such as `Params`, describes the library's data.
 */
export function startsEmpty({ parent: owner, type }: ts.PropertySignature | ts.PropertyDeclaration): boolean {
  if (!isClassDeclaration(owner) || !type || !(isTypeLiteralNode(type) || referencedName(type) === "Record"))
    return false;
  const constructors = owner.members.filter(isConstructorDeclaration);
  const needsNothing = ({ parameters }: ts.ConstructorDeclaration): boolean =>
    parameters.every((one) => one.questionToken ?? one.dotDotDotToken);
  return constructors.length === 0 || constructors.some(needsNothing);
}

/**
 * verify(): Claims       ->  verify(): (Claims & { [key: string & {}]: unknown })
 * ask(): Answers<Names>  ->  ask(): { [_K in keyof Answers<Names>]: unknown }, for `{ [name in Names]: any }`
 */
export function closeNamedDictionary(walk: Walk, reference: TypeReference, flow: Flow): void {
  const { analysis } = walk;
  if (isExpressionWithTypeArguments(reference) || !isMostlyRead(flow) || flow.matched) return;
  const types = analysis.declarationsOf(reference).filter(isNamedType);
  // The `any` of a `Record`, or the dictionary in a `Partial`, is written here, and is closed like any other.
  const isWrittenHere = /^(?:Record|Partial|Readonly|Required)$/.test(referencedName(reference) ?? "");
  const hasAnyKeys = !isWrittenHere && analysis.isAnyDictionary(reference);
  const isMapped = !flow.keepsPlainAny && types.some((type) => analysis.mapsToAny(type));
  if (!(hasAnyKeys || isMapped) || isClosed(reference) || types.every(isClosedWhereDeclared)) return;
  // A guard narrows a value that is already in hand.
  if (findAncestor(reference, isTypePredicateNode)) return;

  const range: Range = [reference.getStart(), reference.end];
  const [before, after] = isMapped ? ["{ [_K in keyof ", "]: unknown }"] : ["(", ` & ${UNKNOWN_KEYS})`];
  decide(walk, reference, { ...flow, keepsPlainAny: undefined }, [...range, before, range, after]);

  /** Users do not build it as a literal, and its `any` is not in a base or in another alias. */
  function isClosedWhereDeclared(type: NamedType): boolean {
    const isWhole = isObjectType(type)
      ? !type.heritageClauses || type.members.some(isStringIndex) || type.heritageClauses[0]!.types.every(isRecord)
      : isMapped || isTypeLiteralNode(type.type);
    const { written, matched } = analysis.usageOf(type);
    return isWhole && analysis.isOwn(type) && (!written || (analysis.isExtendable(type) && !matched));
  }
}

export function isRecord(base: ts.ExpressionWithTypeArguments): boolean {
  return base.expression.getText() === "Record";
}

function isStringIndex(member: ts.Node): boolean {
  return isIndexSignatureDeclaration(member) && member.parameters[0]?.type?.kind === SyntaxKind.StringKeyword;
}

/** A package may publish declarations that were rewritten before they were bundled. */
function isClosed({ parent }: ts.Node): boolean {
  return parent.getSourceFile().text.startsWith(UNKNOWN_KEYS, parent.end - UNKNOWN_KEYS.length);
}
