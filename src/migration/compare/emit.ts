// What a source does when it runs, in a form that can be compared.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { splice } from "../../base/text/splice.js";
import type { Compiler } from "../../program/compiler.js";
import { isTemplateCode } from "../../program/frameworks/angular.js";
import { childrenOf, findAll } from "../../program/syntax.js";
import type { Comparison } from "./comparison.js";

/** By `ScriptKind`. */
const EXTENSIONS = ["", ".js", ".jsx", ".ts", ".tsx"];

/**
 * Whether a file gives the same JavaScript, decorator metadata included, in two states of the project. Layout, comments
 * and parentheses that change no meaning do not count. For a component or a template, its translation is compared.
 * @param mayMoveImports Lets a formatter sort and join the imports of names, after an edit that has added some.
 */
export function emitsAlike(one: Comparison, other: Comparison, file: string, mayMoveImports = false): boolean {
  const { programs, tsconfigs } = one.setting;
  const { ts } = programs;
  const tsconfig = tsconfigs.find((each) => programs.filesOf(each).has(file)) ?? tsconfigs.at(-1)!;
  const trees = programs.filesOf(tsconfig).get(file) ?? [file];
  const emitIn = (project: Comparison, tree: string): string => {
    const translation = programs.projectOf(tsconfig).translationOf(tree, { read: (name) => project.textOf(name) });
    // A component's script is a module with or without an import.
    const code = translation ? `${translation.code}\nexport {};` : project.textOf(file);
    const name = translation ? `translated${EXTENSIONS[translation.kind]}` : file;
    const hasTemplates = !translation && trees.some(isTemplateCode);
    const emitted = transpiled(
      ts,
      name,
      hasTemplates ? withoutTemplates(ts, code) : code,
      mayMoveImports ? { ...tsconfig.options, module: ts.ModuleKind.ESNext } : tsconfig.options,
    );
    return outlineOf(ts, emitted, !!translation, mayMoveImports);
  };
  return trees.every((tree) => emitIn(one, tree) === emitIn(other, tree));
}

/** `$any(…)` changes the text of an inline template of Angular's, and not its meaning. Its translation is compared instead. */
function withoutTemplates(ts: Compiler, code: string): string {
  const tree = ts.createSourceFile("component.ts", code, ts.ScriptTarget.Latest, true);
  const templates = findAll(tree, ts.isPropertyAssignment).filter(
    ({ name, initializer, parent }) =>
      name.getText() === "template" && ts.isStringLiteralLike(initializer) && ts.isDecorator(parent.parent.parent),
  );
  const patches = templates.map(({ initializer }): Patch => [initializer.getStart(), initializer.end, '""']);
  return splice(code, patches).text;
}

function transpiled(ts: Compiler, fileName: string, text: string, options: ts.CompilerOptions): ts.SourceFile {
  const compilerOptions = {
    ...options,
    // An older target spells `(a?.b)?.c` and `a?.b?.c` differently.
    target: ts.ScriptTarget.ESNext,
    jsx: ts.JsxEmit.Preserve,
    removeComments: true,
    sourceMap: false,
    inlineSourceMap: false,
    emitDeclarationOnly: false,
  };
  const { outputText } = ts.transpileModule(text, { fileName, compilerOptions });
  return ts.createSourceFile("emitted.jsx", outputText, ts.ScriptTarget.Latest, true);
}

/** The nodes in order, each with the number of its children, which together give the tree. */
function outlineOf(ts: Compiler, tree: ts.SourceFile, isMarkup: boolean, skipsImports: boolean): string {
  // A formatter that writes no semicolons still puts one before `(`, even at the start of a block.
  const isFiller = (node: ts.Node): boolean =>
    ts.isSemicolonClassElement(node) ||
    (ts.isEmptyStatement(node) && "statements" in node.parent) ||
    (skipsImports && ts.isImportDeclaration(node) && !!node.importClause);
  const partsOf = (node: ts.Node): ts.Node[] =>
    childrenOf(node).filter((child) => !isFiller(child) && jsxTextOf(ts, child) === undefined);
  const textOf = (node: ts.Node): string => {
    if (ts.isJsxElement(node) || ts.isJsxFragment(node)) {
      const text = node.children.map((child) => jsxTextOf(ts, child) ?? "\0").join("");
      // In a component's markup, unlike JSX, a line break is a space.
      return text.replace(/\s+/g, isMarkup ? "" : " ");
    }
    const { text = "" } = node as { text?: string };
    // Formatters lay out the HTML, CSS or GraphQL of a tagged template.
    const template = ts.isTemplateLiteralToken(node) && ts.findAncestor(node, ts.isTemplateLiteral);
    return template && ts.isTaggedTemplateExpression(template.parent) ? text.replace(/\s+/g, "") : text;
  };
  const isMeaningful = (node: ts.Node): node is ts.Node => node !== tree && !ts.isParenthesizedExpression(node);
  const parts = findAll(tree, isMeaningful, partsOf).map((node) => {
    const { operator = "" } = node as { operator?: number };
    const flags = node.flags & (ts.NodeFlags.OptionalChain | ts.NodeFlags.BlockScoped);
    return [node.kind, flags, textOf(node), operator, partsOf(node).length];
  });
  return JSON.stringify(parts);
}

/** The text that a child of a JSX element shows. A formatter moves it between lines, and writes a space as `{" "}`. */
function jsxTextOf(ts: Compiler, child: ts.Node): string | undefined {
  if (ts.isJsxText(child)) return child.text.replace(/^\s*\n\s*|\s*\n\s*$/g, "");
  const value = ts.isJsxExpression(child) && !ts.isJsxAttribute(child.parent) ? child.expression : undefined;
  return value && ts.isStringLiteral(value) && value.text.trim() === "" ? value.text : undefined;
}
