// In code without semicolons, a line that starts with `(` calls the line above. So it is written `;(value as Unchecked).a`.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import type { Compiler } from "../../program/compiler.js";
import { writtenSpanOf } from "../../program/frameworks/translation.js";

/** Whether a `(` before a node would call the statement above. */
export function needsSemicolon(ts: Compiler, node: ts.Node): boolean {
  const previous = statementBefore(ts, node);
  // A framework writes each expression of the markup as a statement.
  const above = previous && writtenSpanOf(previous) && previous.getText();
  return !!above && !above.endsWith(";") && takesNextLine(ts, node, above, "(0)");
}

/** The `;` that opens a node's line, unless it is needed even before a name, as the body of `while (busy())` is. */
export function semicolonBefore(ts: Compiler, node: ts.Node): number | undefined {
  const previous = statementBefore(ts, node);
  const { text } = node.getSourceFile();
  if (!previous || text.slice(text.lastIndexOf("\n", previous.end - 1) + 1, previous.end).trim() !== ";")
    return undefined;
  const isOnSameLine = !text.slice(previous.end, node.getStart()).includes("\n");
  return isOnSameLine && !takesNextLine(ts, node, previous.getText().slice(0, -1), "name")
    ? previous.end - 1
    : undefined;
}

/** The removals of the semicolons that stand before a name once these marks are gone. Before `(` or `[`, one must stay. */
export function needlessSemicolons(text: string, marks: { patches: Patch[]; semicolon?: number }[]): Patch[] {
  const deletedUpTo = new Map(
    marks.flatMap(({ patches }) => patches.flatMap(([from, to, ...pieces]) => (pieces.length ? [] : [[from, to]]))),
  );
  return [...new Set(marks.flatMap(({ semicolon }) => semicolon ?? []))].flatMap((semicolon): Patch[] => {
    let next = semicolon + 1;
    while (deletedUpTo.has(next)) next = deletedUpTo.get(next)!;
    return /[\p{ID_Start}_$]/u.test(text.charAt(next)) ? [[semicolon, semicolon + 1]] : [];
  });
}

/** For a node that opens a statement. */
function statementBefore(ts: Compiler, node: ts.Node): ts.Node | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (statement?.getStart() !== node.getStart()) return undefined;
  const { statements = [] } = statement.parent as { statements?: readonly ts.Node[] };
  return statements[statements.indexOf(statement) - 1];
}

function takesNextLine(ts: Compiler, node: ts.Node, above: string, line: string): boolean {
  const joined = ts.createSourceFile(node.getSourceFile().fileName, `${above}\n${line}`, ts.ScriptTarget.Latest);
  return joined.statements.at(-1)!.getStart(joined) < above.length;
}
