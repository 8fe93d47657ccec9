import type { ts } from "ts-morph";
import type { Owner } from "../contract.js";
import {
  isCallSignatureDeclaration,
  isConstructorDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isIndexSignatureDeclaration,
  isIntersectionTypeNode,
  isPrivateIdentifier,
  isPropertyDeclaration,
  isPropertySignature,
  isSetAccessorDeclaration,
  isTypeLiteralNode,
  SyntaxKind,
} from "../nodes.js";
import {
  afterParameters,
  alternativesOf,
  hasModifier,
  isConstructing,
  isMethod,
  isThisParameter,
  withoutParentheses,
} from "../syntax.js";
import { overloadArrayGuard } from "./array-guard.js";
import { overloadRequire } from "./assets.js";
import { admitOwnTypes } from "./callbacks.js";
import { startsEmpty } from "./dictionaries.js";
import { append, type Flow, keeping, decide, type Walk } from "./flow.js";
import { handedBackFlow } from "./handed-back.js";
import { inferFreshValue } from "./fresh.js";
import { overloadIteration } from "./iteration.js";
import { stopReturnInference } from "./no-infer.js";
import { reasonToKeepResult, reasonToKeepSignature, reasonToKeepValue } from "./not-data.js";
import { overrideFlow } from "./overrides.js";
import { isOpen } from "./strict-part.js";
import { visitTypeParameters } from "./type-parameters.js";
import { visitIndexedValue, visitType } from "./types.js";

type Property = ts.PropertySignature | ts.PropertyDeclaration;

/** Results for which a plain `unknown` would reject correct code. Each returns whether it has dealt with the signature. */
const SPECIAL_RESULTS = [inferFreshValue, overloadArrayGuard, overloadIteration, overloadRequire];

export function visitMembers(walk: Walk, owner: Owner, ownerFlow: Flow): void {
  // Even an object that is only passed in gets read, by the overrides and wrappers that users write.
  const shared = { ...ownerFlow, read: true, filledByLibrary: false };
  for (const member of owner.members) {
    const flow = handedBackFlow(walk, member, shared);
    const assigned = { ...flow, written: true, guessed: false };
    if (hasModifier(member, SyntaxKind.PrivateKeyword) || (member.name && isPrivateIdentifier(member.name))) continue;
    if (isPropertySignature(member) || isPropertyDeclaration(member)) {
      const filledByLibrary = !flow.written && isRequired(member) && !startsEmpty(member);
      const own = isAssigned(walk, member, owner) ? { ...assigned, filledByLibrary } : flow;
      visitProperty(walk, member, overrideFlow(walk, member, keeping(own, reasonToKeepValue(member, walk.analysis))));
    } else if (isIndexSignatureDeclaration(member)) {
      if (member.type) visitIndexedValue(walk, member.type, flow);
    } else if (isFunctionLike(member)) {
      // An optional method is a hook, which users write.
      const isHook = isMethod(member) && member.questionToken !== undefined && !walk.analysis.isExtendable(owner);
      visitSignature(walk, member, isHook ? assigned : flow);
    }
  }
}

function visitProperty(walk: Walk, property: Property, flow: Flow): void {
  if (property.type) return visitType(walk, property.type, flow);
  if (isPropertyDeclaration(property) && property.initializer) return;
  decide(walk, property, flow, append((property.questionToken ?? property.name).end, ": unknown"));
}

/** Users assign to the fields of instances, and to function properties that may be empty, such as `onmessage`. */
function isAssigned({ analysis }: Walk, property: Property, owner: Owner): boolean {
  if (hasModifier(property, SyntaxKind.ReadonlyKeyword) || !property.type) return false;
  const isFunction = (type: ts.TypeNode): boolean =>
    isFunctionTypeNode(type) ||
    (isIntersectionTypeNode(type) && type.types.map(withoutParentheses).every(isFunction)) ||
    (isTypeLiteralNode(type) && type.members.some(isCallSignatureDeclaration));
  return alternativesOf(property.type).some(isFunction) ? !isRequired(property) : analysis.isExtendable(owner);
}

function isRequired({ questionToken, type }: Property): boolean {
  return !questionToken && (!type || alternativesOf(type).length === 1);
}

export function visitSignature(walk: Walk, signature: ts.SignatureDeclaration, outer: Flow): void {
  const flow = keeping({ ...outer, filledByLibrary: false }, reasonToKeepSignature(signature));
  visitTypeParameters(walk, signature, flow);
  const first = walk.decisions.length;
  for (const parameter of signature.parameters) visitParameter(walk, parameter, flow);
  if (flow.written && !flow.guessed) {
    walk.written.add(signature);
    walk.decisions.push(...admitOwnTypes(walk, signature, walk.decisions.splice(first)));
  }
  if (isConstructorDeclaration(signature) || isSetAccessorDeclaration(signature)) return;

  const result = keeping(flow, reasonToKeepResult(signature, walk.analysis));
  // Bundlers sometimes leave a function's body in a declaration file. Its result is then inferred, and is no `any`.
  if (!signature.type && (signature as ts.FunctionLikeDeclaration).body) return;
  if (!signature.type) return decide(walk, signature, result, append(afterParameters(signature), ": unknown"));
  if (SPECIAL_RESULTS.some((rewrite) => rewrite(walk, signature, result))) return;
  stopReturnInference(walk, signature, result);
  visitType(walk, signature.type, overrideFlow(walk, signature, result));
}

/** A parameter flows the opposite way to its function: if the user writes the function, the library gives the argument. */
function visitParameter(walk: Walk, parameter: ts.ParameterDeclaration, signatureFlow: Flow): void {
  const { type, parent: signature } = parameter;
  let flow: Flow = {
    ...signatureFlow,
    read: signatureFlow.written && !signatureFlow.guessed,
    written: signatureFlow.read,
    guessed: false,
  };
  if (flow.matched) flow = keeping(flow, "wildcard");
  if (isPlainInput(parameter)) flow = { ...flow, read: false };
  // A listener returns nothing. With a result, `(...args: any[]) => R` is the usual way to ask for any function.
  const takesAll = parameter.dotDotDotToken !== undefined && isOpen(parameter, walk.analysis);
  if (flow.read && takesAll && signature.type?.kind !== SyntaxKind.VoidKeyword) flow = keeping(flow, "wildcard");

  const unknown = parameter.dotDotDotToken ? "unknown[]" : "unknown";
  if (!type) decide(walk, parameter, flow, append(parameter.end, `: ${unknown}`));
  else if (walk.analysis.isAny(type)) decide(walk, type, flow, [type.getStart(), type.end, unknown]);
  else visitType(walk, type, flow);
}

function isPlainInput(parameter: ts.ParameterDeclaration): boolean {
  const { parent: signature } = parameter;
  if (isThisParameter(parameter) || isSetAccessorDeclaration(signature)) return true;
  // `new (options: any) => T` asks for any class.
  return isConstructing(signature);
}
