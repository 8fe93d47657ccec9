import type { Context } from "../../../transforms/contract.js";
import { analyse } from "../analyse/analyse.js";
import { analyseEnums } from "../analyse/enums.js";
import { declarationStatements, referencesOf } from "../analyse/references.js";
import { findRepeats } from "../analyse/repeats.js";
import { complexPartsOf, isWhollyComplex, typeRangesIn } from "../analyse/too-complex.js";
import type { Key, Proposal, Scope, Statement } from "../model/stage-results.js";
import type { Workspace } from "../program/workspace.js";
import { declaredBy, Symbols } from "../symbols/symbols.js";
import { decisionOf, withNewStarts } from "./plugins/edits.js";
import type { LoadedPlugin } from "./plugins/load.js";
import { runPlugins } from "./plugins/run.js";
import { proposeFile } from "./propose-file.js";

export interface ProposeTask {
  /** A hash of all that the proposal depends on. */
  key: string;
  scope: Scope;
  extendedElsewhere: Key[];
  /** The enums from which the project's own take a value. */
  valueSources: Key[];
  /** The enums that decorators in other packages take as arguments. */
  decoratorArguments: Key[];
  hasNoInfer: boolean;
  allowsImplicitAny: boolean;
  /** Whether a package in the scope has a plug-in, whose edits can break even a statement that names no type. */
  seesPlugins: boolean;
}

export interface Proposed {
  proposal: Proposal;
  statements: Statement[];
}

/** Analyses the original files of one unit, and runs the transforms on it. */
export function propose(task: ProposeTask, workspace: Workspace, plugins: LoadedPlugin[]): Proposed {
  const { scope, extendedElsewhere, hasNoInfer, allowsImplicitAny } = task;
  const symbols = new Symbols(workspace, scope);
  const { kind, name, version, settings } = workspace.graph.packageOf(scope.unit);
  const files = workspace.graph.partOf(scope.unit).files.map((name) => {
    const tree = workspace.sources.original(workspace.pathOf(scope.unit, name));
    return { name, tree, statements: declarationStatements(tree) };
  });
  const { analysis, facts, obligationsOf } = analyse(
    files.flatMap((file) => file.statements),
    symbols,
    extendedElsewhere,
  );
  const enums = analyseEnums({ ...task, files, kind }, symbols, analysis, workspace);

  const proposals: Proposal["files"] = {};
  const matchedKeeps = new Set<string>();
  if (settings) {
    const context: Context = {
      analysis,
      enums: enums.analysis,
      profile: settings.profile,
      transforms: settings.transforms,
      close: settings.close ?? [],
      isStandardLibrary: kind === "standard-library",
      hasNoInfer,
      allowsImplicitAny,
    };
    const pluginContext = { package: { name, version }, profile: settings.profile };
    for (const file of files) {
      const replacements = plugins.length > 0 ? runPlugins(plugins, file, pluginContext) : [];
      const pluginDecisions = replacements.map((replacement) => decisionOf(replacement, file.tree));
      const proposal = proposeFile(file, pluginDecisions, context, settings, symbols, matchedKeeps);
      if (proposal.edits.length + proposal.kept.length > 0) proposals[file.name] = proposal;
    }
  }
  const statements = files.flatMap((file) => {
    const edits = proposals[file.name]?.edits ?? [];
    const repeatsIn = findRepeats(file.tree, edits);
    const described = file.statements.map((statement): Statement => {
      const place = { file: file.name, start: statement.getStart(file.tree) };
      const elided = complexPartsOf(statement).flatMap(typeRangesIn);
      if (isWhollyComplex(statement)) {
        const keys = declaredBy(statement).map(symbols.keyOf);
        return { ...place, keys, references: [], bases: [], obligations: { withBases: 0, others: 0 }, elided };
      }
      const repeats = elided.length > 0 ? [] : repeatsIn(statement);
      return {
        ...place,
        ...referencesOf(statement, symbols),
        obligations: obligationsOf(statement),
        ...(repeats.length > 0 && { repeats }),
        ...(elided.length > 0 && { elided }),
      };
    });
    return task.seesPlugins
      ? withNewStarts(described, file.name, file.tree.text, edits)
      : described.filter(({ keys, references }) => keys.length + references.length > 0);
  });
  // Only a type whose methods change is worth analysing again if another package turns out to extend it.
  const converted = new Set(
    Object.values(proposals).flatMap(({ edits }) =>
      edits.flatMap(({ effect, key }) => (effect === "strict-parameters" ? key : [])),
    ),
  );
  const sealed = [...new Set(facts.sealed)].filter((key) => converted.has(key));
  return {
    proposal: { facts: { ...facts, sealed }, enums: enums.facts, files: proposals, matchedKeeps: [...matchedKeeps] },
    statements,
  };
}
