// Adds and removes the import that marks need, in the style of the file.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import type { Compiler } from "../../program/compiler.js";
import { isComponent, scriptsIn } from "../../program/frameworks/scripts.js";
import { importOfMark, MARK_MODULE, MARK_NAME } from "../../program/marks.js";
import { lineEndOf } from "../../store/file-edits.js";

/** A comment that must stay at the top of its file, even when it touches the first statement. */
const FILE_COMMENT =
  /^\/\/\/|^\/\*!|@(ts-(no)?check|(jest|vitest)-environment|jsx\w*|license|file\w*)\b|(eslint-disable|biome-ignore-all)(?!-)/;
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
    const end = ts.getTrailingCommentRanges(text, above.end)?.at(-1)?.end ?? above.end;
    return [end, end, newLine + line];
  }
  const start = startWithComments(ts, neighbour);
  return [start, start, line + (ts.isImportDeclaration(neighbour) ? "" : lineEnd) + newLine];
}

/** Where a statement starts, with the comments that are about it. */
function startWithComments(ts: Compiler, statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  let start = statement.getStart();
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, statement.pos) ?? []).toReversed()) {
    if (FILE_COMMENT.test(text.slice(pos, end)) || /\n\s*\n/.test(text.slice(end, start))) break;
    start = pos;
  }
  return start;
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
  if (above && ts.isImportDeclaration(above)) return [text.slice(0, start).trimEnd().length, declaration.end];
  return [start, text.length - text.slice(declaration.end).trimStart().length];
}
