import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Context, Decision, Patch } from "../contract.js";
import { findAncestor, isFunctionLike, isStatement } from "../nodes.js";
import { isNamedType } from "../syntax.js";

/** Which way the values at a position travel. Both may hold. */
export interface Flow {
  /** From the library to the user. */
  read: boolean;
  /** From the user to the library. */
  written: boolean;
  /** Nothing shows how the type is used, so `written` is assumed: enough to keep an `any`, but not to close a parameter. */
  guessed?: boolean;
  /** `written` only because it is a field of a class, which the library fills and users seldom replace. */
  filledByLibrary?: boolean;
  /** Keeps every `any` from here down. */
  keep?: Reason;
  detail?: string;
  /** A conditional type tests for this type, so its parameters stay: with `unknown`, fewer functions would pass. */
  matched?: boolean;
}

export const READ: Flow = { read: true, written: false };
export const WILDCARD: Flow = { read: false, written: false, keep: "wildcard" };

export function keeping(flow: Flow, reason: Reason | undefined): Flow {
  return flow.keep || !reason ? flow : { ...flow, keep: reason };
}

export interface Walk extends Context {
  decisions: Decision[];
  /** The signatures whose functions users write. */
  written: Set<ts.Node>;
}

/** Records the decision for one `any`, whether it is written out, aliased or implied. */
export function decide(walk: Walk, node: ts.Node, flow: Flow, patch: Patch): void {
  const reason = flow.keep ?? (flow.read ? undefined : "input");
  walk.decisions.push(
    reason ? { node, reason, detail: flow.detail } : { node, patches: [patch], effect: "unknown", ...mergingOf(node) },
  );
}

/** Merged properties, variables and defaults must have identical types. Merged signatures are overloads, and need not. */
export function mergingOf(node: ts.Node): { merging?: "together" } {
  const holder = findAncestor(node, (found) => isStatement(found) || isNamedType(found.parent));
  return holder && isFunctionLike(holder) ? {} : { merging: "together" };
}

/** Adds text after `end` by replacing the character before it, so that the patch stays inside its member. */
export function append(end: number, text: string): Patch {
  return [end - 1, end, [end - 1, end], text];
}
