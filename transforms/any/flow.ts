import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Context, Decision, Direction, Patch } from "../contract.js";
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
  /** Where both hold, the usual way. Users may assign to a class's field, but mostly read what the library put there. */
  mostly?: Direction;
  /** It is inside the result of a call or the argument of a handler, where data arrives, and not in a property. */
  delivery?: "result" | "promise" | "argument";
  /** Why no `any` may become `unknown` from here down. An edit that only adds to a type, with `&`, still may be made. */
  keepsPlainAny?: Reason;
  /** Keeps every `any` from here down. */
  keep?: Reason;
  detail?: string;
  /** The id of the row of `conventions.ts` that `keep` comes from. */
  convention?: string;
  /** A conditional type tests for this type, so its parameters stay: with `unknown`, fewer functions would pass. */
  matched?: boolean;
}

export const READ: Flow = { read: true, written: false, mostly: "out" };
export const WILDCARD: Flow = { read: false, written: false, keep: "wildcard" };

export function keeping(flow: Flow, reason: Reason | undefined): Flow {
  return flow.keep || !reason ? flow : { ...flow, keep: reason };
}

export function isMostlyRead({ read, written, mostly }: Flow): boolean {
  return read && (!written || mostly === "out");
}

/** The flow of a function's arguments: if the user writes the function, the library gives them. */
export function reversed(flow: Flow): Flow {
  const mostly = flow.mostly === "in" ? "out" : flow.mostly === "out" ? "in" : "both";
  return {
    ...flow,
    read: flow.written && !flow.guessed,
    written: flow.read,
    guessed: false,
    mostly,
    delivery: undefined,
  };
}

export interface Walk extends Context {
  decisions: Decision[];
  /** The signatures whose functions users write. */
  written: Set<ts.Node>;
  /** The methods that have gained an overload. */
  overloaded: Set<ts.Node>;
  /** Set while a signature is read only for what a call of it delivers. It collects the patches that close that. */
  inCall?: Map<ts.Node, Patch>;
}

/** Records the decision for one `any`, whether it is written out, aliased or implied. */
export function decide(walk: Walk, node: ts.Node, flow: Flow, patch: Patch): void {
  const reason = flow.keep ?? (flow.read ? flow.keepsPlainAny : "input");
  walk.decisions.push(
    reason
      ? { node, reason, detail: flow.detail, convention: flow.convention }
      : { node, patches: [patch], effect: "unknown", ...mergingOf(node) },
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
