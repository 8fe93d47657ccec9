// Finds the marks in a project's sources, each as the change that removes it.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { groupBy } from "../../base/collections.js";
import { isInNodeModules } from "../../base/paths.js";
import type { Compiler } from "../../program/compiler.js";
import { isTemplateCode } from "../../program/frameworks/angular.js";
import { isComponent } from "../../program/frameworks/scripts.js";
import { writtenRange, writtenSpanOf } from "../../program/frameworks/translation.js";
import {
  MARK_NAMES,
  marksIn,
  mayHaveMarks,
  OPEN_NAME,
  wholeTypeOf,
  type FoundMark,
  type Mention,
} from "../../program/marks.js";
import { findAll, isCall, isFunctionLiteral, isJavaScript, withParentheses } from "../../program/syntax.js";
import { isAny } from "../../program/types/parts.js";
import type { Comparison } from "../compare/comparison.js";
import type { Declarations } from "../compare/declarations.js";
import { Revision, type Change } from "../compare/revision.js";
import { importRemovals, scriptAt } from "../imports.js";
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
  /** The imported names that it uses, each with how many marks of its script use that. */
  imports?: [name: string, users: number][];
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
        : removableMarksIn(programs.ts, tree),
    );
    // A framework may repeat an expression in its translation.
    const inFile = found.filter((mark) => programs.nameOf(mark.file) === file);
    return [...new Map(inFile.map((mark) => [mark.start, { ...mark, file }])).values()];
  });
}

/** The project without some marks, and without the imports and semicolons that only they needed. */
export function revisionWithout(project: Comparison<Declarations>, marks: ExistingMark[]): Revision<ExistingMark> {
  const { ts } = project.setting.programs;
  const scriptOf = ({ file, start }: ExistingMark): ts.SourceFile | undefined =>
    scriptAt(ts, file, project.textOf(file), start);
  // A page's script for the browser has imports of its own.
  const byScript = groupBy(
    marks.filter(({ imports }) => imports?.length),
    (mark) => `${mark.file} ${isComponent(mark.file) && scriptOf(mark)?.end}`,
  );
  const imports = [...byScript.values()].flatMap((inScript) => {
    const uses = groupBy(
      inScript.flatMap(({ imports }) => imports!),
      ([name]) => name,
    );
    const unused = [...uses].flatMap(([name, gone]) => (gone.length >= gone[0]![1] ? name : []));
    const script = unused.length > 0 && scriptOf(inScript[0]!);
    return script ? { file: inScript[0]!.file, patches: importRemovals(ts, script, unused) } : [];
  });
  const semicolons = [...groupBy(marks, ({ file }) => file)].map(([file, inFile]) => ({
    file,
    patches: needlessSemicolons(project.textOf(file), inFile),
  }));
  return new Revision(project, marks, [...imports, ...semicolons]);
}

function removableMarksIn(ts: Compiler, tree: ts.SourceFile): ExistingMark[] {
  const found = marksIn(ts, tree).flatMap((mark) => {
    const names = MARK_NAMES.filter((name) => mark.mentions.some((mention) => nameOf(mention) === name));
    const removal = removalFor(ts, mark);
    const spelled = { anchor: mark.mentions[0], patches: mark.mentions.flatMap(spelledOut) };
    return asWritten(tree, mark.start, removal ?? spelled).map((written) => ({
      ...written,
      names,
      isHandWritten: !removal,
    }));
  });
  // A framework may repeat an expression in its translation.
  const marks = [...new Map(found.map((mark) => [mark.start, mark])).values()];
  const usersOf = (name: string): number => marks.filter(({ names }) => names.includes(name)).length;
  return marks.map(({ names, ...mark }) => ({ ...mark, imports: names.map((name) => [name, usersOf(name)]) }));
}

/** Absent for a form that `adopt` does not write. */
function removalFor(ts: Compiler, { node, mentions, comment }: FoundMark): Removal | undefined {
  const tree = node.getSourceFile();
  if (comment) {
    const removal = removalAt(ts, tree, comment.typeEnd);
    const uncommented: Patch = [comment.start - Number(tree.text[comment.start - 1] === " "), comment.end];
    return { ...removal, patches: [...(removal?.patches ?? []), uncommented] };
  }
  if (ts.isVariableDeclaration(node) && node.type?.getText().endsWith(`typeof globalThis.${node.name.getText()}`)) {
    const { end } = node.parent.parent;
    return {
      anchor: node,
      patches: [[node.parent.parent.getStart(), tree.text.length - tree.text.slice(end).trimStart().length]],
    };
  }
  const [mention] = mentions as [Mention];
  // `get<Unchecked>(url)`, and `ElementRef<Unchecked>` wherever that stands
  const generic = mention.parent;
  const takesArguments =
    isCall(ts, generic) || (ts.isTypeReferenceNode(generic) && nameOf(generic) !== nameOf(mention));
  const areBare = takesArguments && generic.typeArguments?.every((each) => each.getText() === nameOf(mention));
  if (areBare && !ts.isAsExpression(node) && !isJavaScript(node) && (isCall(ts, generic) || !isWrapped(ts, mention)))
    return removalOf(ts, generic, generic.typeArguments!.end);
  if (!isJavaScript(node) && !isAdoptsForm(ts, mention)) return undefined;
  const { typeArguments, type, name } = node as { typeArguments?: ts.TextRange; type?: ts.Node; name?: ts.Node };
  return removalOf(ts, typeArguments ? node : withParentheses(ts, node), (typeArguments ?? type ?? name ?? node).end);
}

/** Whether the whole type is a mark, as `Unchecked<User>` is and `Promise<Unchecked>` is not. */
function isWrapped(ts: Compiler, mention: Mention): boolean {
  const whole = wholeTypeOf(ts, mention);
  return (ts.isTypeReferenceNode(whole) || ts.isImportTypeNode(whole)) && nameOf(whole) === nameOf(mention);
}

function isAdoptsForm(ts: Compiler, mention: Mention): boolean {
  const whole = wholeTypeOf(ts, mention);
  const { parent } = whole;
  if (ts.isAsExpression(parent))
    return nameOf(mention).endsWith(OPEN_NAME) || !namesOnlyType(ts, parent, isWrapped(ts, mention));
  if (isCall(ts, parent) && whole === mention && mention.typeArguments)
    return isSaidAgain(ts, parent, mention.typeArguments[0]!);
  if (!ts.isParameter(parent) && !ts.isVariableDeclaration(parent)) return false;
  const last = ts.isIntersectionTypeNode(whole) ? whole.types.at(-1)! : undefined;
  if (last && ts.isTypeLiteralNode(last) && last.pos <= mention.pos) return true;
  return (
    ts.isParameter(parent) &&
    (isFunctionLiteral(ts, parent.parent) || ts.isObjectLiteralExpression(parent.parent.parent))
  );
}

/** `get<Unchecked<User>>(url)` is `adopt`'s where the function or the variable around it says `User` too. */
function isSaidAgain(ts: Compiler, call: ts.Node, type: ts.TypeNode): boolean {
  const says = (node: ts.Node): boolean => !!(node as ts.HasType).type?.getText().includes(type.getText());
  return ts.findAncestor(call, says) !== undefined;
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
    const [wasAny, isStillAny] = checkers.map((checker) => isAny(checker.getTypeAtLocation(expression)));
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
