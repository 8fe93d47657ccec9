import { ts } from "ts-morph";
import { isReference } from "../../engine/program/declarations.js";
import { constraintOf, isObject } from "./inspect.js";
import { membersOf } from "./parts.js";
import { onlySignature, parametersOf } from "./signatures.js";

type Relation = (from: ts.Type, to: ts.Type) => boolean;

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
      // `as unknown as { code?: string }` only asks whether the property is there.
      if (isAllOptional(to) && !to.getProperties().some(({ name }) => from.getProperty(name))) return true;
      const typeArguments = pairTypeArguments(checker, from, to);
      if (typeArguments) return typeArguments.every(([left, right]) => recurse(left, right));

      if ([from, to].every((each) => each.getCallSignatures().length > 0)) return callAlike(checker, from, to, recurse);
      return covers(checker, from, to, recurse) || covers(checker, to, from, recurse);
    }),
  );
}

function isAllOptional(type: ts.Type): boolean {
  const properties = type.getProperties();
  return properties.length > 0 && properties.every(({ flags }) => flags & ts.SymbolFlags.Optional);
}

/** Defined when both are arrays, or instances of one generic type. */
function pairTypeArguments(checker: ts.TypeChecker, from: ts.Type, to: ts.Type): [ts.Type, ts.Type][] | undefined {
  const zip = (left: readonly ts.Type[] = [], right: readonly ts.Type[] = []): [ts.Type, ts.Type][] =>
    left.map((type, index) => [type, right[index] ?? type]);
  const areArrays = checker.isArrayType(from) && checker.isArrayType(to);
  if (isReference(from) && isReference(to) && (areArrays || from.target === to.target)) {
    return zip(checker.getTypeArguments(from), checker.getTypeArguments(to)).slice(
      0,
      from.target.typeParameters?.length,
    );
  }
  return from.aliasSymbol && from.aliasSymbol === to.aliasSymbol
    ? zip(from.aliasTypeArguments, to.aliasTypeArguments)
    : undefined;
}

function callAlike(checker: ts.TypeChecker, from: ts.Type, to: ts.Type, recurse: Relation): boolean {
  const [left, right] = [onlySignature(from), onlySignature(to)];
  // Generic and overloaded functions often agree in ways that the compiler cannot follow.
  if (!left || !right || left.typeParameters || right.typeParameters) return true;
  const passed = parametersOf(checker, right) ?? [];
  const result = right.getReturnType();
  return (
    (parametersOf(checker, left) ?? []).every(
      ({ type }, index) => !passed[index] || recurse(passed[index].type, type),
    ) &&
    ((result.flags & ts.TypeFlags.Void) !== 0 || recurse(left.getReturnType(), result))
  );
}

/** Whether `whole` can supply all that `part` requires, each of a related type, and has something in common with it. */
function covers(checker: ts.TypeChecker, whole: ts.Type, part: ts.Type, recurse: Relation): boolean {
  const pairs = part.getProperties().map((property) => {
    const twin = whole.getProperty(property.name);
    return { property, supplied: twin ? checker.getTypeOfSymbol(twin) : whole.getStringIndexType() };
  });
  return (
    pairs.some(({ supplied }) => supplied) &&
    pairs.every(({ property, supplied }) => supplied ?? property.flags & ts.SymbolFlags.Optional) &&
    pairs.every(({ property, supplied }) => !supplied || recurse(supplied, checker.getTypeOfSymbol(property)))
  );
}
