// The default of `class Collection<T = Document>` must stay, since users pass values of `T` and write a bare `Collection`
// for every collection. So the places that deliver a `T` get a type which closes it if it turns out to be open. Each
// such type leaves a precise `T` as it is, keeps the variance of `T`, and in generic code is assignable to `T`.
import type { ts } from "ts-morph";
import type { Edit, Method, Patch, Range, TypeReference } from "../contract.js";
import {
  findAncestor,
  isConstructorDeclaration,
  isExpressionWithTypeArguments,
  isFunctionLike,
  isTypeParameterDeclaration,
} from "../nodes.js";
import { isMethod, isObjectType, isTypeReference, mentionsOf, mentionsThis, oneLine, ownName } from "../syntax.js";
import { reasonToKeepDefault } from "./defaults.js";
import { UNKNOWN_KEYS } from "./dictionaries.js";
import { decide, type Flow, isMostlyRead, READ, type Walk } from "./flow.js";

type Parameter = ts.TypeParameterDeclaration;

/** The names by which emitters take a listener. */
const SUBSCRIBING = /^(?:on|once|(?:add|prepend|prependOnce)Listener)$/;

/**
 * find(): Promise<T>  ->  find(): Promise<(unknown extends (infer _U extends T) ? _U : T)>
 *
 * `Cell<any>` may hold the user's own `any`. So an `any` is closed only where the value comes from elsewhere: in a
 * promise, and in the argument of a handler that a constructor takes.
 * Returns whether the reference has been closed.
 */
export function closeInstantiated(walk: Walk, reference: TypeReference, flow: Flow): boolean {
  if (!flow.delivery || flow.keep || isExpressionWithTypeArguments(reference)) return false;
  const isPromised = flow.delivery === "promise";
  if (!isMostlyRead(flow) && !(isPromised && findAncestor(reference, isExpressionWithTypeArguments))) return false;
  const sources = sourcesOf(walk, reference);
  if (sources.length === 0 || wasRewritten(reference)) return false;

  const { analysis } = walk;
  const isComputed = !analysis.declarationsOf(reference).some(isTypeParameterDeclaration);
  const isForConstructor =
    flow.delivery === "argument" && findAncestor(reference, isConstructorDeclaration) !== undefined;
  const hasAny = (isPromised || isForConstructor) && sources.some((source) => staysAny(walk, source));
  const mayBeAny = hasAny || (isPromised && isComputed && sources.some((source) => isMapWithDefault(walk, source)));
  const hasKeys = sources.some((source) => hasDictionaryDefault(walk, source));
  if (!mayBeAny && !hasKeys) return false;

  // `_U` is inferred as `unknown` if that meets its bound, and otherwise falls back to the bound.
  const type = oneLine(reference);
  const ifAny = mayBeAny ? `unknown extends (infer _U extends ${type}) ? _U : ` : "";
  const ifAnyList =
    hasAny && isPromised ? `[${type}, unknown[]] extends [unknown[], infer _U extends ${type}] ? _U : ` : "";
  // Of all the types that an undeclared key can have, only `any` fits `{ _: 0 }`.
  const hasAnyKeys = `[${type}, (${type} & { [key: string]: unknown })["_"]] extends [object, { _: 0 }]`;
  const keys = hasKeys ? ` & (${hasAnyKeys} ? ${UNKNOWN_KEYS} : unknown)` : "";
  const range: Range = [reference.getStart(), reference.end];
  decide(walk, reference, READ, [...range, `(${ifAny}${ifAnyList}`, range, `${keys})`]);
  if (flow.delivery !== "argument") walk.instantiated.add(reference);
  return true;
}

/**
 * data(): Closed<T>  ->  data<_C extends never = never>(): [_C] extends [never] ? Closed<T> : T; data(): T
 *
 * Confines those edits in a method's result to calls. Overloads are compared with `any` for their type parameters, so an
 * override, a mock or another package's type fits as it did. `first` is the index of the method's first decision.
 */
export function confineToCalls(walk: Walk, method: Method, first: number): void {
  const edits = walk.decisions.slice(first).filter((decision): decision is Edit => "patches" in decision);
  const own = edits.filter(({ node }) => walk.instantiated.has(node) && findAncestor(node, isFunctionLike) === method);
  if (!own[0] || method.questionToken) return;
  const isLast = walk.analysis
    .mergedDeclarations(method)
    .every((other) => other.parent !== method.parent || other.pos <= method.pos);
  // A call that another edit refuses would get through by the copy.
  if (isLast && edits.some(({ node }) => node.end <= method.type!.pos)) return;

  const patches = own.map(({ node, patches: [closing] }): Patch => {
    const [start, end, ...pieces] = closing!;
    return [start, end, "([_C] extends [never] ? ", ...pieces, ` : ${oneLine(node)})`];
  });
  const lastOwn = method.typeParameters?.at(-1);
  const opening = method.parameters.pos - 1;
  const marker = "_C extends never = never";
  patches.push(lastOwn ? [lastOwn.end, lastOwn.end, `, ${marker}`] : [opening, opening + 1, `<${marker}>(`]);
  if (isLast) {
    const { end } = method.type!;
    patches.push([end, method.end, `; ${oneLine(method)}`]);
    walk.overloaded.add(method);
  }
  walk.decisions = [...walk.decisions.filter((decision) => !own.includes(decision as Edit)), { ...own[0], patches }];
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
  const owner = findAncestor(reference, isObjectType);
  if (!owner?.typeParameters || analysis.isBuiltIn(owner)) return [];
  const [named] = analysis.declarationsOf(reference);
  if (!named || isObjectType(named) || mentionsThis(reference)) return [];
  if (isTypeParameterDeclaration(named))
    return owner.typeParameters.filter(({ name }) => isObjectType(named.parent) && name.text === named.name.text);
  const parameters = analysis.parametersOf(reference);
  const inspected = reference.typeArguments?.filter(
    (_, at) => parameters[at] && analysis.varianceOf(parameters[at]).inspected,
  );
  return owner.typeParameters.filter((source) =>
    inspected?.some((argument) => mentionsOf(source, argument).length > 0),
  );
}

/** Also through `B = A`. */
function hasDictionaryDefault(walk: Walk, { default: fallback, pos }: Parameter): boolean {
  if (!fallback) return false;
  const earlier = isTypeReference(fallback) && walk.analysis.declarationsOf(fallback).find(isTypeParameterDeclaration);
  return earlier ? earlier.pos < pos && hasDictionaryDefault(walk, earlier) : walk.analysis.isAnyDictionary(fallback);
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
  const text = findAncestor(reference, isObjectType)!.getText();
  return text.includes("(infer _U extends") || text.includes("[object, { _: 0 }]");
}
