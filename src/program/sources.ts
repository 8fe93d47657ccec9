import { ts } from "ts-morph";
import { UserError } from "../base/errors.js";
import { translationOf, writtenSpanOf } from "./frameworks/translation.js";
import { isJavaScript } from "./syntax.js";
import { describeDiagnostic, type ShowPath } from "./tsconfig.js";

/** Whether the user wrote a file, and `tsc` would type-check it. */
export function isOwnSource(program: ts.Program, file: ts.SourceFile): boolean {
  const isWrittenHere = !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file);
  return isWrittenHere && isTypeChecked(file, program.getCompilerOptions());
}

/** The file that the user wrote. One component can have several trees, under other names. */
export function writtenFileOf(tree: ts.SourceFile): string {
  return translationOf(tree)?.sources[0] ?? tree.fileName;
}

export function assertParses(program: ts.Program, file: ts.SourceFile, show: ShowPath): void {
  const [error] = program.getSyntacticDiagnostics(file);
  if (!error) return;
  throw new UserError(describeDiagnostic(error, file.fileName, show), "Correct the syntax error and run check again.");
}

/** Specifiers that lead to no types, so that the rules see nothing of what they import. */
export function unresolvedImports(checker: ts.TypeChecker, file: ts.SourceFile): string[] {
  return file.statements
    .filter(ts.isImportDeclaration)
    .filter(
      ({ importClause, moduleSpecifier }) =>
        importClause && writtenSpanOf(moduleSpecifier) && !checker.getSymbolAtLocation(moduleSpecifier),
    )
    .map(({ moduleSpecifier }) => moduleSpecifier.getText().slice(1, -1));
}

function isTypeChecked(file: ts.SourceFile, options: ts.CompilerOptions): boolean {
  if (file.fileName.endsWith(".json")) return false;
  const directive = (ts.getLeadingCommentRanges(file.text, 0) ?? [])
    .map(({ pos, end }) => /^\/\/\/?\s*@ts-(nocheck|check)\b/.exec(file.text.slice(pos, end))?.[1])
    .findLast(Boolean);
  if (directive) return directive === "check";
  return !isJavaScript(file) || options.checkJs === true;
}

/**
 * A program's tree, for another program's host. For the second copy of a package that is installed twice, a program has
 * only a stand-in for the first copy's tree, which no host may give out.
 */
export function sharedTreeOf(program: ts.Program, file: string): ts.SourceFile | undefined {
  const tree: (ts.SourceFile & { redirectInfo?: { unredirected: ts.SourceFile } }) | undefined =
    program.getSourceFile(file);
  return tree?.redirectInfo?.unredirected ?? tree;
}
