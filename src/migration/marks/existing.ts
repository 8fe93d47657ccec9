// Finds the marks in a source, and works out how to take each one out again.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import type { Compiler } from "../../program/compiler.js";
import { childrenOf, isAccess, isCall, isJavaScript, withoutParentheses } from "../../program/syntax.js";
import type { Change } from "../compare/revision.js";

export const MARK = "/* soundly-typed: unchecked */";
/** Users may add a note after `unchecked`. */
const ANY_MARK = /\/\* soundly-typed: unchecked\b.*?\*\//g;

/** A mark, as the change that removes it. */
export interface ExistingMark extends Change {
  /** Where its comment starts. */
  start: number;
  /** Where the marked code ends, without the mark. Absent for a comment that has lost its type. */
  anchor?: number;
}

interface Removal {
  anchor: number;
  patches: Patch[];
}

export function mayHaveMarks(text: string): boolean {
  return text.includes(MARK.slice(0, -3));
}

export function marksIn(ts: Compiler, source: ts.SourceFile): ExistingMark[] {
  const { text, fileName } = source;
  return [...text.matchAll(ANY_MARK)].flatMap(({ index: start, 0: comment }) => {
    const gap = tokenAfter(ts, source, start).pos;
    const comments = [ts.getTrailingCommentRanges(text, gap) ?? [], ts.getLeadingCommentRanges(text, gap) ?? []].flat();
    if (!comments.some(({ pos }) => pos === start)) return [];

    // A formatter may move the comment past a comma or a semicolon.
    const removal = removalAt(ts, source, /[,;]/.test(text.charAt(gap - 1)) ? gap - 1 : gap);
    const uncommented: Patch = [text[start - 1] === " " ? start - 1 : start, start + comment.length];
    return { file: fileName, start, anchor: removal?.anchor, patches: [...(removal?.patches ?? []), uncommented] };
  });
}

function tokenAfter(ts: Compiler, node: ts.Node, offset: number): ts.Node {
  const child = node.getChildren().find((each) => each.end > offset && !ts.isJSDoc(each));
  return child ? tokenAfter(ts, child, offset) : node;
}

/** Undoes the outermost piece of type syntax that ends at an offset. */
function removalAt(ts: Compiler, node: ts.Node, end: number): Removal | undefined {
  const own = isJavaScript(node) ? inJavaScript(ts, node, end) : inTypeScript(ts, node, end);
  const child = own ? undefined : childrenOf(node).find((each) => each.pos < end && end <= each.end);
  return child ? removalAt(ts, child, end) : own;
}

function inTypeScript(ts: Compiler, node: ts.Node, end: number): Removal | undefined {
  // `value as any`
  const cast = withoutParentheses(ts, node);
  if (ts.isAsExpression(cast) && (node.end === end || cast.end === end)) {
    const value = withoutParentheses(ts, cast.expression);
    const isLoose = value !== cast.expression && (node !== cast || !needsParentheses(ts, value, node));
    const patches = [[cast.expression.end, cast.end] as Patch, ...(isLoose ? unwrapped(cast.expression) : [])];
    if (node !== cast && !needsParentheses(ts, value, node)) patches.push(...unwrapped(node), ...semicolonBefore(node));
    return { anchor: value.end, patches };
  }
  // `get<any>()`
  if ((isCall(ts, node) || ts.isTypeReferenceNode(node)) && node.typeArguments?.end === end) {
    const name = isCall(ts, node) ? node.expression : node.typeName;
    const closing = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.GreaterThanToken)!;
    return {
      anchor: isCall(ts, node) ? node.end : name.end,
      patches: [
        [name.end, end],
        [closing.end - 1, closing.end],
      ],
    };
  }
  if ((!ts.isParameter(node) && !ts.isVariableDeclaration(node)) || node.type?.end !== end) return undefined;
  // `pet: Dog | any` and `response: Response & { body: any }`
  const [written, added] = (
    ts.isUnionTypeNode(node.type) || ts.isIntersectionTypeNode(node.type) ? node.type.types : []
  ).slice(-2);
  if (written && added && (added.kind === ts.SyntaxKind.AnyKeyword || ts.isTypeLiteralNode(added))) {
    return { anchor: written.end, patches: [[written.end, end]] };
  }
  // `(error: any) => …`
  const anchor = ((node as ts.ParameterDeclaration).questionToken ?? node.name).end;
  return { anchor, patches: [[anchor, end]] };
}

/** A `@type` comment before a parameter or before parentheses. */
function inJavaScript(ts: Compiler, node: ts.Node, end: number): Removal | undefined {
  const isCast = ts.isParenthesizedExpression(node) && (node.end === end || node.expression.end === end);
  const comment =
    isCast || (ts.isParameter(node) && node.name.end === end) ? ts.getJSDocTypeTag(node)?.parent : undefined;
  if (!comment || comment.pos < node.pos) return undefined;
  const patches: Patch[] = [[comment.pos, node.getStart()]];
  if (!isCast) return { anchor: end, patches };
  if (!needsParentheses(ts, node.expression, node)) patches.push(...unwrapped(node));
  return { anchor: node.expression.end, patches };
}

function unwrapped(parenthesized: ts.Node): Patch[] {
  const start = parenthesized.getStart();
  return [
    [start, start + 1],
    [parenthesized.end - 1, parenthesized.end],
  ];
}

/** Removes the semicolon that a mark added so that `(value as any)` would not call the line above. */
function semicolonBefore(node: ts.Node): Patch[] {
  const start = node.getStart();
  const { text } = node.getSourceFile();
  return text.slice(text.lastIndexOf("\n", start), start).trim() === ";" ? [[start - 1, start]] : [];
}

/** Whether a value would be read differently if it stood bare where `place` is. When in doubt, it would. */
function needsParentheses(ts: Compiler, value: ts.Node, place: ts.Node): boolean {
  const isAmbiguous = /^(\{|function\b|class\b)/.test(value.getText()) || ts.isCommaListExpression(value);
  // After `return (`, a line break would end the statement.
  const startsOnOtherLine = place.getSourceFile().text.slice(place.getStart(), value.getStart()).includes("\n");
  if (isAmbiguous || startsOnOtherLine || ts.isBinaryExpression(value)) return true;
  if (takesAnyExpression(ts, place)) return false;
  const isChain = ts.isIdentifier(value) || isAccess(ts, value) || ts.isCallExpression(value);
  return !isChain || ts.isOptionalChain(value) || ts.isNewExpression(place.parent) || ts.isDecorator(place.parent);
}

/** Whether `value as T` can stand in a node's place without parentheses. */
export function takesAnyExpression(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  if (isCall(ts, parent) || ts.isElementAccessExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent)) {
    return parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  }
  const isDelimited = [
    ts.isArrayLiteralExpression,
    ts.isArrowFunction,
    ts.isExportAssignment,
    ts.isForOfStatement,
    ts.isJsxExpression,
    ts.isParenthesizedExpression,
    ts.isReturnStatement,
    ts.isTemplateSpan,
    ts.isThrowStatement,
  ];
  return isDelimited.some((is) => is(parent)) || (parent as ts.HasInitializer).initializer === node;
}
