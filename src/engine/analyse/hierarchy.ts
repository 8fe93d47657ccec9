import type { ts } from "ts-morph";
import type { ObjectType } from "../../../transforms/contract.js";
import { isClassDeclaration } from "../../../transforms/nodes.js";
import { isObjectType, ownName } from "../../../transforms/syntax.js";
import { flatMap, groupBy, memoize, reachable } from "../../base/collections.js";
import type { Symbols } from "../symbols/symbols.js";

/** Follows `extends` and `implements` by name. */
export class Hierarchy {
  constructor(private readonly symbols: Symbols) {}

  /** Every declaration of every base, nearest first. */
  readonly ancestorsOf = memoize((type: ts.Node): ObjectType[] =>
    isObjectType(type) ? [...reachable(this.basesOf(type), this.basesOf)] : [],
  );

  /** Whether a base is an alias or a value, whose members only the compiler knows. */
  readonly hasComputedBase = memoize((type: ObjectType): boolean =>
    this.heritageOf(type).some(
      (base) => !this.symbols.declarationsOf(base).some(isClassDeclaration(type) ? isClassDeclaration : isObjectType),
    ),
  );

  readonly overriddenBy = (member: ts.NamedDeclaration): ts.NamedDeclaration[] => {
    const ancestors = this.ancestorsOf(member.parent);
    const name = ancestors.length > 0 ? ownName(member) : undefined;
    return name === undefined ? [] : flatMap(ancestors, (base) => this.membersOf(base).get(name));
  };

  /** The `extends` and `implements` clauses of all of a type's declarations. */
  readonly clausesOf = memoize((type: ObjectType): ts.HeritageClause[] =>
    flatMap(this.symbols.mergedDeclarations(type), (other) =>
      isObjectType(other) ? other.heritageClauses : undefined,
    ),
  );

  /** The types that those clauses name. */
  readonly heritageOf = (type: ObjectType): ts.ExpressionWithTypeArguments[] =>
    flatMap(this.clausesOf(type), ({ types }) => types);

  private readonly basesOf = memoize((type: ObjectType): ObjectType[] =>
    flatMap(this.heritageOf(type), this.symbols.declarationsOf).filter(isObjectType),
  );

  private readonly membersOf = memoize((type: ObjectType) =>
    groupBy<string | undefined, ts.NamedDeclaration>(type.members, ownName),
  );
}
