import type { ts } from "ts-morph";
import type { Analysis } from "../../transforms/contract.js";
import { findExtendable } from "./extendable.js";
import { findHierarchy } from "./hierarchy.js";
import type { Facts, Key } from "./model.js";
import { findShared } from "./shared.js";
import type { Symbols } from "./symbols.js";
import { findUsage } from "./usage.js";
import { findVariance } from "./variance.js";

/** What the transforms need to know about one unit's statements, and what other units need to know. */
export function analyse(
  statements: ts.Statement[],
  symbols: Symbols,
  extendedElsewhere: Key[],
): { analysis: Analysis; facts: Facts } {
  const { facts, isExtendable } = findExtendable(statements, symbols, extendedElsewhere);
  const variance = findVariance(symbols);
  return {
    facts: { ...facts, shared: findShared(statements, symbols) },
    analysis: {
      declarationsOf: symbols.declarationsOf,
      parametersOf: symbols.parametersOf,
      mergedDeclarations: symbols.mergedDeclarations,
      valueOf: (member) => symbols.checker.getConstantValue(member),
      isExtendable,
      ...variance,
      ...findHierarchy(statements, symbols, variance.varianceOf),
      ...findUsage(statements, symbols, isExtendable),
    },
  };
}
