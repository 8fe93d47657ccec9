import type { ts } from "ts-morph";
import type { Analysis } from "../../../transforms/contract.js";
import {
  isIntersectionTypeNode,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isTypeReferenceNode,
} from "../../../transforms/nodes.js";
import { isMethod, isNamedType, isTypeReference, ownName, referencedName } from "../../../transforms/syntax.js";
import { lazy } from "../../base/collections.js";
import type { Symbols } from "../symbols/symbols.js";

/** Finds `m` of `Base` in `type Derived = Omit<Base, "m"> & { m(x: Narrower): void }`, an override that nothing checks. */
export function findReplacedMethods(statements: ts.Statement[], symbols: Symbols): Analysis["isReplaced"] {
  const replaced = lazy(() => {
    const found = new Set<string>();
    for (const { type } of statements.filter(isTypeAliasDeclaration)) {
      if (!isIntersectionTypeNode(type)) continue;
      const methods = type.types.filter(isTypeLiteralNode).flatMap(({ members }) => members.filter(isMethod));
      for (const part of type.types.filter(isTypeReferenceNode)) {
        const base = referencedName(part) === "Omit" ? part.typeArguments?.[0] : undefined;
        const owner = base && isTypeReference(base) ? symbols.declarationsOf(base).find(isNamedType) : undefined;
        if (owner) for (const method of methods) found.add(`${symbols.keyOf(owner)} ${ownName(method)}`);
      }
    }
    return found;
  });
  return (owner, method) => replaced().has(`${symbols.keyOf(owner)} ${ownName(method)}`);
}
