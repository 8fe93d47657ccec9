import type { ts } from "ts-morph";
import type { Compiler } from "../../program/compiler.js";
import { typeAt } from "../../program/names.js";
import { isAny, isTop, operandsOf, typeArgumentsOf } from "../../program/types/parts.js";
import type { Sides } from "./sides.js";

const DEEPEST = 6;
/** Types can be recursive and wide, and a difference that matters is near the top. */
const MOST_STEPS = 400;

/**
 * Whether the rewrite changed the type of one of the project's nodes in a way that shows when the type is printed:
 * `any` and `unknown` differ, and so do `Promise<any>` and `Promise<unknown>`. Two `Response`s do not, although their
 * members may, since that would be true of nearly every type.
 */
export function differs(sides: Sides, node: ts.Node): boolean {
  return typesDiffer(sides, typeOf(sides.ts, sides.before, node), typeOf(sides.ts, sides.after, node));
}

/** For a function, this is the type of its result: a change to its parameters is not passed on to anyone. */
function typeOf(ts: Compiler, checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const signature = ts.isFunctionLike(node) ? checker.getSignatureFromDeclaration(node) : undefined;
  return signature?.getReturnType() ?? typeAt(ts, checker, node);
}

function typesDiffer({ ts, before, after }: Sides, original: ts.Type, rewritten: ts.Type): boolean {
  const { TypeFlags, ObjectFlags } = ts;
  let steps = 0;

  const compare = (old: ts.Type, now: ts.Type, depth: number): boolean => {
    // What follows from an error has another kind of `any` than the one that is written.
    if (isAny(old)) return !isAny(now) || (old === before.getAnyType() && now !== after.getAnyType());
    if (isTop(old) || isTop(now)) return old.flags !== now.flags;
    if (depth === DEEPEST || ++steps > MOST_STEPS) return false;
    if (old.flags & TypeFlags.EnumLike) return operandsOf(now).length < operandsOf(old).length;

    const anyPairDiffers = (olds: readonly ts.Type[] = [], nows: readonly ts.Type[] = []): boolean =>
      olds.some((type, index) => nows[index] && compare(type, nows[index], depth + 1));
    const isSameAlias = old.aliasSymbol?.name === now.aliasSymbol?.name;
    if (isSameAlias && anyPairDiffers(old.aliasTypeArguments, now.aliasTypeArguments)) return true;
    if (old.isUnionOrIntersection() || now.isUnionOrIntersection()) {
      // The order of members depends on what each checker met first.
      const hasNoMatch = (member: ts.Type): boolean =>
        operandsOf(now).every((other) => compare(member, other, depth + 1));
      return operandsOf(old).some(
        (member) => member.flags & (TypeFlags.Object | TypeFlags.Intersection) && hasNoMatch(member),
      );
    }
    if ((old.flags ^ now.flags) & (TypeFlags.Object | TypeFlags.Never)) return true;
    if (!(old.flags & TypeFlags.Object)) return false;

    if ((old as ts.ObjectType).objectFlags & (ObjectFlags.Reference | ObjectFlags.ClassOrInterface)) {
      const isSameName = old.getSymbol()?.name === now.getSymbol()?.name;
      return !isSameName || anyPairDiffers(typeArgumentsOf(before, old), typeArgumentsOf(after, now));
    }
    const resultsOf = (type: ts.Type): ts.Type[] => type.getCallSignatures().map((each) => each.getReturnType());
    const valuesOf = (type: ts.Type): ts.Type[] => [type.getStringIndexType() ?? []].flat();
    return (
      anyPairDiffers(resultsOf(old), resultsOf(now)) ||
      anyPairDiffers(valuesOf(old), valuesOf(now)) ||
      old.getProperties().some((property) => {
        if (steps > MOST_STEPS) return false;
        const other = now.getProperty(property.name);
        if (!other) return !property.name.startsWith("__");
        return compare(before.getTypeOfSymbol(property), after.getTypeOfSymbol(other), depth + 1);
      })
    );
  };
  return compare(original, rewritten, 0);
}
