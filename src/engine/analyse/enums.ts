import type { ts } from "ts-morph";
import type { Analysis, EnumAnalysis } from "../../../transforms/contract.js";
import { isEnumDeclaration, isEnumMember, isTypeAliasDeclaration } from "../../../transforms/nodes.js";
import { alternativesOf, isTypeReference } from "../../../transforms/syntax.js";
import { flatMap } from "../../base/collections.js";
import type { InputPackage } from "../model/contract.js";
import type { EnumFacts, Key } from "../model/stage-results.js";
import type { Workspace } from "../program/workspace.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import { findDecoratorArguments } from "./decorator-arguments.js";
import { findDirections } from "./directions.js";
import { findEnumSources } from "./enum-sources.js";

interface Unit {
  kind: InputPackage["kind"];
  files: { tree: ts.SourceFile; statements: ts.Statement[] }[];
  valueSources: Key[];
  decoratorArguments: Key[];
}

/** Answers questions about enums, and records in the returned `facts` each enum that it was asked about. */
export function analyseEnums(
  { kind, files, valueSources, decoratorArguments }: Unit,
  symbols: Symbols,
  analysis: Analysis,
  workspace: Workspace,
): { analysis: EnumAnalysis; facts: EnumFacts } {
  const ownSources = kind === "project" ? files.map(({ tree }) => tree) : [];
  const statements = flatMap(files, (file) => file.statements);
  const taken = findDecoratorArguments(statements, symbols);
  const directionOf = findDirections(statements, symbols, analysis);
  const facts: EnumFacts = {
    byName: {},
    ...findEnumSources(ownSources, symbols),
    decoratorArguments: taken.enums,
  };

  const aliases = new Map<ts.Node, boolean>();
  const leadsToEnum = (declaration: ts.Declaration): boolean => {
    if (!isTypeAliasDeclaration(declaration)) return isEnumDeclaration(declaration) || isEnumMember(declaration);
    // Stores an empty answer first, so that an alias that refers to itself ends the recursion.
    if (!aliases.has(declaration))
      aliases.set(declaration, false).set(declaration, alternativesOf(declaration.type).some(namesEnum));
    return aliases.get(declaration)!;
  };
  const namesEnum = (type: ts.TypeNode): boolean =>
    isTypeReference(type) && symbols.declarationsOf(type).some(leadsToEnum);

  return {
    facts,
    analysis: {
      referencesIn: (statement) => {
        const named = symbols.namedIn(statement);
        return contentsOf(statement).references.filter((_, index) => named[index]!.some(leadsToEnum));
      },
      directionOf: (reference) => {
        const direction = directionOf(reference);
        return direction && taken.options.has(reference) ? "in" : direction;
      },
      settingsOf: (declaration) => workspace.sources.packageOf(declaration.getSourceFile().fileName)?.settings,
      reasonToStay: (declaration) => {
        const key = symbols.keyOf(declaration);
        if (facts.decoratorArguments.includes(key) || decoratorArguments.includes(key)) return "decorator-argument";
        if (valueSources.includes(key)) return "value-source";
        // Two files of a package may each declare an enum of this name.
        const names = flatMap(declaration.members, ({ name }) => ("text" in name ? [name.text] : undefined));
        facts.byName[key] = [...new Set([...(facts.byName[key] ?? []), ...names])];
        return undefined;
      },
    },
  };
}
