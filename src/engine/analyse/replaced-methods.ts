import type { ts } from "ts-morph";
import type { Analysis } from "../../../transforms/contract.js";
import {
  isIntersectionTypeNode,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isTypeReferenceNode,
} from "../../../transforms/nodes.js";
import { isNamedType, isTypeReference, ownName, referencedName } from "../../../transforms/syntax.js";
import { lazy } from "../../base/collections.js";
import type { Symbols } from "../symbols/symbols.js";

/** Finds `m` of `Base` in `type Derived = Omit<Base, "m"> & { m(x: Narrower): void }`, an override that nothing checks. */
export function findReplacedMethods(statements: ts.Statement[], symbols: Symbols): Analysis["isReplaced"] {
  const replaced = lazy(() => {
    const found = new Set<string>();
    for (const { type } of statements.filter(isTypeAliasDeclaration)) {
      if (!isIntersectionTypeNode(type)) continue;
      const members = type.types.filter(isTypeLiteralNode).flatMap((literal) => literal.members);
      for (const part of type.types.filter(isTypeReferenceNode)) {
        const base = referencedName(part) === "Omit" ? part.typeArguments?.[0] : undefined;
        const owner = base && isTypeReference(base) ? symbols.declarationsOf(base).find(isNamedType) : undefined;
        if (owner) for (const member of members) found.add(`${symbols.keyOf(owner)} ${ownName(member)}`);
      }
    }
    return found;
  });
  return (owner, method) => replaced().has(`${symbols.keyOf(owner)} ${ownName(method)}`);
}
