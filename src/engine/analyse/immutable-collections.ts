import type { ts } from "ts-morph";
import type { Analysis, ObjectType } from "../../../transforms/contract.js";
import { isInterfaceDeclaration } from "../../../transforms/nodes.js";
import { isNamedType } from "../../../transforms/syntax.js";
import { addTo, reachable } from "../../base/collections.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import type { Hierarchy } from "./hierarchy.js";

/**
 * Immutable collections: generic interfaces that inherit from one whose methods only query or return a new collection,
 * with their bases and the types that are mutually recursive with them. Each subtype redeclares most members, and
 * relies on bivariance to do so; nobody implements them by hand.
 */
export function findCollections(
  statements: ts.Statement[],
  symbols: Symbols,
  hierarchy: Hierarchy,
  varianceOf: Analysis["varianceOf"],
): Set<ts.Node> {
  // The built-in collections are listed by name.
  if (statements[0] && symbols.isBuiltIn(statements[0])) return new Set();
  const own = new Set<ts.Node>(statements.filter(isNamedType));
  const isOnlyQueried = (type: ObjectType): boolean => {
    const variances = own.has(type) ? (type.typeParameters?.map(varianceOf) ?? []) : [];
    return variances.some(({ queried }) => queried) && variances.every(({ consumed }) => !consumed);
  };
  const heirs = statements
    .filter(isInterfaceDeclaration)
    .filter((type) => type.typeParameters && hierarchy.ancestorsOf(type).some(isOnlyQueried));
  const related = heirs.flatMap((heir) => [heir, ...hierarchy.ancestorsOf(heir)]);

  const referrers = new Map<ts.Node, ts.Node[]>();
  reachable<ts.Node>(related, (type) => {
    const named = contentsOf(type)
      .references.flatMap(symbols.declarationsOf)
      .filter((declaration) => own.has(declaration));
    for (const declaration of named) addTo(referrers, declaration, type);
    return named;
  });
  return reachable<ts.Node>(related, (type) => referrers.get(type));
}
