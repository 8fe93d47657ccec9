// What a mark looks like in the user's code. `adopt` writes marks, and `check` counts them.
//
// Version 3 adds two forms for tests: `client as Open<Client>`, and `declare const JSON: { parse(…): Unchecked } & …`.
// Version 2 names the type `Unchecked`: `JSON.parse(text) as Unchecked<User>`.
// Version 1 is type syntax with a comment after it. It is still written where `soundly-typed/types` cannot be imported.
import type { ts } from "ts-morph";
import { groupBy } from "../base/collections.js";
import type { Compiler } from "./compiler.js";
import { findAll, isJavaScript, nodeAt } from "./syntax.js";

export const MARK_NAME = "Unchecked";
export const OPEN_NAME = "Open";
export const MARK_NAMES = [MARK_NAME, OPEN_NAME];
export const MARK_MODULE = "soundly-typed/types";
export const MARK_COMMENT = "/* soundly-typed: unchecked */";
/** Users may add a note after `unchecked`. */
const ANY_COMMENT = /\/\* soundly-typed: unchecked\b.*?\*\//g;

export type Mention = ts.TypeReferenceNode | ts.ImportTypeNode;

export interface FoundMark {
  /** The assertion, call or declaration that has the mark in its type. */
  node: ts.Node;
  /** Where its first name or its comment starts. */
  start: number;
  mentions: Mention[];
  /** For version 1: the comment, and the end of the type before it. */
  comment?: { start: number; end: number; typeEnd: number };
}

const MARKS = new WeakMap<ts.SourceFile, Map<ts.Node, FoundMark[]>>();

export function mayHaveMarks(text: string): boolean {
  const isNamed = text.includes(MARK_MODULE) && MARK_NAMES.some((name) => text.includes(name));
  return isNamed || text.includes(MARK_COMMENT.slice(0, -3));
}

export function marksIn(ts: Compiler, tree: ts.SourceFile): FoundMark[] {
  return [...byNode(ts, tree).values()].flat();
}

export function isMarked(ts: Compiler, node: ts.Node): boolean {
  return node.pos >= 0 && byNode(ts, node.getSourceFile()).has(node);
}

function byNode(ts: Compiler, tree: ts.SourceFile): Map<ts.Node, FoundMark[]> {
  if (!MARKS.has(tree)) {
    const found = mayHaveMarks(tree.text) ? [...commentMarksIn(ts, tree), ...namedMarksIn(ts, tree)] : [];
    MARKS.set(
      tree,
      groupBy(found, ({ node }) => node),
    );
  }
  return MARKS.get(tree)!;
}

function namedMarksIn(ts: Compiler, tree: ts.SourceFile): FoundMark[] {
  const nodeOf = (mention: Mention): ts.Node =>
    (isJavaScript(tree) ? ts.findAncestor(mention, ts.isJSDoc)! : wholeTypeOf(ts, mention)).parent;
  const groups = groupBy(mentionsIn(ts, tree), nodeOf);
  return [...groups].map(([node, mentions]) => ({ node, mentions, start: mentions[0]!.getStart() }));
}

/** The names of marks that a file imports, as in `import type { Unchecked } from "soundly-typed/types"`. */
export function importedMarkNames(ts: Compiler, tree: ts.SourceFile): string[] {
  return tree.statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => (moduleSpecifier as ts.StringLiteral).text === MARK_MODULE)
    .flatMap(({ importClause }) => (importClause?.namedBindings as ts.NamedImports | undefined)?.elements ?? [])
    .flatMap(({ name, propertyName }) => (MARK_NAMES.includes(name.text) && !propertyName ? name.text : []));
}

/** Each `Unchecked` or `import("soundly-typed/types").Unchecked` in a type, JSDoc types included. */
function mentionsIn(ts: Compiler, tree: ts.SourceFile): Mention[] {
  const imported = importedMarkNames(ts, tree);
  const isMention = (node: ts.Node): node is Mention =>
    ts.isImportTypeNode(node)
      ? MARK_NAMES.includes(node.qualifier?.getText() ?? "") && node.argument.getText().slice(1, -1) === MARK_MODULE
      : ts.isTypeReferenceNode(node) && imported.includes((node.typeName as ts.Identifier).text);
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

/** The same words in a string are no mark. */
function commentMarksIn(ts: Compiler, tree: ts.SourceFile): FoundMark[] {
  const { text } = tree;
  return [...text.matchAll(ANY_COMMENT)].flatMap(({ index: start, 0: comment }) => {
    const tokenEnd = tokenAfter(ts, tree, start).pos;
    const comments = [
      ts.getTrailingCommentRanges(text, tokenEnd) ?? [],
      ts.getLeadingCommentRanges(text, tokenEnd) ?? [],
    ].flat();
    if (!comments.some(({ pos }) => pos === start)) return [];
    // A formatter may move the comment past a comma, a semicolon or a parenthesis.
    const typeEnd = tokenEnd - Number(/[,;]/.test(text.charAt(tokenEnd - 1)));
    const node = markedBy(ts, nodeAt(tree, typeEnd - 1, typeEnd)) ?? tree;
    return { node, start, mentions: [], comment: { start, end: start + comment.length, typeEnd } };
  });
}

function markedBy(ts: Compiler, last: ts.Node): ts.Node | undefined {
  if (isJavaScript(last)) return ts.findAncestor(last, (node) => ts.getJSDocTypeTag(node) !== undefined);
  if (ts.isParenthesizedExpression(last)) return last.expression;
  return last.parent && wholeTypeOf(ts, ts.isIdentifier(last) ? last.parent : last).parent;
}

function tokenAfter(ts: Compiler, tree: ts.SourceFile, offset: number): ts.Node {
  for (let node: ts.Node = tree; ;) {
    const child = node.getChildren(tree).find((each) => each.end > offset && !ts.isJSDoc(each));
    if (!child) return node;
    node = child;
  }
}
