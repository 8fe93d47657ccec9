import type { ts } from "ts-morph";
import type { Owner } from "../contract.js";
import {
  isCallSignatureDeclaration,
  isComputedPropertyName,
  isConstructorDeclaration,
  isIdentifier,
  isFunctionLike,
  isFunctionTypeNode,
  isIndexSignatureDeclaration,
  isIntersectionTypeNode,
  isParameter,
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
  contains,
  hasModifier,
  valueParameters,
  isBivarianceIdiom,
  isConstructing,
  isMethod,
  isNamedType,
  isText,
  isThisParameter,
  isTypeReference,
  withoutParentheses,
} from "../syntax.js";
import { overloadArrayGuard } from "./array-guard.js";
import { overloadRequire } from "./assets.js";
import { admitOwnTypes } from "./callbacks.js";
import { hasConstructingTwin, isDecorator } from "./decorators.js";
import { indexFlow, startsEmpty } from "./dictionaries.js";
import { append, type Flow, isMostlyRead, keeping, decide, reversed, type Walk } from "./flow.js";
import { handedBackFlow } from "./handed-back.js";
import { inferFreshValue } from "./fresh.js";
import { closeComputedListener, closeForCalls } from "./instantiated.js";
import { stopReturnInference } from "./no-infer.js";
import { overloadOverride, overrideFlow } from "./overrides.js";
import { isOpen } from "./strict-part.js";
import { allAny } from "./structures.js";
import { visitTypeParameters } from "./type-parameters.js";
import { visitIndexedValue, visitType } from "./types.js";
import { byConvention } from "./veto.js";

type Property = ts.PropertySignature | ts.PropertyDeclaration;

/** Results for which a plain `unknown` would reject correct code. Each returns whether it has dealt with the signature. */
const SPECIAL_RESULTS = [inferFreshValue, overloadArrayGuard, overloadOverride, overloadRequire];

export function visitMembers(walk: Walk, owner: Owner, ownerFlow: Flow): void {
  // Even an object that is only passed in gets read, by the overrides and wrappers that users write.
  const shared: Flow = { ...ownerFlow, read: true, delivery: undefined };
  for (const member of owner.members) {
    const flow = handedBackFlow(walk, member, { ...shared, mostly: usualWayOf(walk, member, owner, ownerFlow) });
    const assigned: Flow = { ...flow, written: true, guessed: false, mostly: "in" };
    if (hasModifier(member, SyntaxKind.PrivateKeyword) || (member.name && isPrivateIdentifier(member.name))) continue;
    if (isPropertySignature(member) || isPropertyDeclaration(member)) {
      const isFilledByLibrary = !flow.written && isRequired(member) && !startsEmpty(member);
      const field: Flow = { ...assigned, mostly: isFilledByLibrary ? "out" : "in" };
      const own = isAssigned(walk, member, owner) ? field : flow;
      const named = byConvention(walk, "value", member, keeping(own, isBrand(walk, member) ? "wildcard" : undefined));
      visitProperty(walk, member, overrideFlow(walk, member, named));
    } else if (isIndexSignatureDeclaration(member)) {
      if (member.type) visitIndexedValue(walk, member.type, indexFlow(walk, owner, flow));
    } else if (isFunctionLike(member)) {
      // An optional method is a hook, which users write.
      const isHook = isMethod(member) && member.questionToken !== undefined && !walk.analysis.isExtendable(owner);
      visitSignature(walk, member, isHook ? assigned : flow);
    }
  }
}

/** Of a type that the package both takes and hands out, users fill the optional members, and read the others. */
function usualWayOf({ analysis }: Walk, member: Owner["members"][number], owner: Owner, flow: Flow): Flow["mostly"] {
  if (flow.mostly !== "both" || isIndexSignatureDeclaration(member)) return flow.mostly;
  const named = isTypeLiteralNode(owner) ? owner.parent : owner;
  if (!isNamedType(named) || !analysis.usageOf(named).returned) return "both";
  return "questionToken" in member && member.questionToken ? "in" : "out";
}

/** `[bodyType]: any` brands a class so that its instances fit every such type, and holds nothing. */
function isBrand({ analysis }: Walk, property: Property): boolean {
  const { name } = property;
  return (
    isPropertyDeclaration(property) &&
    isComputedPropertyName(name) &&
    isIdentifier(name.expression) &&
    allAny(property, analysis)
  );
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
  const flow = isDecorator(signature) ? keeping(outer, "decorator") : outer;
  const given = resultFlow(walk, signature, flow);
  visitTypeParameters(walk, signature, given.convention ? given : flow);
  const first = walk.decisions.length;
  for (const parameter of signature.parameters) visitParameter(walk, parameter, flow);
  if (flow.written && !flow.guessed) {
    walk.written.add(signature);
    walk.decisions.push(...admitOwnTypes(walk, signature, flow, walk.decisions.splice(first)));
  }
  if (isConstructorDeclaration(signature) || isSetAccessorDeclaration(signature)) return;

  // What an abstract method delivers is made by the user's own subclass.
  const delivery = hasModifier(signature, SyntaxKind.AbstractKeyword) ? undefined : "result";
  const result: Flow = { ...given, delivery };
  // Bundlers sometimes leave a function's body in a declaration file. Its result is then inferred, and is no `any`.
  if (!signature.type && (signature as ts.FunctionLikeDeclaration).body) return;
  if (!signature.type) return decide(walk, signature, result, append(afterParameters(signature), ": unknown"));
  if (SPECIAL_RESULTS.some((rewrite) => rewrite(walk, signature, result))) return;
  stopReturnInference(walk, signature, result);
  visitType(walk, signature.type, overrideFlow(walk, signature, result));
  closeForCalls(walk, signature, result, first, visitSignature);
}

/** Keeps a result that its caller does not read, and only hands to the compiler or back to the library. */
function resultFlow(walk: Walk, signature: ts.SignatureDeclaration, flow: Flow): Flow {
  const { analysis } = walk;
  const { type } = signature;
  const returned = type && isTypeReference(type) ? analysis.declarationsOf(type).find(isNamedType) : undefined;
  if (returned && analysis.isHandle(returned)) return keeping(flow, "handle");
  if (allAny(signature, analysis) && isConstructing(signature)) return keeping(flow, "class");
  if (allAny(signature, analysis) && hasConstructingTwin(signature)) return keeping(flow, "decorator");
  const named = byConvention(walk, "result", signature, flow);
  // A function that users write may return anything, so `unknown` costs them nothing.
  return named.convention === "reshaping" && !isMostlyRead(flow) ? flow : named;
}

function visitParameter(walk: Walk, parameter: ts.ParameterDeclaration, signatureFlow: Flow): void {
  const { type, parent: signature } = parameter;
  let flow = reversed(signatureFlow);
  if (isPlainInput(parameter)) flow = { ...flow, read: false };
  // An implementation of a method may take an interface in place of a dictionary of `any`, but of no other.
  if (isMethod(signature) && !isBivarianceIdiom(signature.parent.parent) && flow.mostly === "out") flow.mostly = "both";
  else if (isMostlyRead(flow)) flow.delivery = "argument";
  if (flow.read && asksForAnyFunction(walk, parameter)) flow = keeping(flow, "any-function");
  if (!flow.read || flow.mostly === "in") closeComputedListener(walk, parameter);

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

/**
 * `(...args: any[]) => R` is the usual way to ask for any function. A handler returns nothing, has other parameters, or
 * is registered: by a method that returns `this`, or under a name, as in `addCommand(name: string, run: …)`.
 */
function asksForAnyFunction({ analysis }: Walk, parameter: ts.ParameterDeclaration): boolean {
  const { type: result, parent: holder } = parameter.parent;
  if (!parameter.dotDotDotToken || !isOpen(parameter, analysis) || valueParameters(parameter.parent).length > 1)
    return false;
  if (result && alternativesOf(result).some(({ kind }) => kind === SyntaxKind.VoidKeyword)) return false;
  if (!isParameter(holder)) return true;
  const { type: given, parameters, name } = holder.parent;
  const isUnderName = name !== undefined && parameters[1] === holder && isText(parameters[0]!.type);
  return given?.kind !== SyntaxKind.ThisType && !(isUnderName && !(given && contains(given, isFunctionLike)));
}
