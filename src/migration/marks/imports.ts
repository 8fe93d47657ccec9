// Adds and removes the import that marks need, in the style of the file.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import type { Compiler } from "../../program/compiler.js";
import { isComponent, scriptsIn } from "../../program/frameworks/scripts.js";
import { importOfMark, MARK_MODULE, MARK_NAME } from "../../program/marks.js";
import { lineEndOf } from "../../store/file-edits.js";

/** A licence, or a notice about the whole file. The `//` lines that touch it are part of it. */
const NOTICE = /^\/\*!|copyright|©|licen[cs]e|spdx-|@generated|\b(auto-?|code )generated\b|\bdo not edit\b/i;
/** A comment by which a tool is told something about the whole file. */
const FILE_DIRECTIVE =
  /^\/\/\/|@(ts-(no)?check|\w+-environment|jsx\w*|file\w*|module|packageDocumentation|flow|(no)?(format|prettier)|preserve)\b|-disable(?!-)|ignore[- ](all|file)\b|^\/\* *(eslint(-env)?|globals?) /;
/** One that is about the next line, and must stay above it. */
const LINE_DIRECTIVE = /@ts-(expect-error|ignore)|-next-line|-ignore(?![-\w])|ignore next/;
const PROJECT_SPECIFIER = /^([.$~#]|@\/|src\/)/;

/** The script that an offset of a file takes its imports from, parsed with the file's offsets. */
export function scriptAt(ts: Compiler, file: string, text: string, offset: number): ts.SourceFile | undefined {
  if (!isComponent(file)) return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const blocks = scriptsIn(file, text).filter(({ isTypeScript }) => isTypeScript);
  const holder = blocks.find(({ start, end }) => start <= offset && offset < end);
  // A component's scripts share their imports, so one of them takes the import for all.
  const choices = holder?.isSeenByMarkup === false ? [holder] : blocks.filter(({ isSeenByMarkup }) => isSeenByMarkup);
  const scripts = choices.map(({ start, end }) =>
    ts.createSourceFile(
      "script.tsx",
      text.slice(0, start).replace(/[^\r\n]/g, " ") + text.slice(start, end),
      ts.ScriptTarget.Latest,
      true,
    ),
  );
  return (
    scripts.find((script) => importOfMark(ts, script)) ?? scripts.findLast(({ statements }) => statements.length > 0)
  );
}

/** Among the imports of packages, where their alphabet has it. Otherwise before the first statement. */
export function importPatch(ts: Compiler, script: ts.SourceFile, text: string): Patch | undefined {
  const imports = script.statements.filter(ts.isImportDeclaration);
  const specifierOf = ({ moduleSpecifier }: ts.ImportDeclaration): string => (moduleSpecifier as ts.StringLiteral).text;
  const above = imports.findLast((each) => {
    const specifier = specifierOf(each);
    return each.importClause && !PROJECT_SPECIFIER.test(specifier) && specifier < MARK_MODULE;
  });
  const isDirective = (node: ts.Node): boolean => ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const neighbour = above ?? script.statements.find((statement) => !isDirective(statement));
  if (!neighbour) return undefined;

  const quote = /["']/.exec((imports[0]?.moduleSpecifier ?? script).getText())?.[0] ?? '"';
  const hasSemicolons = imports[0] ? imports[0].getText().endsWith(";") : /;\s*$/m.test(script.text);
  const line = `import type { ${MARK_NAME} } from ${quote}${MARK_MODULE}${quote}${hasSemicolons ? ";" : ""}`;
  const lineEnd = lineEndOf(text);
  const newLine = lineEnd + /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", neighbour.getStart()) + 1))![0];
  if (above) {
    const end = ts.getTrailingCommentRanges(text, endOf(above))?.at(-1)?.end ?? endOf(above);
    return [end, end, newLine + line];
  }
  const start = startWithComments(ts, neighbour);
  return [start, start, line + (ts.isImportDeclaration(neighbour) ? "" : lineEnd) + newLine];
}

/** In code without semicolons, the `;` that opens a later line is a part of the import to the parser, and not to its author. */
function endOf(declaration: ts.ImportDeclaration): number {
  const last = declaration.getChildren().at(-1)!;
  return last.getText() === ";" && last.getFullText().includes("\n") ? last.pos : declaration.end;
}

/** Where a statement starts, with the comments that are about it and not about the file. */
function startWithComments(ts: Compiler, statement: ts.Node): number {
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

/** Undoes `importPatch`. From an import of several names it takes only the one. */
export function importRemoval(ts: Compiler, script: ts.SourceFile): Patch | undefined {
  const specifier = importOfMark(ts, script);
  if (!specifier) return undefined;
  const { elements } = specifier.parent;
  const index = elements.indexOf(specifier);
  if (index > 0) return [elements[index - 1]!.end, specifier.end];
  if (elements.length > 1) return [specifier.getStart(), elements[1]!.getStart()];

  const declaration = specifier.parent.parent.parent as ts.ImportDeclaration;
  const above = script.statements[script.statements.indexOf(declaration) - 1];
  const [start, { text }] = [declaration.getStart(), script];
  const end = endOf(declaration);
  if (above && ts.isImportDeclaration(above)) return [text.slice(0, start).trimEnd().length, end];
  return [start, text.length - text.slice(end).trimStart().length];
}
