// `(value: unknown) => void` refuses `(value: Fault) => …`, and so another package's function that fitted before. The
// forms here give an unannotated parameter no `any`, and still admit a function that has parameter types of its own.
import type { ts } from "ts-morph";
import type { Decision, Edit, Patch } from "../contract.js";
import {
  findAncestor,
  isCallSignatureDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isIndexSignatureDeclaration,
  isParameter,
  isParenthesizedTypeNode,
  isTypePredicateNode,
  isUnionTypeNode,
} from "../nodes.js";
import { alternativesOf, mentionsThis, ownName, valueParameters } from "../syntax.js";
import { UNKNOWN_KEYS } from "./dictionaries.js";
import type { Flow, Walk } from "./flow.js";
import { hasComputedRest, isOpen, strictPartOf } from "./strict-part.js";

type Callback = ts.FunctionTypeNode | ts.CallSignatureDeclaration;

/** Takes the decisions on the parameters of a function that users write, and gives those that stand in their place. */
export function admitOwnTypes(
  walk: Walk,
  signature: ts.SignatureDeclaration,
  flow: Flow,
  decisions: Decision[],
): Decision[] {
  // A method's parameters are compared both ways as it is.
  if (!isFunctionTypeNode(signature) && !isCallSignatureDeclaration(signature)) return decisions;
  // With a plain `unknown`, fewer functions would pass a conditional type's test for this one.
  const refusesOwnTypes = !flow.matched && (walk.profile === "strict" || takesRejection(signature));
  const closed = decisions.filter((decision) => closesParameterOf(signature, decision));
  if (!closed[0]) return decisions;

  const others = decisions.filter((decision) => !closed.includes(decision as Edit));
  const patches = encode(walk, signature, closed);
  if (!patches)
    return refusesOwnTypes
      ? decisions
      : [...others, ...closed.map(({ node }): Decision => ({ node, reason: "wiring" }))];
  // If another declaration needs a function with types of its own to fit, the first is withdrawn and the second shows.
  const plain: Edit[] = refusesOwnTypes
    ? [{ ...closed[0], patches: [plainly(signature, closed)], tightens: true }]
    : [];
  return [...others, ...plain, { ...closed[0], patches }];
}

/** The signature with a plain `unknown` for each `any`. It repeats no range that another form replaces, and so hides it. */
function plainly(signature: Callback, closed: Edit[]): Patch {
  const { text } = signature.getSourceFile();
  const start = signature.getStart();
  let cursor = valueParameters(signature)[0]!.getStart();
  const patch: Patch = [start, signature.end, text.slice(start, cursor)];
  for (const [from, to, ...pieces] of closed.flatMap(({ patches }) => patches).sort(([a], [b]) => a - b)) {
    patch.push([cursor, from], ...pieces.map((piece) => (typeof piece === "string" ? piece : text.slice(...piece))));
    cursor = to;
  }
  patch.push([cursor, signature.end]);
  return patch;
}

/** Whether a decision writes an `unknown` into a parameter, outside the signatures that its type may hold. */
export function closesParameterOf(signature: ts.SignatureDeclaration, decision: Decision): decision is Edit {
  const { pos, end } = decision.node;
  if (pos < signature.pos || signature.end < end || !("patches" in decision)) return false;
  if (!decision.patches.flat().some(isUnknownText)) return false;
  const parameter = findAncestor(
    decision.node,
    (node) => isParameter(node) || (isFunctionLike(node) && !isIndexSignatureDeclaration(node)),
  );
  return parameter !== undefined && isParameter(parameter) && parameter.parent === signature;
}

/** Nothing, if no form would admit all that fitted before and refuse all that did not. */
function encode(walk: Walk, signature: Callback, closed: Edit[]): Patch[] | undefined {
  const parameters = valueParameters(signature);
  // The type `this` is illegal inside a type literal, so it can only be left to the strict part.
  const hasThis = isFunctionTypeNode(signature) && mentionsThis(signature);
  if (hasThis && [...parameters, ...(signature.typeParameters ?? []), signature.type].some(mentionsThis))
    return undefined;
  const open = parameters.filter((parameter) => isOpen(parameter, walk.analysis));
  const isNested = closed.some(({ node }) => !open.includes(findAncestor(node, isParameter)!));
  const patches = closed.flatMap((edit) => edit.patches);
  const isPlain = isFunctionTypeNode(signature) && !isNested;

  // Where two signatures are compared, a parameter that is a plain function type is compared strictly, even a method's.
  if (isPlain && !hasThis && open.length === parameters.length)
    return [asMember(signature, "{ m", ' }["m"] & object'), ...patches];
  // The other forms have two signatures. Only under `noImplicitAny` does a function take its parameter types from both.
  if (walk.allowsImplicitAny || hasComputedRest(signature, walk.analysis)) return undefined;
  if (isPlain) {
    const withoutThis: Patch[] = hasThis
      ? [[signature.parameters.pos, parameters[0]!.getStart(), lineBreaksIn(signature, parameters[0]!)]]
      : [];
    return [
      asMember(signature, `${strictPartOf(signature, walk.analysis)} & { m`, ' }["m"]'),
      ...withoutThis,
      ...patches,
    ];
  }
  const canBeErased = !hasThis && !signature.typeParameters && !hasRivals(signature) && !testsClosed(signature, closed);
  return canBeErased ? erased(signature, closed, open) : undefined;
}

/** In `(data: any) => data is Point`, a `Point` must fit the type of `data`. It would not fit a type parameter. */
function testsClosed({ type }: Callback, closed: Edit[]): boolean {
  const tested = type && isTypePredicateNode(type) && type.type ? type.parameterName.getText() : undefined;
  return closed.some(({ node }) => findAncestor(node, isParameter)!.name.getText() === tested);
}

/**
 * (event: Sent<any>) => void  ->  { <Unknown>(..._: never): unknown; <Unknown>(event: Sent<Unknown>): void }
 *
 * Overloads are compared with `any` for their type parameters, so as before. The first is there to make the second an
 * overload: every function fits it, and no call does.
 */
function erased(signature: Callback, closed: Edit[], open: ts.ParameterDeclaration[]): Patch[] {
  let stem = "Unknown";
  while (signature.getText().includes(stem)) stem = `_${stem}`;
  const declared: string[] = [];
  // Each gets a type parameter of its own, so that a call can pass values of different types.
  const next = (bound = ""): string => {
    const name = stem + (declared.length > 0 ? declared.length + 1 : "");
    declared.push(name + bound);
    return name;
  };
  const patches = closed.flatMap(({ node, patches: own }) => {
    const parameter = findAncestor(node, isParameter)!;
    const isRest = parameter.dotDotDotToken !== undefined && open.includes(parameter);
    if (isRest) return [restAs(parameter, next(" extends unknown[]"))];
    return own.map(
      (patch) => patch.map((piece) => (isUnknownText(piece) ? piece.replace(UNKNOWN, () => next()) : piece)) as Patch,
    );
  });
  const head = `<${declared.join(", ")}>`;
  const opener = `${head}(..._: never): unknown; ${head}`;
  if (isFunctionTypeNode(signature)) return [asMember(signature, `{ ${opener}`, " }"), ...patches];
  const start = signature.getStart();
  return [[start, start + 1, `${opener}(`], ...patches];
}

function lineBreaksIn({ parameters }: Callback, upTo: ts.Node): string {
  return upTo
    .getSourceFile()
    .text.slice(parameters.pos, upTo.getStart())
    .replace(/[^\r\n]/g, "");
}

function restAs({ name, type }: ts.ParameterDeclaration, text: string): Patch {
  return type ? [type.getStart(), type.end, text] : [name.getStart(), name.end, `${name.getText()}: ${text}`];
}

/** `(a: A) => R` becomes `(a: A): R`, between the given texts. */
export function asMember(signature: ts.FunctionTypeNode, before: string, after: string): Patch {
  const [start, { type, end }] = [signature.getStart(), signature];
  const arrow = type.pos - "=>".length;
  const close = signature.getSourceFile().text[arrow - 1] === " " ? arrow - 1 : arrow;
  return [start, end, before, [start, close], ":", [type.pos, end], after];
}

/** Other overloads or alternatives. A function takes its parameter types from them only if all have the same type parameters. */
function hasRivals(signature: Callback): boolean {
  if (isCallSignatureDeclaration(signature)) {
    const { members, heritageClauses } = signature.parent as ts.InterfaceDeclaration;
    return heritageClauses !== undefined || members.filter(isCallSignatureDeclaration).length > 1;
  }
  const whole = findAncestor(signature.parent, (node) => !isParenthesizedTypeNode(node));
  return whole !== undefined && isUnionTypeNode(whole) && alternativesOf(whole).filter(isFunctionTypeNode).length > 1;
}

/** The language refuses a type on a `catch` clause's variable, and a promise's rejection is the same value. */
function takesRejection(signature: Callback): boolean {
  const parameter = findAncestor(signature.parent, (node) => isParameter(node) || isFunctionLike(node));
  if (!parameter || !isParameter(parameter)) return false;
  const name = ownName(parameter.parent) ?? ownName(parameter.parent.parent);
  return name === "catch" || (name === "then" && parameter.parent.parameters.indexOf(parameter) === 1);
}

const UNKNOWN = /\bunknown\b/g;

/** A dictionary that is closed by `&` fits where it did, and needs none of these forms. */
function isUnknownText(piece: unknown): piece is string {
  return typeof piece === "string" && piece.search(UNKNOWN) >= 0 && !piece.includes(UNKNOWN_KEYS);
}
