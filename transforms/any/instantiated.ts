// The default of `class Collection<T = Document>` must stay, since users pass values of `T` and write a bare `Collection`
// for every collection. So the places that deliver a `T` get a type which closes it if it turns out to be open. Each
// such type leaves a precise `T` as it is, keeps the variance of `T`, and in generic code is assignable to `T`.
import type { ts } from "ts-morph";
import type { Decision, Patch, Range, TypeReference } from "../contract.js";
import {
  findAncestor,
  isConstructorDeclaration,
  isExpressionWithTypeArguments,
  isFunctionTypeNode,
  isIndexedAccessTypeNode,
  isTypeParameterDeclaration,
} from "../nodes.js";
import {
  isMethod,
  isNamedType,
  isObjectType,
  isTypeReference,
  mentionsOf,
  mentionsThis,
  oneLine,
  ownName,
} from "../syntax.js";
import { asMember } from "./callbacks.js";
import { reasonToKeepDefault } from "./defaults.js";
import { UNKNOWN_KEYS } from "./dictionaries.js";
import { decide, type Flow, isMostlyRead, mergingOf, READ, type Walk } from "./flow.js";

type Parameter = ts.TypeParameterDeclaration;

/** The names by which emitters take a listener. */
const SUBSCRIBING = /^(?:on|once|(?:add|prepend|prependOnce)Listener)$/;

/**
 * find(): Promise<T>  ->  find(): Promise<(unknown extends (infer _U extends T) ? _U : T)>
 *
 * `Cell<any>` may hold the user's own `any`. So an `any` is closed only where the value comes from elsewhere: in a
 * promise, in the argument of a handler that a constructor takes, and under a dictionary's key, as in `T[K]`.
 * Returns whether the type has been closed.
 */
export function closeInstantiated(walk: Walk, node: TypeReference | ts.IndexedAccessTypeNode, flow: Flow): boolean {
  if (!flow.delivery || flow.keep || isExpressionWithTypeArguments(node)) return false;
  const isPromised = flow.delivery === "promise";
  const isInherited = isPromised && findAncestor(node, isExpressionWithTypeArguments) !== undefined;
  const isForConstructor = flow.delivery === "argument" && findAncestor(node, isConstructorDeclaration) !== undefined;
  if (!isInherited && !(isMostlyRead(flow) && (isForConstructor || walk.inCall))) return false;
  const reference = isIndexedAccessTypeNode(node) ? node.objectType : node;
  const sources = isTypeReference(reference) ? sourcesOf(walk, reference) : [];
  if (sources.length === 0 || wasRewritten(reference)) return false;

  const isComputed = !walk.analysis.declarationsOf(reference as TypeReference).some(isTypeParameterDeclaration);
  const isDictionary = sources.some((source) => hasDictionaryDefault(walk, source));
  const hasAny = (isPromised || isForConstructor) && sources.some((source) => staysAny(walk, source));
  const isValue = reference !== node && isDictionary && flow.delivery !== "argument";
  const mayBeAny =
    hasAny || isValue || (isPromised && isComputed && sources.some((one) => isMapWithDefault(walk, one)));
  const hasKeys = isDictionary && reference === node;
  if (!mayBeAny && !hasKeys) return false;

  // `_U` is inferred as `unknown` if that meets its bound, and otherwise falls back to the bound.
  const type = oneLine(node);
  const ifAny = mayBeAny ? `unknown extends (infer _U extends ${type}) ? _U : ` : "";
  const ifAnyList =
    hasAny && isPromised ? `[${type}, unknown[]] extends [unknown[], infer _U extends ${type}] ? _U : ` : "";
  // Of all the types that an undeclared key can have, only `any` fits `{ _: 0 }`.
  const hasAnyKeys = `[${type}, (${type} & { [key: string]: unknown })["_"]] extends [object, { _: 0 }]`;
  const keys = hasKeys ? ` & (${hasAnyKeys} ? ${UNKNOWN_KEYS} : unknown)` : "";
  const range: Range = [node.getStart(), node.end];
  const [before, after] = [`(${ifAny}${ifAnyList}`, `${keys})`];
  if (!walk.inCall) decide(walk, node, READ, [...range, before, range, after]);
  else walk.inCall.set(node, [...range, `([_C] extends [never] ? ${before}`, range, `${after} : ${type})`]);
  return true;
}

/**
 * data(): T  ->  data<_C extends never = never>(): [_C] extends [never] ? Closed<T> : T; data(): T
 *
 * A conditional type in a member would make `Table<Novel>` stop fitting `Table<Book>`, or mislead inference. So only a
 * call gets it: overloads are compared with `any` for their type parameters, and inference reads the last.
 * `first` is the index of the signature's first decision.
 */
export function closeForCalls(
  walk: Walk,
  signature: ts.SignatureDeclaration,
  flow: Flow,
  first: number,
  visitSignature: (walk: Walk, signature: ts.SignatureDeclaration, flow: Flow) => void,
): void {
  const owner = findAncestor(signature, isNamedType);
  if (walk.inCall || flow.keep || !flow.read || !signature.type || !owner?.typeParameters?.some((one) => one.default))
    return;
  const isMember = isMethod(signature) && signature.parent === owner && !signature.questionToken;
  const isFunction = isFunctionTypeNode(signature) && [signature.parent, signature.parent.parent].includes(owner);
  if (!isMember && (!isFunction || flow.mostly === "in" || walk.allowsImplicitAny || mentionsThis(signature))) return;

  const inCall = new Map<ts.Node, Patch>();
  visitSignature({ ...walk, decisions: [], written: new Set(), overloaded: new Set(), inCall }, signature, READ);
  const [node] = inCall.keys();
  const isLast =
    !isMember ||
    walk.analysis.mergedDeclarations(signature).every((other) => other.parent !== owner || other.pos <= signature.pos);
  // A call that another edit refuses would get through by the copy.
  const isInHead = (other: Decision): boolean => "patches" in other && other.node.end <= signature.type!.pos;
  if (!node || (isLast && walk.decisions.slice(first).some(isInHead))) return;

  const { typeParameters, parameters, type } = signature;
  const marker = "_C extends never = never";
  const lastOwn = typeParameters?.at(-1)?.end;
  const patches: Patch[] = [
    ...inCall.values(),
    lastOwn ? [lastOwn, lastOwn, `, ${marker}`] : [parameters.pos - 1, parameters.pos, `<${marker}>(`],
  ];
  if (isFunction) {
    // A function that users write takes its parameter types only from overloads that have the same type parameters.
    const head = `<${[...(typeParameters?.map(oneLine) ?? []), marker].join(", ")}>(${parameters.map(oneLine).join(", ")})`;
    patches.push(asMember(signature, "{ ", `; ${head}: ${oneLine(type)} }`));
  } else if (isLast) {
    patches.push([type.end, signature.end, `; ${oneLine(signature)}`]);
    walk.overloaded.add(signature);
  }
  walk.decisions.push({ node, patches, effect: "unknown", ...mergingOf(node) });
}

/**
 * `on<E>(event: E, listener: ListenerFor<Events, E>)`, where `Events` defaults to a map of `(...args: any[]) => void`
 *
 * The map stays, since other types test its parameters for `any`. The listener is closed if it turns out to take those.
 */
export function closeComputedListener(walk: Walk, parameter: ts.ParameterDeclaration): void {
  const { type, parent: method } = parameter;
  if (!type || !isMethod(method) || method.parameters.indexOf(parameter) !== 1 || parameter.dotDotDotToken) return;
  if (!SUBSCRIBING.test(ownName(method) ?? "") || !isTypeReference(type)) return;
  if (!sourcesOf(walk, type).some(({ constraint }) => constraint && walk.analysis.isAnyDictionary(constraint))) return;

  const listener = oneLine(type);
  const isFunction = `[${listener}] extends [(...args: infer _A) => infer _R]`;
  const takesAny = "[0, unknown[]] extends [1 & _A[number], _A]";
  const closed =
    walk.profile === "strict" ? "(...args: unknown[]) => _R" : '{ m(...args: unknown[]): _R }["m"] & object';
  const range: Range = [type.getStart(), type.end];
  decide(walk, type, READ, [...range, `(${isFunction} ? ${takesAny} ? ${closed} : ${listener} : `, range, ")"]);
}

/** The type parameters of the enclosing class or interface that a reference is, or is computed from. */
function sourcesOf({ analysis }: Walk, reference: TypeReference): Parameter[] {
  const owner = findAncestor(reference, isNamedType);
  if (!owner?.typeParameters || analysis.isBuiltIn(owner)) return [];
  const [named] = analysis.declarationsOf(reference);
  if (!named || isObjectType(named) || mentionsThis(reference)) return [];
  if (isTypeParameterDeclaration(named))
    return owner.typeParameters.filter(({ name }) => isNamedType(named.parent) && name.text === named.name.text);
  const parameters = analysis.parametersOf(reference);
  const inspected = reference.typeArguments?.filter(
    (_, at) => parameters[at] && analysis.varianceOf(parameters[at]).inspected,
  );
  return owner.typeParameters.filter((source) =>
    inspected?.some((argument) => mentionsOf(source, argument).length > 0),
  );
}

/** Also through `B = A`, where `A` has such a default or bound. */
function hasDictionaryDefault(walk: Walk, { default: fallback, pos }: Parameter): boolean {
  if (!fallback) return false;
  const earlier = isTypeReference(fallback) && walk.analysis.declarationsOf(fallback).find(isTypeParameterDeclaration);
  if (!earlier) return walk.analysis.isAnyDictionary(fallback);
  if (earlier.default) return earlier.pos < pos && hasDictionaryDefault(walk, earlier);
  return earlier.constraint !== undefined && walk.analysis.isAnyDictionary(earlier.constraint);
}

function staysAny(walk: Walk, parameter: Parameter): boolean {
  if (!parameter.default || !walk.analysis.isAny(parameter.default)) return false;
  return ["invariant", "constrained", "computed"].includes(reasonToKeepDefault(walk, parameter) ?? "");
}

/** `Events extends Record<string, any> = DefaultEvents`, from which a computed type can take an `any`. */
function isMapWithDefault({ analysis }: Walk, { constraint, default: fallback }: Parameter): boolean {
  return fallback !== undefined && constraint !== undefined && analysis.isAnyDictionary(constraint);
}

/** A package may publish declarations that were rewritten before they were bundled. */
function wasRewritten(reference: ts.Node): boolean {
  const text = findAncestor(reference, isNamedType)!.getText();
  return text.includes("(infer _U extends") || text.includes("[object, { _: 0 }]");
}
