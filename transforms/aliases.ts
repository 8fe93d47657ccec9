import type { ts } from "ts-morph";
import type { Analysis } from "./contract.js";
import { isTypeAliasDeclaration } from "./nodes.js";
import { alternativesOf, isTypeReference } from "./syntax.js";

/** How many aliases to look through. A longer chain is rare, and a circular one never ends. */
export const ALIAS_DEPTH = 8;

/** The alternatives of a union, with aliases opened. */
export function resolvedAlternatives(
  type: ts.TypeNode,
  analysis: Pick<Analysis, "declarationsOf">,
  depth = ALIAS_DEPTH,
): ts.TypeNode[] {
  return alternativesOf(type).flatMap((choice) => {
    const alias = isTypeReference(choice) ? analysis.declarationsOf(choice).find(isTypeAliasDeclaration) : undefined;
    return alias && depth > 0 ? resolvedAlternatives(alias.type, analysis, depth - 1) : choice;
  });
}
