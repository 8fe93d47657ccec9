// Finds the code that first holds an untyped value, however often that is then read.
import type { ts } from "ts-morph";
import { stepBack } from "../program/flow/back.js";
import { comparisonsIn, factsAt } from "../program/flow/facts.js";
import { isWritten, outermost } from "../program/flow/onward.js";
import { typeAt } from "../program/names.js";
import {
  findAll,
  isAccess,
  isCall,
  isInvocation,
  isName,
  isPattern,
  unwrap,
  withParentheses,
} from "../program/syntax.js";
import { isTop } from "../program/types/parts.js";
import { isInstalled, isOfLanguage, type Lens } from "./lens.js";

/** An expression, or a name that is bound without one. */
export type Carrier = ts.Expression | ts.ParameterDeclaration | ts.BindingElement;

const MOST_STEPS = 40;

/** `any` or `unknown`, or a plain list or dictionary of them. */
export function isOpenData({ checker }: Lens, type: ts.Type): boolean {
  if (isTop(type)) return true;
  const present = checker.getNonNullableType(type);
  if (checker.isArrayType(present))
    return isTop(present.getNumberIndexType()!) || isDictionary(present.getNumberIndexType()!);
  return isDictionary(present);
}

function isDictionary(type: ts.Type): boolean {
  const values = type.getStringIndexType();
  return !!values && isTop(values) && type.getProperties().length === 0;
}

/**
 * Goes back from a value through the names and members that hand it on, within its file: from `body.user` to the
 * `request.body` that `body` was given. A promise is no such value, so the way ends at its `await`.
 */
export function carrierOf(lens: Lens, start: ts.Node, isOpen: (type: ts.Type) => boolean): Carrier | undefined {
  const { ts, checker } = lens;
  const isNear = (input: ts.Node | undefined): input is ts.Node =>
    input?.getSourceFile() === start.getSourceFile() && !ts.isFunctionLike(input) && isOpen(typeAt(ts, checker, input));
  let node = start;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { reads, holder, inputs, isBuilt } = stepBack(lens, node);
    const isForeign = isInstalled(lens, reads[0]) && !isOfLanguage(lens, reads[0]);
    const sources =
      isInvocation(ts, node) || holder ? [holder] : ts.isParameter(node) && isForeign ? [] : inputs.flat();
    const earlier = isBuilt || ts.isAwaitExpression(node) ? undefined : sources.findLast(isNear);
    if (!earlier) break;
    node = earlier;
  }
  if (!ts.isExpression(node)) return ts.isParameter(node) || ts.isBindingElement(node) ? node : undefined;
  const { parent } = withParentheses(ts, node);
  return ts.isAwaitExpression(parent) ? parent : node;
}

/** The values of a file that are `any` to a checker, and that the code looks into, calls, takes apart or loops over. */
export function anyReadsIn({ ts }: Lens, tree: ts.SourceFile, checker: ts.TypeChecker): ts.Node[] {
  const readBy = (node: ts.Node): ts.Node | undefined => {
    if (ts.isTaggedTemplateExpression(node)) return node.tag;
    if (isPattern(ts, node)) return node.parent;
    const isSpread = ts.isSpreadElement(node) || ts.isForOfStatement(node);
    if (isAccess(ts, node)) return isOnlyHandedOn(node) ? undefined : node.expression;
    return isSpread || isCall(ts, node) ? node.expression : undefined;
  };
  /** `typeof state.token` and `state.user = user` rely on nothing that `state` holds. */
  const isOnlyHandedOn = (access: ts.Expression): boolean =>
    isWritten(ts, access) || ts.isTypeOfExpression(outermost(ts, access).parent);
  /** The compiler does not narrow a member of an `any`, as in `typeof row.name === "string" && row.name.trim()`. */
  const isProved = (read: ts.Node): boolean => {
    const tested = (ts.isExpression(read) ? factsAt(ts, read) : [])
      .flatMap((fact) => comparisonsIn(ts, fact))
      .flatMap(({ subject, isEqual }) =>
        isEqual && ts.isTypeOfExpression(subject) ? subject.expression.getText() : [],
      );
    return tested.some((text) => read.getText() === text || read.getText().startsWith(`${text}.`));
  };
  return findAll(tree, (node): node is ts.Node => readBy(node) !== undefined)
    .filter((node) => typeAt(ts, checker, readBy(node)!) === checker.getAnyType() && !isProved(node))
    .map((node) => readBy(node)!);
}

/** Every piece of a file that can be the first to hold an untyped value. */
export function candidatesIn(lens: Lens, tree: ts.SourceFile, isWanted: (node: ts.Node) => boolean): ts.Node[] {
  const { ts, checker } = lens;
  const mayCarry = (node: ts.Node): node is ts.Node =>
    isAccess(ts, node) ||
    ts.isCallExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    (ts.isIdentifier(node) && !isName(node) && ts.isExpression(node.parent) && unwrap(ts, node) === node);
  return findAll(tree, mayCarry).filter((node) => isWanted(node) && isOpenData(lens, typeAt(ts, checker, node)));
}
