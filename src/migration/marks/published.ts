// A library's users do not have soundly-typed, so a mark's name must stay out of the declarations that it publishes.
import type { ts } from "ts-morph";
import { importedMarkNames, MARK_NAME } from "../../program/marks.js";
import { findAll } from "../../program/syntax.js";
import type { Comparison } from "../compare/comparison.js";

/** `Program.emit`, with the undocumented last parameter that emits declarations whatever the options say. */
type ForcedEmit = (
  file: ts.SourceFile,
  write: () => void,
  cancel: undefined,
  onlyDeclarations: true,
  transformers: ts.CustomTransformers,
  force: true,
) => void;

/** Where in a file the mentions are that its declarations would repeat. A place that the compiler does not give is -1. */
export function publishedMentionsIn(project: Comparison, file: string): number[] {
  const { programs, workspace } = project.setting;
  const { ts } = programs;
  const { tsconfig, trees = [] } = project.treesOf(file) ?? {};
  const tree = trees.find(({ fileName, text }) => fileName === file && text === project.textOf(file));
  if (!tsconfig || !tree || !workspace.isPublished(file)) return [];

  const offsets: number[] = [];
  const collect = (declarations: ts.SourceFile | ts.Bundle): ts.SourceFile | ts.Bundle => {
    const statements = ts.isSourceFile(declarations)
      ? declarations.statements.filter((each) => !ts.isImportDeclaration(each))
      : [];
    for (const name of statements.flatMap((statement) => findAll(statement, ts.isIdentifier)))
      if ([MARK_NAME, ...importedMarkNames(ts, tree)].includes(name.text)) offsets.push(ts.getOriginalNode(name).end);
    return declarations;
  };
  const program = project.before.programOf(tsconfig) as unknown as { emit: ForcedEmit };
  program.emit(tree, () => undefined, undefined, true, { afterDeclarations: [() => collect] }, true);
  return offsets;
}
