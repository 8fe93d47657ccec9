import type { ts } from "ts-morph";
import type { Analysis } from "../contract.js";
import {
  isArrayTypeNode,
  isIdentifier,
  isTupleTypeNode,
  isTypeAliasDeclaration,
  isTypeOperatorNode,
  isTypeReferenceNode,
} from "../nodes.js";
import { isThisParameter, oneLine, referencedName } from "../syntax.js";

/**
 * (key: string, value?: any) => R  ->  ((key: string, value: never) => unknown)
 *
 * Joined by `&` to a method with `value: unknown`, it compares the typed parameters strictly, which a method does not.
 * Every function's `value` fits `never`, and no call does, so all else comes from the method. It stays on one line.
 */
export function strictPartOf(signature: ts.SignatureDeclaration, analysis: Analysis): string {
  const lastOpen = signature.parameters.findLastIndex((parameter) => isOpen(parameter, analysis));
  const parameters = signature.parameters.map((parameter, index) => {
    const { name, type, dotDotDotToken, questionToken } = parameter;
    const label = (dotDotDotToken ? "..." : "") + (isIdentifier(name) ? name.text : `_${index}`);
    if (isOpen(parameter, analysis)) return `${label}: never`;
    // An optional `never` would be `undefined`, and no required parameter may follow an optional one.
    return questionToken && index < lastOpen ? `${label}: (${oneLine(type!)}) | undefined` : oneLine(parameter);
  });
  const head = signature.typeParameters ? `<${signature.typeParameters.map(oneLine).join(", ")}>` : "";
  return `(${head}(${parameters.join(", ")}) => unknown)`;
}

/** Whether a parameter takes anything: `value: any`, `...values: any[]`, or either without its type. */
export function isOpen(parameter: ts.ParameterDeclaration, analysis: Analysis): boolean {
  const { type, dotDotDotToken } = parameter;
  if (isThisParameter(parameter)) return false;
  return !type || analysis.isAny(type) || (dotDotDotToken !== undefined && isAnyList(type, analysis));
}

export function isAnyList(type: ts.TypeNode, analysis: Analysis): boolean {
  if (isTypeOperatorNode(type)) return isArrayTypeNode(type.type) && analysis.isAny(type.type.elementType);
  if (isArrayTypeNode(type)) return analysis.isAny(type.elementType);
  if (!isTypeReferenceNode(type)) return false;
  const alias = analysis.declarationsOf(type).find(isTypeAliasDeclaration);
  if (alias) return isArrayTypeNode(alias.type) && analysis.isAny(alias.type.elementType);
  return /^(?:Readonly)?Array$/.test(referencedName(type) ?? "") && analysis.isAny(type.typeArguments?.[0] ?? type);
}

/**
 * `(fault: any, ...args: ArgsOf<E>) => void`
 *
 * To type a function's parameters from two signatures, the compiler merges them before it works out such a rest
 * parameter, and then gives each of its positions the type of the first. So this signature must stay the only one.
 */
export function hasComputedRest({ parameters }: ts.SignatureDeclaration, analysis: Analysis): boolean {
  const rest = parameters.find(({ dotDotDotToken }) => dotDotDotToken);
  if (!rest?.type || isOpen(rest, analysis)) return false;
  return !isArrayTypeNode(rest.type) && !isTupleTypeNode(rest.type);
}
