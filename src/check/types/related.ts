import { ts } from "ts-morph";
import { constraintOf, isObject, isReference, membersOf } from "./inspect.js";

/** Past this depth two types get the benefit of the doubt. */
const MAX_DEPTH = 3;

/** Whether a value of the one type could be of the other. Two nullable types are not related for that alone. */
export function areRelated(checker: ts.TypeChecker, source: ts.Type, target: ts.Type, depth = 0): boolean {
  // What a conditional type comes to is not known until its type parameters are.
  if (depth > MAX_DEPTH || (source.flags | target.flags) & ts.TypeFlags.Conditional) return true;
  const casesOf = (type: ts.Type): readonly ts.Type[] => membersOf(checker.getWidenedType(constraintOf(checker, type)));
  // A literal that is asserted stands for its kind, but one in a property tells the members of a union apart.
  const offered = casesOf(depth === 0 ? checker.getBaseTypeOfLiteralType(source) : source);
  const present = offered.filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
  const recurse = (from: ts.Type, to: ts.Type): boolean => areRelated(checker, from, to, depth + 1);

  return (present.length > 0 ? present : offered).some((from) =>
    casesOf(target).some((to) => {
      if (checker.isTypeAssignableTo(from, to) || checker.isTypeAssignableTo(to, from)) return true;
      if (!isObject(from) || !isObject(to)) return false;
      const typeArguments = pairTypeArguments(checker, from, to);
      if (typeArguments) return typeArguments.every(([left, right]) => recurse(left, right));

      const signatures = [from, to].map((each) => each.getCallSignatures());
      // Generic and overloaded functions often agree in ways that the compiler cannot follow.
      if (signatures.every(({ length }) => length > 0)) {
        return signatures.some((each) => each.length > 1 || each[0]?.typeParameters);
      }
      return covers(checker, from, to, recurse) || covers(checker, to, from, recurse);
    }),
  );
}

/** Defined when both are instances of one generic type. */
function pairTypeArguments(checker: ts.TypeChecker, from: ts.Type, to: ts.Type): [ts.Type, ts.Type][] | undefined {
  const zip = (left: readonly ts.Type[] = [], right: readonly ts.Type[] = []): [ts.Type, ts.Type][] =>
    left.map((type, index) => [type, right[index] ?? type]);
  if (isReference(from) && isReference(to) && from.target === to.target) {
    return zip(checker.getTypeArguments(from), checker.getTypeArguments(to)).slice(
      0,
      from.target.typeParameters?.length,
    );
  }
  return from.aliasSymbol && from.aliasSymbol === to.aliasSymbol
    ? zip(from.aliasTypeArguments, to.aliasTypeArguments)
    : undefined;
}

/** Whether `whole` has every property that `part` requires, each of a related type, and at least one in common. */
function covers(
  checker: ts.TypeChecker,
  whole: ts.Type,
  part: ts.Type,
  recurse: (from: ts.Type, to: ts.Type) => boolean,
): boolean {
  const pairs = part.getProperties().map((property) => [property, whole.getProperty(property.name)] as const);
  return (
    pairs.some(([, twin]) => twin) &&
    pairs.every(([property, twin]) => twin ?? property.flags & ts.SymbolFlags.Optional) &&
    pairs.every(
      ([property, twin]) => !twin || recurse(checker.getTypeOfSymbol(twin), checker.getTypeOfSymbol(property)),
    )
  );
}
