import { ts } from "ts-morph";
import type { Analysis } from "../../transforms/contract.js";
import { isNamedType, ownName } from "../../transforms/syntax.js";
import { groupBy, memoize, reachable } from "../collections.js";
import type { Symbols } from "./symbols.js";

type ObjectType = ts.InterfaceDeclaration | ts.ClassDeclaration;

function isObjectType(node: ts.Node): node is ObjectType {
  return ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node);
}

/** Follows `extends` and `implements` by name. */
export function findHierarchy(
  statements: ts.Statement[],
  symbols: Symbols,
  varianceOf: Analysis["varianceOf"],
): Pick<Analysis, "overriddenBy" | "isCollection"> {
  const basesOf = memoize((type: ObjectType): ObjectType[] =>
    symbols
      .mergedDeclarations(type)
      .filter(isObjectType)
      .flatMap(({ heritageClauses = [] }) =>
        heritageClauses.flatMap(({ types }) => types.flatMap(symbols.declarationsOf)),
      )
      .filter(isObjectType),
  );
  const ancestorsOf = memoize((type: ObjectType): ObjectType[] => [...reachable(basesOf(type), basesOf)]);
  const membersOf = memoize((type: ObjectType) =>
    groupBy<string | undefined, ts.NamedDeclaration>(type.members, ownName),
  );

  const isOnlyQueried = ({ typeParameters }: ObjectType): boolean =>
    typeParameters !== undefined &&
    typeParameters.some((parameter) => varianceOf(parameter).queried) &&
    typeParameters.every((parameter) => !varianceOf(parameter).consumed);
  const collections = memoize(() => {
    const heirs = statements
      .filter(ts.isInterfaceDeclaration)
      .filter((type) => type.typeParameters && basesOf(type).some(isOnlyQueried));
    return new Set(heirs.flatMap((heir) => [heir, ...ancestorsOf(heir)]));
  });

  return {
    overriddenBy: (member) => {
      const { parent } = member;
      return isObjectType(parent)
        ? ancestorsOf(parent).flatMap((base) => membersOf(base).get(ownName(member)) ?? [])
        : [];
    },
    isCollection: (type) => isNamedType(type) && collections(0).has(type as ObjectType),
  };
}
