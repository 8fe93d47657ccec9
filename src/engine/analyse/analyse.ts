import type { ts } from "ts-morph";
import type { Analysis } from "../../../transforms/contract.js";
import { lazy } from "../../base/collections.js";
import type { Facts, Key, Obligations } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import { findAny } from "./any-aliases.js";
import { findEnumValues } from "./enum-values.js";
import { findExtendable } from "./extendable.js";
import { Hierarchy } from "./hierarchy.js";
import { findCollections } from "./immutable-collections.js";
import { findIntendedTypes } from "./intended-types.js";
import { findViewedMembers } from "./loose-views.js";
import { findShared } from "./merge-keys.js";
import { findObligations } from "./obligations.js";
import { findRedeclared } from "./redeclared.js";
import { findReplacedMethods } from "./replaced-methods.js";
import { findUsage } from "./usage.js";
import { findVariance } from "./variance.js";

interface UnitAnalysis {
  /** Answers the transforms' questions about this package's types. */
  analysis: Analysis;
  /** What other packages need to know, such as which of these interfaces a class can extend. */
  facts: Facts;
  /** Counts the type comparisons in a statement, so that verification can skip a statement with none. */
  obligationsOf: (statement: ts.Statement) => Obligations;
}

export function analyse(statements: ts.Statement[], symbols: Symbols, extendedElsewhere: Key[]): UnitAnalysis {
  const { facts, isExtendable } = findExtendable(statements, symbols, extendedElsewhere);
  const hierarchy = new Hierarchy(symbols);
  const redeclared = lazy(() => findRedeclared(statements, hierarchy));
  const variance = findVariance(symbols);
  const collections = findCollections(statements, symbols, hierarchy, variance.varianceOf);
  const usage = findUsage(statements, symbols, isExtendable, variance.varianceOf);
  const files = new Set(statements.map((statement) => statement.getSourceFile()));
  const anys = findAny(symbols, hierarchy);
  return {
    facts: {
      ...facts,
      shared: findShared(statements, symbols),
      viewed: findViewedMembers(statements, { ...anys, ...usage }),
    },
    obligationsOf: findObligations(symbols, hierarchy),
    analysis: {
      declarationsOf: symbols.declarationsOf,
      parametersOf: symbols.parametersOf,
      mergedDeclarations: symbols.mergedDeclarations,
      valueOf: findEnumValues(symbols),
      ...anys,
      ownersIn: (statement) => contentsOf(statement).owners,
      isOwn: (declaration) => files.has(declaration.getSourceFile()),
      ancestorsOf: hierarchy.ancestorsOf,
      isBuiltIn: symbols.isBuiltIn,
      overriddenBy: hierarchy.overriddenBy,
      isRedeclared: (method) => redeclared().has(method),
      isCollection: (owner) => collections.has(owner),
      isExtendable,
      isReplaced: findReplacedMethods(statements, symbols),
      ...variance,
      ...usage,
      typeThatNeeds: findIntendedTypes(statements, symbols, usage.usageOf),
    },
  };
}
