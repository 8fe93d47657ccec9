import type { ts } from "ts-morph";
import { isCallSignatureDeclaration, isPropertySignature, isTypeLiteralNode } from "../../../transforms/nodes.js";
import { isMethod, isObjectType, ownName } from "../../../transforms/syntax.js";
import { flatMap, groupBy } from "../../base/collections.js";
import type { Hierarchy } from "./hierarchy.js";

/**
 * The generic, overloaded methods that an heir in the same package declares again with other parameters:
 *
 *     interface Base { add<T>(schema: Schema): T; add<T, U>(schema: Schema<T>): U }
 *     class Heir implements Base { add<T>(schema: Schema<T>): T; add<T, U>(schema: Schema<T, U>): U }
 *
 * Such pairs nearly always rely on bivariance, and proving it takes the compiler longer than a whole package should.
 */
export function findRedeclared(statements: ts.Statement[], hierarchy: Hierarchy): Set<ts.Node> {
  const redeclared = new Set<ts.Node>();
  for (const heir of statements.filter(isObjectType).filter(({ heritageClauses }) => heritageClauses)) {
    for (const members of groupBy(heir.members as readonly ts.NamedDeclaration[], ownName).values()) {
      const overloads = flatMap(members, signaturesOf).filter(({ typeParameters }) => typeParameters);
      if (overloads.length < 2) continue;
      const own = new Set(overloads.map(parametersOf));
      const inherited = hierarchy.overriddenBy(members[0]!).filter(isMethod);
      for (const methods of groupBy(inherited, ({ parent }) => parent).values()) {
        const differs = methods.some((method) => method.typeParameters && !own.has(parametersOf(method)));
        if (methods.length > 1 && differs) for (const method of methods) redeclared.add(method);
      }
    }
  }
  return redeclared;
}

/** A method, or the overloads of a property such as `add: { <T>(a: A): T; <T>(b: B): T }`. */
function signaturesOf(member: ts.Node): ts.SignatureDeclaration[] {
  if (isMethod(member)) return [member];
  const type = isPropertySignature(member) && member.type;
  return type && isTypeLiteralNode(type) ? type.members.filter(isCallSignatureDeclaration) : [];
}

function parametersOf({ parameters }: ts.SignatureDeclaration): string {
  return parameters.map(({ type }) => type?.getText().replace(/\s+/g, "")).join();
}
