import type { ts } from "ts-morph";
import type { Compiler } from "../../program/compiler.js";
import { childrenOf, findAll } from "../../program/syntax.js";

/**
 * The JavaScript of a source, in a form that is equal for two sources exactly when they differ in nothing but layout,
 * comments and parentheses that change no meaning. Decorator metadata is part of it.
 */
export function emitOf(ts: Compiler, fileName: string, text: string, options: ts.CompilerOptions): string {
  const compilerOptions = {
    ...options,
    // An older target spells `(a?.b)?.c` and `a?.b?.c` differently.
    target: ts.ScriptTarget.ESNext,
    removeComments: true,
    sourceMap: false,
    inlineSourceMap: false,
    emitDeclarationOnly: false,
  };
  const { outputText } = ts.transpileModule(text, { fileName, compilerOptions });
  const tree = ts.createSourceFile("emitted.jsx", outputText, ts.ScriptTarget.Latest);
  const isMeaningful = (node: ts.Node): node is ts.Node => node !== tree && !ts.isParenthesizedExpression(node);
  // With the number of each node's children, the order of the nodes gives the tree.
  const parts = findAll(tree, isMeaningful).map((node) => {
    const { text = "", operator = "" } = node as { text?: string; operator?: number };
    return [node.kind, node.flags & ts.NodeFlags.OptionalChain, text, operator, childrenOf(node).length];
  });
  return JSON.stringify(parts);
}
