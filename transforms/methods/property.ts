import { ts } from "ts-morph";
import type { Method, Patch, Range } from "../contract.js";
import { afterParameters, mentionsThis } from "../syntax.js";

export type Overloads = [Method, ...Method[]];

/** Rewrites a method as a property. No line moves, unless other members stand between its overloads. */
export function toProperty(overloads: Overloads): Patch[] {
  const [first] = overloads;
  const name: Range = [first.getStart(), afterName(first)];
  // m(x: A): R  ->  m: (x: A) => R
  if (overloads.length === 1 && first.type) return [[name[1], name[1], ": "], arrow(first.type)];

  // `this` is illegal inside a type literal, so those overloads become an intersection of function types.
  const hasThis = overloads.some(mentionsThis);
  const label = first.getSourceFile().text.slice(...name);
  const rewritten = overloads.map((method, index) => {
    const [isFirst, isLast] = [index === 0, index === overloads.length - 1];
    return hasThis
      ? asFunctionType(method, isFirst ? `${label}: (` : "(", isLast ? ");" : ") &")
      : asCallSignature(method, isFirst ? `${label}: {` : "", isLast ? " };" : "");
  });
  return [...rewritten.flat(), ...gather(overloads)];
}

// m(key: K, value: any): R  ->  m: ((key: K, value: never) => unknown) & { m(key: K, value: any): R }["m"]
export function toHalfStrictProperty(method: Method, strictPart: string): Patch[] {
  const signature: Range = [afterName(method), tailOf(method)[1]];
  return [[...signature, `: ${strictPart} & { m`, signature, ' }["m"]']];
}

function afterName(method: Method): number {
  return (method.questionToken ?? method.name).end;
}

function arrow(returnType: ts.TypeNode): Patch {
  return [returnType.pos - 1, returnType.pos, " =>"];
}

// m(x: A): R; m(x: B): S;  ->  m: { (x: A): R; (x: B): S; };
function asCallSignature(method: Method, opener: string, closer: string): Patch[] {
  const tail = tailOf(method);
  return [...open(method, opener, " "), [tail[0], method.end, tail, `;${closer}`]];
}

// m(x: A): this; m(x: B): this;  ->  m: ((x: A) => this) & ((x: B) => this);
function asFunctionType(method: Method, opener: string, closer: string): Patch[] {
  const tail = tailOf(method);
  if (!method.type) return [...open(method, opener, ""), [tail[0], method.end, `) => any${closer}`]];
  return [...open(method, opener, ""), arrow(method.type), [tail[0], method.end, tail, closer]];
}

/** What stands before the member's separator: the return type, or else the closing parenthesis. */
function tailOf(method: Method): Range {
  if (method.type) return [method.type.pos, method.type.end];
  const end = afterParameters(method);
  return [end - 1, end];
}

/**
 * Drops the name and puts `opener` ahead of the doc comment, which then belongs to this overload alone: on the
 * property, one `@deprecated` would strike them all. A doc comment must start a line, so it borrows the break after it.
 */
function open(method: Method, opener: string, space: string): Patch[] {
  const { text } = method.getSourceFile();
  const start = method.getStart();
  const doc = ts.getLeadingCommentRanges(text, method.pos)?.findLast(({ pos }) => text.startsWith("/**", pos));
  if (!opener || !doc) return [[start, afterName(method), opener && opener + space]];
  const gap = text.slice(doc.end, start);
  if (gap.trim() !== "")
    return [
      [doc.pos, doc.pos, `${opener} `],
      [start, afterName(method)],
    ];
  return [[doc.pos, afterName(method), opener, gap, [doc.pos, doc.end], " "]];
}

/** Moves each overload that is apart from the one before it up behind the first run. */
function gather(overloads: Overloads): Patch[] {
  const firstApart = overloads.findIndex((method, index) => index > 0 && overloads[index - 1]?.end !== method.pos);
  const anchor = overloads[firstApart - 1];
  if (!anchor) return [];
  const moved = overloads.slice(firstApart).map((method): Range => [method.pos, method.end]);
  return [[anchor.pos, anchor.end, [anchor.pos, anchor.end], ...moved], ...moved];
}
