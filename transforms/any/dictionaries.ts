import type { ts } from "ts-morph";
import type { Patch, TypeReference } from "../contract.js";
import {
  isClassDeclaration,
  isConstructorDeclaration,
  isExpressionWithTypeArguments,
  isTypeLiteralNode,
} from "../nodes.js";
import { referencedName } from "../syntax.js";
import { decide, type Flow, keeping, type Walk } from "./flow.js";

/** A value of an interface type fits `{ [key: string]: any }`, but not `{ [key: string]: unknown }`. */
export function dictionaryFlow({ profile }: Walk, flow: Flow): Flow {
  if (flow.matched) return keeping(flow, "wildcard");
  const isUserBuilt = flow.read && flow.written && !flow.filledByLibrary;
  return isUserBuilt && profile !== "strict" ? keeping(flow, "user-built") : flow;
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
 * params(): Params  ->  params(): { [_K in keyof Params]: unknown }
 *
 * `type Params = Record<string, any>` must stay as it is while users pass one, so each place that reads it is closed.
 */
export function closeDictionaryAlias(walk: Walk, reference: TypeReference, flow: Flow): void {
  if (isExpressionWithTypeArguments(reference) || !walk.analysis.isAnyDictionary(reference)) return;
  if (!flow.read || (flow.written && !flow.filledByLibrary) || dictionaryFlow(walk, flow).keep) return;
  const range: [number, number] = [reference.getStart(), reference.end];
  const patch: Patch = [...range, "{ [_K in keyof ", range, "]: unknown }"];
  decide(walk, reference, flow, patch);
}
