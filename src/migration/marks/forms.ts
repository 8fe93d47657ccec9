// The ways to write a mark. Each only adds text.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import type { Compiler } from "../../program/compiler.js";
import type { Span } from "../../program/frameworks/translation.js";
import { isAccess, isCall, isName, type Call } from "../../program/syntax.js";
import type { Comparison } from "../compare/comparison.js";
import type { Declarations } from "../compare/declarations.js";
import { Revision, type Change } from "../compare/revision.js";
import type { Sides } from "../trace/sides.js";
import { takesAnyExpression } from "./parentheses.js";
import { needsSemicolon } from "./semicolons.js";
import type { Spelling, SpellingAt } from "./spelling.js";

/** The code that is marked, and the change that marks it. */
export interface Mark extends Change, Span {
  /** Equal for marks that compete for one place. */
  slot: string;
  /** The import that it needs, if the file lacks it. */
  import?: Patch;
  /** Set when it opens a statement with a parenthesis that would call the line above. */
  needsSemicolon?: boolean;
}

export interface Marker extends Sides {
  spellingAt: SpellingAt;
  /** Set when the bundled compiler stands in for an older one. */
  isForOldCompiler: boolean;
}

/** The project with some marks, and with the imports and semicolons that they need. */
export function revisionWith(project: Comparison<Declarations>, marks: Mark[]): Revision<Mark> {
  const needs = marks.flatMap(({ file, start, import: patch, needsSemicolon }) =>
    [...(patch ? [patch] : []), ...(needsSemicolon ? [[start, start, ";"] as Patch] : [])].map((one) => ({
      file,
      patches: [one],
    })),
  );
  return new Revision(project, marks, [...new Map(needs.map((need) => [JSON.stringify(need), need])).values()]);
}

type Affixes = [before: string, after: string];

/** `value as T`. In JavaScript it is a `@type` comment before `(value)`, and in an Angular template `$any(value)`. */
export function cast(marker: Marker, value: ts.Node, type: string | undefined): Mark[] {
  const { ts } = marker;
  if (type === undefined || !canBeCast(ts, value)) return [];
  const marks = around(marker, value, "cast", ({ language, spell, comment }) => {
    if (language === "angular") return type === "any" ? ["$any(", ")"] : undefined;
    if (language === "jsdoc") return [`/** @type {${spell(type)}} */ (`, `${comment})`];
    const isTight = ts.isLeftHandSideExpression(value) || ts.isPrefixUnaryExpression(value);
    const [open, close] = isTight ? ["", ` as ${spell(type)}${comment}`] : ["(", `) as ${spell(type)}${comment}`];
    return takesAnyExpression(ts, value) ? [open, close] : [`(${open}`, `${close})`];
  });
  return marks.map((mark) => ({ ...mark, needsSemicolon: needsSemicolon(ts, value) }));
}

/** `(error: Unchecked) => …`, for a parameter that has no type of its own. */
export function annotate(marker: Marker, parameter: ts.ParameterDeclaration, type: string | undefined): Mark[] {
  const { ts } = marker;
  if (type === undefined) return [];
  const owner = parameter.parent;
  const isBare =
    ts.isArrowFunction(owner) && !owner.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  const [open, close] = isBare ? ["(", ")"] : ["", ""];
  return around(marker, parameter.questionToken ?? parameter.name, "annotation", ({ language, spell, comment }) => {
    if (language === "angular" || (language === "jsdoc" && parameter.dotDotDotToken)) return undefined;
    if (language === "jsdoc") return [`${open}/** @type {${spell(type)}} */ `, comment + close];
    // Without the outer name, `event: Event<Unchecked>` would be taken for the user's own `event: Event`, with an argument added.
    const looksLikeArguments = /<any(, any)*>/.test(type);
    return [open, `: ${spell(type, looksLikeArguments || undefined)}${comment}${close}`];
  });
}

/** `get<Unchecked>(url)` or `ElementRef<Unchecked>` */
export function giveAnyArguments(marker: Marker, generic: Call | ts.TypeReferenceNode, count: number): Mark[] {
  const { ts } = marker;
  // `value as Reply<Unchecked>` would be taken for a mark as a whole.
  const isAsserted = ts.isAsExpression(ts.findAncestor(generic, (node) => !ts.isTypeNode(node))!);
  if (count === 0 || generic.typeArguments || isAsserted) return [];
  const name = ts.isTypeReferenceNode(generic)
    ? generic.typeName
    : ((generic as ts.CallExpression).questionDotToken ?? generic.expression);
  return around(marker, name, "arguments", ({ language, spell, comment }) =>
    language === "typescript" ? ["", `<${Array<string>(count).fill(spell("any")).join(", ")}${comment}>`] : undefined,
  );
}

/** `Response & { body: Unchecked }`, which leaves the type that was written for the day the mark goes. */
export function intersect(marker: Marker, type: ts.TypeNode | undefined, members: string): Mark[] {
  const { ts } = marker;
  if (!type || ts.isFunctionLike(type) || ts.isConditionalTypeNode(type) || ts.isUnionTypeNode(type)) return [];
  return around(marker, type, "intersection", ({ language, spell, comment }) =>
    language === "typescript" ? ["", ` & ${spell(members)}${comment}`] : undefined,
  );
}

/** Whether parentheses and a type can go around a node, and leave what it does alone. */
export function canBeCast(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isExpression(node) || isName(node) || ts.isSpreadElement(node) || ts.isOmittedExpression(node)) return false;
  if (ts.isJsxAttribute(parent) || ts.isJsxElement(parent) || ts.isJsxFragment(parent) || ts.isJsxExpression(node))
    return false;
  if (ts.findAncestor(node, ts.isTypeQueryNode) || ts.isDeleteExpression(parent)) return false;
  if (node.kind === ts.SyntaxKind.SuperKeyword || node.kind === ts.SyntaxKind.ImportKeyword) return false;
  return !breaksChain(ts, node);
}

/** `(a?.b as T).c` throws where `a?.b.c` gives undefined. */
export function breaksChain(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  const isContinued =
    (isAccess(ts, parent) || isCall(ts, parent) || ts.isNonNullExpression(parent)) && parent.expression === node;
  return isContinued && ts.isOptionalChain(node) && !(parent as ts.CallExpression).questionDotToken;
}

function around(
  { spellingAt, ownSpanOf }: Marker,
  node: ts.Node,
  form: string,
  affixesOf: (spelling: Spelling) => Affixes | undefined,
): Mark[] {
  const span = ownSpanOf(node);
  const spelling = span && spellingAt(span, node);
  const affixes = spelling && affixesOf(spelling);
  if (!affixes) return [];
  const { file, start, end } = span;
  const patch: Patch = [start, end, affixes[0], [start, end], affixes[1]];
  return [
    {
      ...span,
      slot: `${file} ${start} ${end} ${form}`,
      import: spelling.import,
      patches: [patch],
    },
  ];
}
