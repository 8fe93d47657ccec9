import type { Patch, TypeReference } from "../contract.js";
import { isExpressionWithTypeArguments } from "../nodes.js";
import { decide, type Flow, keeping, type Walk } from "./flow.js";

/** A value of an interface type fits `{ [key: string]: any }`, but not `{ [key: string]: unknown }`. */
export function dictionaryFlow({ profile }: Walk, flow: Flow): Flow {
  if (flow.matched) return keeping(flow, "wildcard");
  const isUserBuilt = flow.read && flow.written && !flow.filledByLibrary;
  return isUserBuilt && profile !== "strict" ? keeping(flow, "user-built") : flow;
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
