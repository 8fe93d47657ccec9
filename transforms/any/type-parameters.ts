import type { ts } from "ts-morph";
import type { NamedType } from "../contract.js";
import { isConstructing, isNamedType, mentionsOf } from "../syntax.js";
import { closedBoundOf, isOnlyHandedOut, reasonToKeepDefault } from "./defaults.js";
import { append, decide, type Flow, keeping, type Walk, WILDCARD } from "./flow.js";
import { visitType } from "./types.js";
import { byConvention } from "./veto.js";

/** Constraints are wildcards. A default is what users get when nothing is inferred: `get<T = any>(): T`. */
export function visitTypeParameters(walk: Walk, owner: NamedType | ts.SignatureDeclaration, flow: Flow): void {
  for (const parameter of owner.typeParameters ?? []) {
    if (parameter.constraint) visitType(walk, parameter.constraint, WILDCARD);
    const own = byConvention(walk, "argument", parameter, flow);
    if (!isNamedType(owner) && closeResultOfCall(walk, parameter, owner, own)) continue;
    if (!parameter.default) continue;
    // Users also write values of the default type, so `T = Record<string, any>` counts as built by them.
    const defaultFlow: Flow = { ...own, read: true, written: true, mostly: "both", delivery: undefined };
    visitType(walk, parameter.default, keeping(defaultFlow, reasonToKeepDefault(walk, parameter)));
  }
}

/**
 * query<R extends Row = any>(): R[]  ->  query<R extends Row = Row & { [key: string & {}]: unknown }>(): R[]
 *
 * For a type parameter that only says what a call hands out. Its bound stays, so `query<User>()` compiles as before.
 * Returns whether the default has been dealt with.
 */
function closeResultOfCall(
  walk: Walk,
  parameter: ts.TypeParameterDeclaration,
  signature: ts.SignatureDeclaration,
  flow: Flow,
): boolean {
  const { constraint, default: fallback } = parameter;
  if (flow.keep || !flow.read || isConstructing(signature) || !(fallback ?? constraint)) return false;
  const { produced, consumed, constructed, inspected, shapesInput } = walk.analysis.varianceOf(parameter);
  // The default counts only if no argument says what the type is, so it is an input only to what the call returns.
  const isKeptInside = signature.type !== undefined && mentionsOf(parameter, signature.type).length === 0;
  const isDictionary = fallback !== undefined && walk.analysis.isAnyDictionary(fallback);
  const comesOut = produced || (isDictionary && inspected && !shapesInput);
  if (!comesOut || (consumed && !(isDictionary && isKeptInside)) || constructed) return false;
  // Another type parameter's bound may rely on the `any`.
  const others = signature.typeParameters!.filter((other) => other !== parameter);
  const isRelied = others.some((other) => other.constraint && mentionsOf(parameter, other.constraint).length > 0);
  const closed = isOnlyHandedOut(walk, parameter) && !isRelied ? closedBoundOf(walk, parameter, parameter) : undefined;

  const handedOut: Flow = { ...flow, written: false, mostly: "out", matched: false, delivery: undefined };
  if (fallback && !walk.analysis.isAny(fallback)) {
    // A dictionary that is closed by `&` meets any bound that it met, and has the same keys.
    visitType(walk, fallback, {
      ...handedOut,
      keepsPlainAny: closed ? undefined : constraint ? "constrained" : "computed",
    });
  } else if (fallback && closed) {
    decide(walk, fallback, handedOut, [fallback.getStart(), fallback.end, closed]);
  } else {
    // With nothing to infer from, a call gets the bound.
    const isLast = others.every((other) => other.pos < parameter.pos || other.default);
    if (!closed || !isLast || !walk.analysis.isAnyDictionary(constraint!)) return false;
    decide(walk, parameter, handedOut, append(parameter.end, ` = ${closed}`));
  }
  return true;
}
