// Adds and removes imports, in the style of the file.
import type { ts } from "ts-morph";
import type { Patch } from "../../transforms/contract.js";
import { groupBy } from "../base/collections.js";
import { compareText } from "../base/paths.js";
import { indentAt } from "../base/text/position.js";
import type { Compiler } from "../program/compiler.js";
import { isComponent, scriptsIn } from "../program/frameworks/scripts.js";
import { importedMarkNames } from "../program/marks.js";
import { lineEndOf } from "../store/file-edits.js";

/** A licence, or a notice about the whole file. The `//` lines that touch it are part of it. */
const NOTICE = /^\/\*!|copyright|©|licen[cs]e|spdx-|@generated|\b(auto-?|code )generated\b|\bdo not edit\b/i;
/** A comment by which a tool is told something about the whole file. */
const FILE_DIRECTIVE =
  /^\/\/\/|@(ts-(no)?check|\w+-environment|jsx\w*|file\w*|module|packageDocumentation|flow|(no)?(format|prettier)|preserve)\b|-disable(?!-)|ignore[- ](all|file)\b|^\/\* *(eslint(-env)?|globals?) /;
/** One that is about the next line, and must stay above it. */
const LINE_DIRECTIVE = /@ts-(expect-error|ignore)|-next-line|-ignore(?![-\w])|ignore next/;
const PROJECT_SPECIFIER = /^([.$~#]|@\/|src\/)/;

/**
 * The script that an offset of a file takes its imports from, parsed with the file's offsets.
 * @param isOwn Takes the very script that holds the offset.
 */
export function scriptAt(
  ts: Compiler,
  file: string,
  text: string,
  offset: number,
  isOwn = false,
): ts.SourceFile | undefined {
  if (!isComponent(file)) return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const blocks = scriptsIn(file, text).filter(({ isTypeScript }) => isTypeScript);
  const holder = blocks.find(({ start, end }) => start <= offset && offset < end);
  // A component's scripts share their imports, so one of them takes the import for all.
  const choices =
    holder && (isOwn || !holder.isSeenByMarkup) ? [holder] : blocks.filter(({ isSeenByMarkup }) => isSeenByMarkup);
  const scripts = choices.map(({ start, end }) =>
    ts.createSourceFile(
      "script.tsx",
      text.slice(0, start).replace(/[^\r\n]/g, " ") + text.slice(start, end),
      ts.ScriptTarget.Latest,
      true,
    ),
  );
  return (
    scripts.find((script) => importedMarkNames(ts, script).length > 0) ??
    scripts.findLast(({ statements }) => statements.length > 0)
  );
}

export interface Import {
  specifier: string;
  /** Such as `User`, `User as User2` or `* as v`. */
  name: string;
  isType: boolean;
}

export interface Style {
  quote: string;
  semicolon: string;
}

export function styleOf(ts: Compiler, script: ts.SourceFile): Style {
  const first = script.statements.find(ts.isImportDeclaration);
  const quote = /["']/.exec((first?.moduleSpecifier ?? script).getText())?.[0] ?? '"';
  return { quote, semicolon: (first ? first.getText().endsWith(";") : /;\s*$/m.test(script.text)) ? ";" : "" };
}

export function importLines(imports: Import[], { quote, semicolon }: Style): { specifier: string; line: string }[] {
  const groups = groupBy(
    imports.toSorted((a, b) => compareText(a.name, b.name)),
    ({ specifier }) => specifier,
  );
  const isOwn = (specifier: string): number => Number(PROJECT_SPECIFIER.test(specifier));
  return [...groups]
    .sort(([a], [b]) => isOwn(a) - isOwn(b) || compareText(a, b))
    .map(([specifier, group]) => {
      const areTypes = group.every(({ isType }) => isType);
      const names = group.map(({ name, isType }) => (isType && !areTypes ? `type ${name}` : name)).join(", ");
      const clause = names.startsWith("*") ? names : `${areTypes ? "type " : ""}{ ${names} }`;
      return { specifier, line: `import ${clause} from ${quote}${specifier}${quote}${semicolon}` };
    });
}

/** A name joins an import of its module that can take it. Otherwise it gets a line where the alphabet has it. */
export function importPatches(ts: Compiler, script: ts.SourceFile, text: string, wanted: Import[]): Patch[] {
  const imports = script.statements.filter(ts.isImportDeclaration).filter(({ importClause }) => importClause);
  const specifierOf = ({ moduleSpecifier }: ts.ImportDeclaration): string => (moduleSpecifier as ts.StringLiteral).text;
  const joined = wanted.map(({ specifier, name, isType }): Patch | undefined => {
    const clause = imports.find(
      (each) => specifierOf(each) === specifier && (isType || !each.importClause!.isTypeOnly),
    )?.importClause;
    const last = name.startsWith("*")
      ? undefined
      : (clause?.namedBindings as Partial<ts.NamedImports> | undefined)?.elements?.at(-1);
    return last && [last.end, last.end, `, ${isType && !clause!.isTypeOnly ? "type " : ""}${name}`];
  });
  const lines = importLines(
    wanted.filter((_, index) => !joined[index]),
    styleOf(ts, script),
  );
  const isDirective = (node: ts.Node): boolean => ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const aboveOf = ({ specifier }: { specifier: string }): ts.ImportDeclaration | undefined =>
    PROJECT_SPECIFIER.test(specifier)
      ? imports.at(-1)
      : imports.findLast((each) => !PROJECT_SPECIFIER.test(specifierOf(each)) && specifierOf(each) < specifier);
  const added = [...groupBy(lines, aboveOf)].flatMap(([above, group]): Patch[] => {
    const neighbour = above ?? script.statements.find((statement) => !isDirective(statement));
    if (!neighbour) return [];
    const lineEnd = lineEndOf(text);
    const newLine = lineEnd + indentAt(text, neighbour.getStart());
    const block = group.map(({ line }) => line).join(newLine);
    if (above) {
      const end = ts.getTrailingCommentRanges(text, endOf(above))?.at(-1)?.end ?? endOf(above);
      return [[end, end, newLine + block]];
    }
    const start = startWithComments(ts, neighbour);
    return [[start, start, block + (ts.isImportDeclaration(neighbour) ? "" : lineEnd) + newLine]];
  });
  return [...joined.filter((patch) => patch !== undefined), ...added];
}

/** In code without semicolons, the `;` that opens a later line is a part of the import to the parser, and not to its author. */
function endOf(declaration: ts.ImportDeclaration): number {
  const last = declaration.getChildren().at(-1)!;
  return last.getText() === ";" && last.getFullText().includes("\n") ? last.pos : declaration.end;
}

/** Where a statement starts, with the comments that are about it and not about the file. */
export function startWithComments(ts: Compiler, statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  // The `;` that opens the statement's line belongs to the statement before it.
  const first = statement.getStart() - Number(/\n[ \t]*;$/.test(text.slice(0, statement.getStart())));
  const isAtTop = ts.isImportDeclaration(statement) && text.slice(0, statement.pos).trim() === "";
  let start: number | undefined;
  let isInNotice = false;
  const comments = ts.getLeadingCommentRanges(text, statement.pos) ?? [];
  comments.forEach(({ pos, end }, index) => {
    const comment = text.slice(pos, end);
    const isApart = /\n\s*\n/.test(text.slice(end, comments[index + 1]?.pos ?? first));
    const isAboutFile = isInNotice || isAtTop || NOTICE.test(comment) || FILE_DIRECTIVE.test(comment);
    start = isApart || (isAboutFile && !LINE_DIRECTIVE.test(comment)) ? undefined : (start ?? pos);
    const goesOn = !isApart && comment.startsWith("//") && text.startsWith("//", comments[index + 1]?.pos ?? first);
    isInNotice = goesOn && (isInNotice || NOTICE.test(comment));
  });
  return start ?? first;
}

/** Takes some names out of a script's imports, and with the last of a declaration's names the declaration. */
export function importRemovals(ts: Compiler, script: ts.SourceFile, names: string[]): Patch[] {
  return script.statements.filter(ts.isImportDeclaration).flatMap((declaration): Patch[] => {
    const { name: fallback, namedBindings } = declaration.importClause ?? {};
    const elements = namedBindings && ts.isNamedImports(namedBindings) ? [...namedBindings.elements] : [];
    const isGone = ({ name }: ts.ImportSpecifier): boolean => names.includes(name.text);
    const firstKept = elements.findIndex((each) => !isGone(each));
    if (!elements.some(isGone)) return [];
    if (firstKept < 0) return [fallback ? [fallback.end, namedBindings!.end] : wholeRemoval(ts, declaration)];
    return elements.flatMap((each, index): Patch[] => {
      if (!isGone(each)) return [];
      return [
        index < firstKept ? [each.getStart(), elements[index + 1]!.getStart()] : [elements[index - 1]!.end, each.end],
      ];
    });
  });
}

/** With its line break. At the top of a file, the blank line that set it apart from the code goes too. */
function wholeRemoval(ts: Compiler, declaration: ts.ImportDeclaration): Patch {
  const { text, statements } = declaration.getSourceFile();
  const [start, end] = [declaration.getStart(), endOf(declaration)];
  const above = statements[statements.indexOf(declaration) - 1];
  const lineEnd = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0].length;
  if (!above || !ts.isImportDeclaration(above)) return [start, text.length - text.slice(end).trimStart().length];
  return lineEnd ? [start - indentAt(text, start).length, end + lineEnd] : [text.slice(0, start).trimEnd().length, end];
}
