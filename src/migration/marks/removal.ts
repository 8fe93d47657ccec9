// Works out how to take a mark out again. Offsets are those of the mark's syntax tree.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import type { Compiler } from "../../program/compiler.js";
import { writtenSpanOf } from "../../program/frameworks/translation.js";
import { childrenOf, isCall, isJavaScript, withoutParentheses } from "../../program/syntax.js";
import { needsParentheses, takesAnyExpression } from "./parentheses.js";
import { semicolonBefore } from "./semicolons.js";

export interface Removal {
  /** The code that is marked. */
  anchor?: ts.Node;
  patches: Patch[];
  /** Where the semicolon is that keeps the mark's `(` from calling the line above. */
  semicolon?: number;
}

/** Undoes the outermost piece of type syntax that ends at an offset. */
export function removalAt(ts: Compiler, tree: ts.SourceFile, end: number): Removal | undefined {
  for (
    let node: ts.Node | undefined = tree;
    node;
    node = childrenOf(node).find((each) => each.pos < end && end <= each.end)
  ) {
    const removal = removalOf(ts, node, end);
    if (removal) return removal;
  }
  return undefined;
}

/** Undoes the type syntax of one node, if it ends at an offset. */
export function removalOf(ts: Compiler, node: ts.Node, end: number): Removal | undefined {
  return isJavaScript(node) ? inJavaScript(ts, node, end) : inTypeScript(ts, node, end);
}

function inTypeScript(ts: Compiler, node: ts.Node, end: number): Removal | undefined {
  // `value as any`
  const cast = withoutParentheses(ts, node);
  if (ts.isAsExpression(cast) && (node.end === end || cast.end === end)) {
    const value = withoutParentheses(ts, cast.expression);
    const isLoose = value !== cast.expression && (node !== cast || !needsParentheses(ts, value, node));
    const patches = [[cast.expression.end, cast.end] as Patch, ...(isLoose ? unwrapped(cast.expression) : [])];
    // Where a cast needs no parentheses, those around it are the user's own.
    if (node !== cast && !takesAnyExpression(ts, node) && !needsParentheses(ts, value, node))
      patches.push(...unwrapped(node));
    return { anchor: value, patches, semicolon: semicolonBefore(ts, node) };
  }
  // `get<any>()`
  if ((isCall(ts, node) || ts.isTypeReferenceNode(node)) && node.typeArguments?.end === end) {
    const name = isCall(ts, node) ? ((node as ts.CallExpression).questionDotToken ?? node.expression) : node.typeName;
    const closing = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.GreaterThanToken)!;
    return {
      anchor: node,
      patches: [
        [name.end, end],
        [closing.end - 1, closing.end],
      ],
    };
  }
  if ((!ts.isParameter(node) && !ts.isVariableDeclaration(node)) || node.type?.end !== end) return undefined;
  // `response: Response & { body: any }`, and the `pet: Dog | any` of version 1
  const [written, added] = (
    ts.isUnionTypeNode(node.type) || ts.isIntersectionTypeNode(node.type) ? node.type.types : []
  ).slice(-2);
  if (written && added && (added.kind === ts.SyntaxKind.AnyKeyword || ts.isTypeLiteralNode(added))) {
    return { anchor: written, patches: [[written.end, end]] };
  }
  // `(error: any) => …`
  const anchor = (node as ts.ParameterDeclaration).questionToken ?? node.name;
  return { anchor, patches: [[anchor.end, end]] };
}

/** A `@type` comment before a parameter or before parentheses. */
function inJavaScript(ts: Compiler, node: ts.Node, end: number): Removal | undefined {
  const isCast = ts.isParenthesizedExpression(node) && (node.end === end || node.expression.end === end);
  const comment =
    isCast || (ts.isParameter(node) && node.name.end === end) ? ts.getJSDocTypeTag(node)?.parent : undefined;
  if (!comment || comment.pos < node.pos) return undefined;
  const patches: Patch[] = [[comment.pos, node.getStart()]];
  if (!isCast) return { anchor: node, patches };
  if (!needsParentheses(ts, node.expression, node)) patches.push(...unwrapped(node));
  return { anchor: node.expression, patches, semicolon: semicolonBefore(ts, node) };
}

/** A framework puts parentheses of its own around each expression of the markup. */
function unwrapped(parenthesized: ts.Node): Patch[] {
  if (!writtenSpanOf(parenthesized)) return [];
  const start = parenthesized.getStart();
  return [
    [start, start + 1],
    [parenthesized.end - 1, parenthesized.end],
  ];
}
