// Finds the marks in a project's sources, each as the change that removes it.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { groupBy } from "../../base/collections.js";
import { isInNodeModules } from "../../base/paths.js";
import type { Compiler } from "../../program/compiler.js";
import { isTemplateCode } from "../../program/frameworks/angular.js";
import { writtenRange, writtenSpanOf } from "../../program/frameworks/translation.js";
import { markCommentsIn, mayHaveMarks, mentionsIn, wholeTypeOf, type Mention } from "../../program/marks.js";
import { findAll, isCall, isFunctionLiteral, isJavaScript, withParentheses } from "../../program/syntax.js";
import type { Comparison } from "../compare/comparison.js";
import type { Declarations } from "../compare/declarations.js";
import { Revision, type Change } from "../compare/revision.js";
import { isAny } from "../trace/differences.js";
import { importRemoval, scriptAt } from "./imports.js";
import { removalAt, removalOf, type Removal } from "./removal.js";
import { needlessSemicolons } from "./semicolons.js";

export interface ExistingMark extends Change {
  /** Where its name or its comment starts. */
  start: number;
  /** Where the marked code ends, without the mark. Absent for a comment that has lost its type. */
  anchor?: number;
  /** Set for a form that `adopt` does not write. Its removal leaves the type that it stood for. */
  isHandWritten?: boolean;
  /** Where the semicolon is that keeps the mark's `(` from calling the line above. */
  semicolon?: number;
  /** The removal of the import that it uses, and how many marks use that. */
  import?: { removal: Patch; users: number };
}

export function marksOf(project: Comparison<Declarations>): ExistingMark[] {
  const { programs, tsconfigs, workspace } = project.setting;
  const files = new Set(tsconfigs.flatMap((tsconfig) => [...programs.filesOf(tsconfig).keys()]));
  return [...files].flatMap((file) => {
    const text = isInNodeModules(file) ? "" : project.textOf(file);
    if (!(mayHaveMarks(text) || text.includes("$any(")) || !workspace.isEditable(file)) return [];
    const { tsconfig, trees } = project.treesOf(file)!;
    const found = trees.flatMap((tree) =>
      isTemplateCode(tree.fileName)
        ? templateMarksIn(
            programs.ts,
            tree,
            text,
            [project.before, project.after].map((side) => side.programOf(tsconfig).getTypeChecker()),
          )
        : withImports(programs.ts, text, [...commentMarksIn(programs.ts, tree), ...namedMarksIn(programs.ts, tree)]),
    );
    // A framework may repeat an expression in its translation.
    const inFile = found.filter((mark) => programs.nameOf(mark.file) === file);
    return [...new Map(inFile.map((mark) => [mark.start, { ...mark, file }])).values()];
  });
}

/** The project without some marks, and without the imports and semicolons that only they needed. */
export function revisionWithout(project: Comparison<Declarations>, marks: ExistingMark[]): Revision<ExistingMark> {
  const imports = [...groupBy(marks, (mark) => mark.import)].flatMap(([used, users]) =>
    used?.users === users.length ? { file: users[0]!.file, patches: [used.removal] } : [],
  );
  const semicolons = [...groupBy(marks, ({ file }) => file)].map(([file, inFile]) => ({
    file,
    patches: needlessSemicolons(project.textOf(file), inFile),
  }));
  return new Revision(project, marks, [...imports, ...semicolons]);
}

function commentMarksIn(ts: Compiler, tree: ts.SourceFile): ExistingMark[] {
  const { text } = tree;
  return markCommentsIn(ts, tree).flatMap(({ start, end, tokenEnd }) => {
    // A formatter may move the comment past a comma or a semicolon.
    const removal = removalAt(ts, tree, /[,;]/.test(text.charAt(tokenEnd - 1)) ? tokenEnd - 1 : tokenEnd);
    const uncommented: Patch = [text[start - 1] === " " ? start - 1 : start, end];
    return asWritten(tree, start, { ...removal, patches: [...(removal?.patches ?? []), uncommented] });
  });
}

function namedMarksIn(ts: Compiler, tree: ts.SourceFile): ExistingMark[] {
  const byHolder = groupBy(mentionsIn(ts, tree), (mention) => holderOf(ts, mention));
  return [...byHolder].flatMap(([holder, mentions]) => {
    const end =
      (holder as ts.CallExpression | undefined)?.typeArguments?.end ?? (holder as ts.HasType | undefined)?.type?.end;
    const removal: Removal | undefined =
      holder &&
      removalOf(ts, withParentheses(ts, holder), end ?? (holder as ts.NamedDeclaration).name?.end ?? holder.end);
    if (removal) return asWritten(tree, mentions[0]!.getStart(), removal);
    return mentions.flatMap((mention) =>
      asWritten(tree, mention.getStart(), { anchor: mention, patches: spelledOut(mention) }).map((mark) => ({
        ...mark,
        isHandWritten: true,
      })),
    );
  });
}

/** The node whose type syntax `adopt` would have added, in order to write a mention. */
function holderOf(ts: Compiler, mention: Mention): ts.Node | undefined {
  if (isJavaScript(mention)) return ts.findAncestor(mention, ts.isJSDoc)?.parent;
  const whole = wholeTypeOf(ts, mention);
  const { parent } = whole;
  const isWrapped =
    ts.isTypeReferenceNode(whole) || ts.isImportTypeNode(whole) ? whole.getText().startsWith(nameOf(mention)) : false;
  if (ts.isAsExpression(parent)) return namesOnlyType(ts, parent, isWrapped) ? undefined : parent;

  const generic = mention.parent;
  const isArgument = isCall(ts, generic) || (ts.isTypeReferenceNode(generic) && !isWrapped);
  if (isArgument && generic.typeArguments?.every((each) => each.getText() === nameOf(mention))) return generic;
  if (!ts.isParameter(parent) && !ts.isVariableDeclaration(parent)) return undefined;
  const last = ts.isIntersectionTypeNode(whole) ? whole.types.at(-1)! : undefined;
  if (last && ts.isTypeLiteralNode(last) && last.pos <= mention.pos) return parent;
  const isContextual =
    ts.isParameter(parent) &&
    (isFunctionLiteral(ts, parent.parent) || ts.isObjectLiteralExpression(parent.parent.parent));
  return isContextual ? parent : undefined;
}

/** In `const user = data as Unchecked<User>`, nothing else says `User`. An enum's member, as in `Status.On`, says its own type. */
function namesOnlyType(ts: Compiler, assertion: ts.AsExpression, isWrapped: boolean): boolean {
  const [named] = (isWrapped && (assertion.type as Mention).typeArguments) || [];
  if (!named || assertion.expression.getText().startsWith(`${named.getText()}.`)) return false;
  const { parent } = withParentheses(ts, assertion);
  return ts.isPropertyAccessExpression(parent) || (ts.isVariableDeclaration(parent) && !parent.type);
}

function nameOf(mention: Mention): string {
  return mention.getText().replace(/<[^]*/, "");
}

/** `Unchecked` becomes `any`, and `Unchecked<User>` becomes `User`. */
function spelledOut(mention: Mention): Patch[] {
  const [type] = mention.typeArguments ?? [];
  if (!type) return [[mention.getStart(), mention.end, "any"]];
  const [open, close] = /^[\w$.]+(<[^]*>)?(\[\])*$/.test(type.getText()) ? ["", ""] : ["(", ")"];
  return [
    [mention.getStart(), type.getStart(), open],
    [type.end, mention.end, close],
  ];
}

/** A `$any(…)` looks like the user's own. It is a mark if its value was `any` anyway, and no longer is. */
function templateMarksIn(ts: Compiler, tree: ts.SourceFile, text: string, checkers: ts.TypeChecker[]): ExistingMark[] {
  return findAll(tree, ts.isAsExpression).flatMap(({ parent, expression }) => {
    const span = writtenSpanOf(parent);
    if (!span || !text.startsWith("$any(", span.start)) return [];
    const [wasAny, isStillAny] = checkers.map((checker) => isAny(ts, checker.getTypeAtLocation(expression)));
    if (!wasAny || isStillAny) return [];
    const { file, start, end } = span;
    const inner = start + "$any(".length;
    const isPlain = /^[\w$.![\]'"()]+$/.test(text.slice(inner, end - 1));
    const patches: Patch[] = isPlain
      ? [
          [start, inner],
          [end - 1, end],
        ]
      : [[start, inner - 1]];
    return { file, start, anchor: end - 1, patches };
  });
}

/** The same mark, with the offsets of the text that the user wrote. */
function asWritten(tree: ts.SourceFile, start: number, { anchor, patches, semicolon }: Removal): ExistingMark[] {
  const place = writtenRange(tree, start, start + 1);
  const written = patches.flatMap(([from, to, ...pieces]): Patch[] => {
    const span = from < to ? writtenRange(tree, from, to) : undefined;
    return span ? [[span.start, span.end, ...pieces]] : [];
  });
  const anchorEnd = anchor && writtenRange(tree, anchor.end - 1, anchor.end)?.end;
  const semicolonAt = semicolon === undefined ? undefined : writtenRange(tree, semicolon, semicolon + 1)?.start;
  if (!place) return [];
  return [{ file: place.file, start: place.start, anchor: anchorEnd, patches: written, semicolon: semicolonAt }];
}

function withImports(ts: Compiler, text: string, marks: ExistingMark[]): ExistingMark[] {
  const named = [
    ...new Map(
      marks.filter(({ start }) => text.startsWith("Unchecked", start)).map((mark) => [mark.start, mark]),
    ).values(),
  ];
  const script = named[0] && scriptAt(ts, named[0].file, text, named[0].start);
  const removal = script && importRemoval(ts, script);
  const used = removal && { removal, users: named.length };
  return marks.map((mark) => (named.some(({ start }) => start === mark.start) ? { ...mark, import: used } : mark));
}
