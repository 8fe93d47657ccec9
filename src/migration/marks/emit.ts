import type { ts } from "ts-morph";
import type { Compiler } from "../../program/compiler.js";

/**
 * The JavaScript of a source, in a form that is equal for two sources exactly when they differ in nothing but layout,
 * comments and parentheses that change no meaning. Decorator metadata is part of it.
 */
export function emitOf(ts: Compiler, fileName: string, text: string, options: ts.CompilerOptions): string {
  const compilerOptions = {
    ...options,
    removeComments: true,
    sourceMap: false,
    inlineSourceMap: false,
    emitDeclarationOnly: false,
  };
  const { outputText } = ts.transpileModule(text, { fileName, compilerOptions });
  const parts: (string | number)[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isParenthesizedExpression(node)) return visit(node.expression);
    const { text = "", operator = "" } = (ts.isSourceFile(node) ? {} : node) as { text?: string; operator?: number };
    parts.push(node.kind, node.flags & ts.NodeFlags.OptionalChain, text, operator);
    node.forEachChild(visit);
    parts.push("end");
  };
  visit(ts.createSourceFile("emitted.jsx", outputText, ts.ScriptTarget.Latest));
  return JSON.stringify(parts);
}
