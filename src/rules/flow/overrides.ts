import { ts } from "ts-morph";
import type { ValueFlow } from "../rule.js";

/** Each instance member of a class or interface flows into the member that it overrides or implements. */
export function overridesIn(
  checker: ts.TypeChecker,
  owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration,
): ValueFlow[] {
  const clauses = owner.heritageClauses ?? [];
  if (clauses.length === 0) return [];
  const properties = instanceTypeOf(checker, owner).getProperties();
  const members = new Map(properties.map((member) => [member.escapedName, member]));

  return clauses.flatMap(({ token, types }) =>
    types.flatMap((heritage) =>
      checker
        .getTypeAtLocation(heritage)
        .getProperties()
        .flatMap((inherited): ValueFlow[] => {
          const member = members.get(inherited.escapedName);
          const own = member?.declarations?.find(({ parent }) => parent === owner || parent.parent === owner);
          // A member that comes from the base class can still be what implements an interface.
          const node = own ? ts.getNameOfDeclaration(own) : token === ts.SyntaxKind.ImplementsKeyword && heritage;
          if (!member || !node || member.valueDeclaration === inherited.valueDeclaration) return [];
          return [
            { node, source: checker.getTypeOfSymbol(member), target: checker.getTypeOfSymbol(inherited), path: [] },
          ];
        }),
    ),
  );
}

/** The type at a class expression is its constructor's, or in a mixin an intersection, so its keyword is asked instead. */
function instanceTypeOf(checker: ts.TypeChecker, owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): ts.Type {
  const keyword = ts.isClassExpression(owner)
    ? owner.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword)
    : undefined;
  const symbol = keyword && checker.getSymbolAtLocation(keyword);
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeAtLocation(owner);
}
