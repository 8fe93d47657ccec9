import { ts } from "ts-morph";
import type { ValueFlow } from "../rule.js";

/** Each instance member of a class or interface flows into the member that it overrides or implements. */
export function overridesIn(
  checker: ts.TypeChecker,
  owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration,
): ValueFlow[] {
  const clauses = owner.heritageClauses ?? [];
  if (clauses.length === 0) return [];
  const declared = checker.getTypeAtLocation(owner);
  // The type at a class expression is that of its constructor.
  const instance = ts.isClassExpression(owner) ? checker.getDeclaredTypeOfSymbol(declared.symbol) : declared;
  const members = new Map(instance.getProperties().map((member) => [member.escapedName, member]));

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
