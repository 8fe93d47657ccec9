import type { ts } from "ts-morph";
import { GENERATED_LIBRARY } from "../base/tool.js";
import type { Compiler } from "../program/compiler.js";
import { identifiersIn, symbolOf, type Reader } from "../program/names.js";

export type Author = "project" | "package" | "standard-library";

/** A project against its original declarations, so that a rewrite changes no answer. Any compiler may stand behind it. */
export interface Lens extends Reader {
  program: ts.Program;
  /** Who wrote a declaration. */
  authorOf: (declaration: ts.Node) => Author;
}

export function lensOf(ts: Compiler, program: ts.Program): Lens {
  return { ts, program, checker: program.getTypeChecker(), authorOf: authorsIn(ts, program) };
}

export function authorsIn(ts: Compiler, program: ts.Program): Lens["authorOf"] {
  return (declaration) => {
    const file = ts.findAncestor(declaration, ts.isSourceFile);
    // The compiler makes up a signature for each JSX tag such as <div>.
    if (!file) return "package";
    // The file may be the original of one that the program has rewritten.
    const loaded = program.getSourceFile(file.fileName) ?? file;
    if (program.isSourceFileDefaultLibrary(loaded) || file.fileName.endsWith(GENERATED_LIBRARY))
      return "standard-library";
    // A workspace package is reached through node_modules, but its sources are the user's.
    const isInstalled = program.isSourceFileFromExternalLibrary(loaded) && file.isDeclarationFile;
    return isInstalled ? "package" : "project";
  };
}

export function isInstalled({ authorOf }: Lens, declaration: ts.Node | undefined): declaration is ts.Declaration {
  return !!declaration && authorOf(declaration) !== "project";
}

/** Whether it is declared by ECMAScript, which only computes. The DOM and the packages are what reach outside. */
export function isOfLanguage({ ts }: Reader, declaration: ts.Node | undefined): boolean {
  // A package may add an overload to the methods of arrays.
  if (/^(Readonly)?Array$/.test(ts.findAncestor(declaration, ts.isInterfaceDeclaration)?.name.text ?? "")) return true;
  const file = declaration && ts.findAncestor(declaration, ts.isSourceFile);
  return /\/lib\.(es|decorators)[^/]*\.d\.ts$|\/@typescript\/lib-es/.test(file?.fileName ?? "");
}

/** Where the project's sources call a function or pass it on, under the name that it is declared with. */
export function referencesTo({ ts, checker, program }: Lens, owner: ts.SignatureDeclaration): ts.Expression[] {
  const { name } = ts.isVariableDeclaration(owner.parent) ? owner.parent : owner;
  if (!name || !ts.isIdentifier(name)) return [];
  const symbol = checker.getSymbolAtLocation(name);
  const isUse = (use: ts.Identifier): boolean =>
    use !== name && !ts.findAncestor(use, (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node));
  return program
    .getSourceFiles()
    .filter((tree) => !tree.isDeclarationFile && tree.text.includes(name.text))
    .flatMap((tree) => identifiersIn(ts, tree, name.text))
    .filter((use) => isUse(use) && symbolOf(ts, checker, use) === symbol)
    .map((use) => (ts.isPropertyAccessExpression(use.parent) && use.parent.name === use ? use.parent : use));
}
