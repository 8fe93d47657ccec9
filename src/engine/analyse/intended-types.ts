import type { ts } from "ts-morph";
import type { Analysis, NamedType } from "../../../transforms/contract.js";
import { isInterfaceDeclaration, isTypeAliasDeclaration, isTypeLiteralNode } from "../../../transforms/nodes.js";
import { isNamedType, isTop, ownName } from "../../../transforms/syntax.js";
import { addTo, flatMap, lazy, memoize } from "../../base/collections.js";
import type { Symbols } from "../symbols/symbols.js";

/**
 * `return { id: "keys", schema } satisfies Plugin` is emitted as a type literal, with no trace of `Plugin`. Returns a
 * function that finds, by the names of its members, the type that such a literal is made to fit: one that users hand
 * to the package, whose required members it has, and that declares most of its own.
 */
export function findIntendedTypes(
  statements: ts.Statement[],
  symbols: Symbols,
  usageOf: Analysis["usageOf"],
): Analysis["typeThatNeeds"] {
  const byMemberName = lazy(() => {
    const types = new Map<string | undefined, NamedType[]>();
    const named = new Set(flatMap(statements, (statement) => flatMap(symbols.namedIn(statement), (one) => one)));
    for (const type of [...named].filter(isNamedType)) {
      if (symbols.isBuiltIn(type) || !usageOf(type).written) continue;
      for (const name of membersOf(type).keys()) addTo(types, name, type);
    }
    return types;
  });
  const membersOf = memoize((type: NamedType): Map<string | undefined, ts.TypeElement> => {
    const shape = isTypeAliasDeclaration(type) ? type.type : type;
    const members = isTypeLiteralNode(shape) || isInterfaceDeclaration(shape) ? shape.members : [];
    return new Map(members.map((member) => [ownName(member), member]));
  });
  const isMadeToFit = (names: (string | undefined)[], type: NamedType): boolean => {
    const members = membersOf(type);
    const shared = names.filter((name) => members.has(name)).length;
    const hasRequired = (): boolean => [...members].every(([name, one]) => one.questionToken ?? names.includes(name));
    return shared > 1 && shared * 2 > names.length && hasRequired();
  };

  return (member) => {
    const names = (member.parent as ts.TypeLiteralNode).members.map(ownName);
    const name = ownName(member);
    return byMemberName()
      .get(name)
      ?.find((type) => {
        const wanted = (membersOf(type).get(name) as ts.PropertySignature).type;
        return wanted !== undefined && !isTop(wanted) && isMadeToFit(names, type);
      });
  };
}
