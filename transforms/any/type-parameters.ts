import type { ts } from "ts-morph";
import type { NamedType } from "../contract.js";
import { reasonToKeepDefault } from "./defaults.js";
import { type Flow, keeping, type Walk, WILDCARD } from "./flow.js";
import { visitType } from "./types.js";

/** Constraints are wildcards. A default is what users get when nothing is inferred: `get<T = any>(): T`. */
export function visitTypeParameters(walk: Walk, owner: NamedType | ts.SignatureDeclaration, flow: Flow): void {
  for (const parameter of owner.typeParameters ?? []) {
    if (parameter.constraint) visitType(walk, parameter.constraint, WILDCARD);
    if (!parameter.default) continue;
    const reason = reasonToKeepDefault(walk, parameter);
    // Users also write values of the default type, so `T = Record<string, any>` counts as built by them.
    const defaultFlow = { ...flow, read: true, written: true };
    visitType(walk, parameter.default, keeping(defaultFlow, reason));
  }
}
