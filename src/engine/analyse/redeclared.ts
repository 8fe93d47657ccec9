import type { ts } from "ts-morph";
import type { Method } from "../../../transforms/contract.js";
import { isMethod, isObjectType, ownName } from "../../../transforms/syntax.js";
import { groupBy } from "../../base/collections.js";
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
    const generic = (heir.members as readonly ts.Node[])
      .filter(isMethod)
      .filter(({ typeParameters }) => typeParameters);
    for (const overloads of groupBy(generic, ownName).values()) {
      if (overloads.length < 2) continue;
      const own = new Set(overloads.map(parametersOf));
      const inherited = hierarchy.overriddenBy(overloads[0]!).filter(isMethod);
      for (const methods of groupBy(inherited, ({ parent }) => parent).values()) {
        const differs = methods.some((method) => method.typeParameters && !own.has(parametersOf(method)));
        if (methods.length > 1 && differs) for (const method of methods) redeclared.add(method);
      }
    }
  }
  return redeclared;
}

function parametersOf({ parameters }: Method): string {
  return parameters.map(({ type }) => type?.getText().replace(/\s+/g, "")).join();
}
