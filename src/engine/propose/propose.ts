import type { Context } from "../../../transforms/contract.js";
import { analyse } from "../analyse/analyse.js";
import { analyseEnums } from "../analyse/enums.js";
import { declarationStatements, referencesOf } from "../analyse/references.js";
import type { Key, Proposal, Scope, Statement } from "../model/stage-results.js";
import type { Workspace } from "../program/workspace.js";
import { Symbols } from "../symbols/symbols.js";
import { proposeFile } from "./propose-file.js";

export interface ProposeTask {
  /** A hash of all that the proposal depends on. */
  key: string;
  scope: Scope;
  extendedElsewhere: Key[];
  /** The enums from which the project's own take a value. */
  valueSources: Key[];
  hasNoInfer: boolean;
}

export interface Proposed {
  proposal: Proposal;
  statements: Statement[];
}

/** Analyses the original files of one unit, and runs the transforms on it. */
export function propose(task: ProposeTask, workspace: Workspace): Proposed {
  const { scope, extendedElsewhere, hasNoInfer } = task;
  const symbols = new Symbols(workspace, scope);
  const { kind, settings } = workspace.graph.packageOf(scope.unit);
  const files = workspace.graph.partOf(scope.unit).files.map((name) => {
    const tree = workspace.sources.original(workspace.pathOf(scope.unit, name));
    return { name, tree, statements: declarationStatements(tree) };
  });
  const { analysis, facts, obligationsOf } = analyse(
    files.flatMap((file) => file.statements),
    symbols,
    extendedElsewhere,
  );
  const enums = analyseEnums({ files, kind, valueSources: task.valueSources }, symbols, analysis, workspace);

  const proposals: Proposal["files"] = {};
  const matchedKeeps = new Set<string>();
  if (settings) {
    const context: Context = {
      analysis,
      enums: enums.analysis,
      profile: settings.profile,
      isStandardLibrary: kind === "standard-library",
      hasNoInfer,
    };
    for (const { name, tree } of files) {
      const proposal = proposeFile(tree, context, settings, symbols, matchedKeeps);
      if (proposal.edits.length + proposal.kept.length > 0) proposals[name] = proposal;
    }
  }
  const statements = files.flatMap((file) =>
    file.statements.map((statement) => ({
      file: file.name,
      start: statement.getStart(file.tree),
      ...referencesOf(statement, symbols),
      obligations: obligationsOf(statement),
    })),
  );
  // Only a type whose methods change is worth analysing again if another package turns out to extend it.
  const converted = new Set(
    Object.values(proposals).flatMap(({ edits }) =>
      edits.flatMap(({ effect, key }) => (effect === "strict-parameters" ? key : [])),
    ),
  );
  const sealed = [...new Set(facts.sealed)].filter((key) => converted.has(key));
  return {
    proposal: { facts: { ...facts, sealed }, enums: enums.facts, files: proposals, matchedKeeps: [...matchedKeeps] },
    statements: statements.filter(({ keys, references }) => keys.length + references.length > 0),
  };
}
