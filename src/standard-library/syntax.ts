import { createRequire } from "node:module";
import type * as Common from "@ts-morph/common";

type SourceFile = Common.ts.SourceFile;
type Statement = Common.ts.Statement;

// An `import` would scan the compiler's megabytes for exports.
export const { ts } = createRequire(import.meta.url)("@ts-morph/common") as typeof Common;

export function parse(path: string, text: string): SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(path, text, options, true);
}

/** What a file declares globally: at the top of a script, and in `global` blocks. */
export function globalStatementsOf(file: SourceFile): Statement[] {
  const inGlobalBlocks = (statement: Statement): Statement[] => {
    if (!ts.isModuleDeclaration(statement) || !statement.body || !ts.isModuleBlock(statement.body)) return [];
    const { statements } = statement.body;
    return statement.flags & ts.NodeFlags.GlobalAugmentation ? [...statements] : statements.flatMap(inGlobalBlocks);
  };
  return [...(ts.isExternalModule(file) ? [] : file.statements), ...file.statements.flatMap(inGlobalBlocks)];
}
