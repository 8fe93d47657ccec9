// The marks that `adopt` wrote. Each is a debt that the project knows of, so `check` counts it and does not report it.
import { ts } from "ts-morph";
import { markCommentsIn, mayHaveMarks, mentionsIn, wholeTypeOf } from "../program/marks.js";
import { isJavaScript, nodeAt } from "../program/syntax.js";

const BY_FILE = new WeakMap<ts.SourceFile, Set<ts.Node>>();

/** The assertions, parameters, variables and calls that have a mark in their type. */
export function markedIn(file: ts.SourceFile): Set<ts.Node> {
  if (!BY_FILE.has(file)) BY_FILE.set(file, new Set(mayHaveMarks(file.text) ? findMarked(file) : []));
  return BY_FILE.get(file)!;
}

export function isMarked(node: ts.Node): boolean {
  return node.pos >= 0 && markedIn(node.getSourceFile()).has(node);
}

function findMarked(file: ts.SourceFile): ts.Node[] {
  const named = mentionsIn(ts, file).map(
    (mention) => (isJavaScript(file) ? ts.findAncestor(mention, ts.isJSDoc)! : wholeTypeOf(ts, mention)).parent,
  );
  const commented = markCommentsIn(ts, file).flatMap(({ tokenEnd }) => {
    // A formatter may move the comment past a comma, a semicolon or a parenthesis.
    const end = file.text.slice(0, tokenEnd).replace(/[,;]$/, "").length;
    const last = nodeAt(file, end - 1, end);
    if (isJavaScript(file)) return ts.findAncestor(last, (node) => ts.getJSDocTypeTag(node) !== undefined) ?? [];
    return ts.isParenthesizedExpression(last)
      ? last.expression
      : wholeTypeOf(ts, ts.isIdentifier(last) ? last.parent : last).parent;
  });
  return [...named, ...commented];
}
