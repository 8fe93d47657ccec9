// The ways to write a mark.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { groupBy } from "../../base/collections.js";
import type { Compiler } from "../../program/compiler.js";
import { isComponent } from "../../program/frameworks/scripts.js";
import type { Span } from "../../program/frameworks/translation.js";
import { MARK_MODULE } from "../../program/marks.js";
import { breaksChain, isName, type Call } from "../../program/syntax.js";
import type { Comparison } from "../compare/comparison.js";
import type { Declarations } from "../compare/declarations.js";
import { Revision, type Change } from "../compare/revision.js";
import { importPatches, scriptAt } from "../imports.js";
import type { Sides } from "../trace/sides.js";
import { takesAnyExpression } from "./parentheses.js";
import { needsSemicolon } from "./semicolons.js";
import type { Spelling, SpellingAt } from "./spelling.js";

/** The code that is marked, and the change that marks it. */
export interface Mark extends Change, Span {
  /** Equal for marks that compete for one place. */
  slot: string;
  /** The name that it needs imported, if the file lacks it. */
  import?: string;
  /** Set when it opens a statement with a parenthesis that would call the line above. */
  needsSemicolon?: boolean;
}

export interface Marker extends Sides {
  spellingAt: SpellingAt;
  isTest: (file: string) => boolean;
  /** Set when the bundled compiler stands in for an older one. */
  isForOldCompiler: boolean;
}

/** The project with some marks, and with the imports and semicolons that they need. */
export function revisionWith(project: Comparison<Declarations>, marks: Mark[]): Revision<Mark> {
  const { ts } = project.setting.programs;
  const semicolons = new Map(
    marks.filter((mark) => mark.needsSemicolon).map((mark) => [`${mark.file} ${mark.start}`, mark]),
  );
  const scriptOf = ({ file, start }: Mark): string =>
    `${file} ${isComponent(file) && scriptAt(ts, file, project.textOf(file), start)!.end}`;
  const imports = [
    ...groupBy(
      marks.filter((mark) => mark.import),
      scriptOf,
    ).values(),
  ].map((users): Change => {
    const [{ file, start }, text] = [users[0]!, project.textOf(users[0]!.file)];
    const wanted = [...new Set(users.map((mark) => mark.import!))].map((name) => ({
      specifier: MARK_MODULE,
      name,
      isType: true,
    }));
    return { file, patches: importPatches(ts, scriptAt(ts, file, text, start)!, text, wanted) };
  });
  const guards = [...semicolons.values()].map(({ file, start }): Change => ({ file, patches: [[start, start, ";"]] }));
  return new Revision(project, marks, [...imports, ...guards]);
}

type Affixes = [before: string, after: string];

/** `value as T`. In JavaScript it is a `@type` comment before `(value)`, and in an Angular template `$any(value)`. */
export function cast(marker: Marker, value: ts.Node, type: string | undefined, name?: string): Mark[] {
  const { ts } = marker;
  if (type === undefined || !canBeCast(ts, value)) return [];
  const marks = markOf(
    marker,
    marker.ownSpanOf(value),
    value,
    "cast",
    ({ language, spell, comment }) => {
      if (language === "angular") return type === "any" ? ["$any(", ")"] : undefined;
      if (language === "jsdoc") return [`/** @type {${spell(type)}} */ (`, `${comment})`];
      const isTight = ts.isLeftHandSideExpression(value) || ts.isPrefixUnaryExpression(value);
      const [open, close] = isTight ? ["", ` as ${spell(type)}${comment}`] : ["(", `) as ${spell(type)}${comment}`];
      return takesAnyExpression(ts, value) ? [open, close] : [`(${open}`, `${close})`];
    },
    name,
  );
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

/** `(_error: Unchecked) => …`, in place of the type of a parameter that is never used. */
export function retypeUnused(marker: Marker, { type }: ts.ParameterDeclaration): Mark[] {
  const marks = type
    ? around(marker, type, "annotation", ({ language, spell, comment }) =>
        language === "typescript" ? [spell("any"), comment] : undefined,
      )
    : [];
  return marks.map((mark) => ({
    ...mark,
    patches: [mark.patches[0]!.filter((piece) => !Array.isArray(piece)) as Patch],
  }));
}

/** `get<Unchecked>(url)`, `get<Unchecked<User>>(url)` or `ElementRef<Unchecked>` */
export function giveAnyArguments(
  marker: Marker,
  generic: Call | ts.TypeReferenceNode,
  count: number,
  type = "any",
): Mark[] {
  const { ts } = marker;
  // `value as Reply<Unchecked>` would be taken for a mark as a whole.
  const isAsserted = ts.isAsExpression(ts.findAncestor(generic, (node) => !ts.isTypeNode(node))!);
  if (count === 0 || generic.typeArguments || isAsserted) return [];
  const name = ts.isTypeReferenceNode(generic)
    ? generic.typeName
    : ((generic as ts.CallExpression).questionDotToken ?? generic.expression);
  return around(marker, name, "arguments", ({ language, spell, comment }) =>
    language === "typescript" ? ["", `<${Array<string>(count).fill(spell(type)).join(", ")}${comment}>`] : undefined,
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

function around(
  marker: Marker,
  node: ts.Node,
  form: string,
  affixesOf: (spelling: Spelling) => Affixes | undefined,
): Mark[] {
  return markOf(marker, marker.ownSpanOf(node), node, form, affixesOf);
}

export function markOf(
  { spellingAt }: Marker,
  span: Span | undefined,
  node: ts.Node,
  form: string,
  affixesOf: (spelling: Spelling) => Affixes | undefined,
  name?: string,
): Mark[] {
  const spelling = span && spellingAt(span, node, name);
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
