// What a mark looks like in the user's code. `adopt` writes marks, and `check` counts them.
//
// Version 2 names the type `Unchecked`: `JSON.parse(text) as Unchecked<User>`.
// Version 1 is type syntax with a comment after it. It is still written where `soundly-typed/types` cannot be imported.
import type { ts } from "ts-morph";
import type { Compiler } from "./compiler.js";
import { findAll, isJavaScript } from "./syntax.js";

export const MARK_NAME = "Unchecked";
export const MARK_MODULE = "soundly-typed/types";
export const MARK_COMMENT = "/* soundly-typed: unchecked */";
/** Users may add a note after `unchecked`. */
const ANY_COMMENT = /\/\* soundly-typed: unchecked\b.*?\*\//g;

export type Mention = ts.TypeReferenceNode | ts.ImportTypeNode;

export function mayHaveMarks(text: string): boolean {
  return text.includes(MARK_COMMENT.slice(0, -3)) || (text.includes(MARK_MODULE) && text.includes(MARK_NAME));
}

/** The `Unchecked` in `import type { Unchecked } from "soundly-typed/types"`. */
export function importOfMark(ts: Compiler, root: ts.Node): ts.ImportSpecifier | undefined {
  return (root as ts.SourceFile).statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === MARK_MODULE)
    .flatMap(({ importClause }) => (importClause?.namedBindings as ts.NamedImports | undefined)?.elements ?? [])
    .find(({ name, propertyName }) => name.text === MARK_NAME && !propertyName);
}

/** Each `Unchecked` or `import("soundly-typed/types").Unchecked` in a type, JSDoc types included. */
export function mentionsIn(ts: Compiler, tree: ts.SourceFile): Mention[] {
  if (!mayHaveMarks(tree.text)) return [];
  const isImported = importOfMark(ts, tree) !== undefined;
  const isName = (name: ts.Node | undefined): boolean => !!name && ts.isIdentifier(name) && name.text === MARK_NAME;
  const isMention = (node: ts.Node): node is Mention =>
    ts.isImportTypeNode(node)
      ? isName(node.qualifier) && node.argument.getText().slice(1, -1) === MARK_MODULE
      : isImported && ts.isTypeReferenceNode(node) && isName(node.typeName);
  if (!isJavaScript(tree)) return findAll(tree, isMention);
  const hosts = findAll(tree, (node): node is ts.Node => ts.isParenthesizedExpression(node) || ts.isParameter(node));
  return [...new Set(hosts.flatMap((host) => ts.getJSDocTypeTag(host) ?? []))].flatMap((tag) =>
    findAll(tag, isMention),
  );
}

/** The whole type that a mention is a part of: `Promise<Unchecked>`. */
export function wholeTypeOf(ts: Compiler, mention: ts.Node): ts.Node {
  const isPart = (node: ts.Node): boolean =>
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
    ((ts.isTypeElement(node) || ts.isParameter(node)) && isPart(node.parent));
  return ts.findAncestor(mention, ({ parent }) => !isPart(parent))!;
}

/** The comments of version 1, each with the end of the token before it. The same words in a string are no mark. */
export function markCommentsIn(ts: Compiler, tree: ts.SourceFile): { start: number; end: number; tokenEnd: number }[] {
  const { text } = tree;
  return [...text.matchAll(ANY_COMMENT)].flatMap(({ index: start, 0: comment }) => {
    const tokenEnd = tokenAfter(ts, tree, start).pos;
    const comments = [
      ts.getTrailingCommentRanges(text, tokenEnd) ?? [],
      ts.getLeadingCommentRanges(text, tokenEnd) ?? [],
    ].flat();
    return comments.some(({ pos }) => pos === start) ? { start, end: start + comment.length, tokenEnd } : [];
  });
}

function tokenAfter(ts: Compiler, tree: ts.SourceFile, offset: number): ts.Node {
  for (let node: ts.Node = tree; ;) {
    const child = node.getChildren(tree).find((each) => each.end > offset && !ts.isJSDoc(each));
    if (!child) return node;
    node = child;
  }
}
