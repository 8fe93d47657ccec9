// Compilers emit inferred types in full, so one declaration can spell out thousands of generic types. Checking it can
// take minutes, and it holds next to nothing that users read unchecked. Such a part is neither edited nor checked.
import type { ts } from "ts-morph";
import type { Range } from "../../../transforms/contract.js";
import {
  findAncestor,
  forEachChild,
  isExpressionWithTypeArguments,
  isStatement,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isTypeNode,
} from "../../../transforms/nodes.js";
import { isObjectType } from "../../../transforms/syntax.js";
import { countWhile, flatMap, memoize, reachable } from "../../base/collections.js";
import { contentsOf } from "../symbols/contents.js";
import { hasKey, type Symbols } from "../symbols/symbols.js";

/** The references with type arguments that one part may hold. Hand-written declarations nearly all stay below this. */
const MOST_GENERIC_REFERENCES = 100;

/** The parts of a statement that are over the budget. Each member of a named type is a part, and any other statement is one. */
export function complexPartsOf(statement: ts.Node): ts.Node[] {
  const { references } = contentsOf(statement);
  if (references.length <= MOST_GENERIC_REFERENCES) return [];
  const generic = references.filter(({ typeArguments }) => typeArguments);
  const before = (offset: number): number => countWhile(generic, ({ pos }) => pos < offset);
  return partsOf(statement).filter(({ pos, end }) => before(end) - before(pos) > MOST_GENERIC_REFERENCES);
}

export function isWhollyComplex(statement: ts.Node): boolean {
  return complexPartsOf(statement)[0] === statement;
}

function partsOf(statement: ts.Node): readonly ts.Node[] {
  if (isObjectType(statement)) return [...(statement.heritageClauses ?? []), ...statement.members];
  const isLiteral = isTypeAliasDeclaration(statement) && isTypeLiteralNode(statement.type);
  return isLiteral ? statement.type.members : [statement];
}

/** Where the outermost types of a part stand. Verification reads each as `any`, so nothing that names the part is slow. */
export function typeRangesIn(part: ts.Node): Range[] {
  const ranges: Range[] = [];
  const visit = (node: ts.Node): void => {
    if (isTypeNode(node) && !isExpressionWithTypeArguments(node)) ranges.push([node.getStart(), node.end]);
    else forEachChild(node, visit);
  };
  visit(part);
  return ranges;
}

/**
 * Returns a function that tells whether a node is in a part that is over the budget, or in a type that inherits from
 * one. Verification could not tell whether an edited member still fits such a base.
 */
export function findTooComplex(symbols: Symbols): (node: ts.Node) => boolean {
  const partsIn = memoize(complexPartsOf);

  /** For `interface A extends Pick<B, "x"> {}` and for `type A = Pick<B, "x"> & { c: C }`: `Pick` and `B`. */
  const builtFrom = memoize((statement: ts.Node): ts.Node[] => {
    const { references, values } = contentsOf(statement);
    const isOutsideMembers = (node: ts.Node): boolean =>
      isObjectType(statement) ? node.end <= statement.members.pos : !findAncestor(node, isTypeLiteralNode);
    const declarations = [
      ...flatMap(references.filter(isOutsideMembers), symbols.declarationsOf),
      ...flatMap(values.filter(isOutsideMembers), symbols.declarationsAt),
    ];
    return declarations.filter(hasKey).map((declaration) => findAncestor(declaration, isStatement)!);
  });
  const hasComplexBase = memoize((statement: ts.Node): boolean => {
    if (!isObjectType(statement) || !statement.heritageClauses) return false;
    const bases = reachable(builtFrom(statement), builtFrom);
    return [...bases].some((base) => base !== statement && partsIn(base).length > 0);
  });

  return (node) => {
    const statement = findAncestor(node, isStatement);
    if (!statement) return false;
    return partsIn(statement).some(({ pos, end }) => pos <= node.pos && node.end <= end) || hasComplexBase(statement);
  };
}
