// What a type is made of. The flags that are read here have the same numbers in every release, so any compiler's type will do.
import { ts } from "ts-morph";

export function isAny(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0;
}

/** `any` or `unknown`, which every value fits. */
export function isTop(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

export function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

/** `A` and `B` for `A | B`. */
export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** `A` and `B` for `A | B` and for `A & B`. */
export function operandsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnionOrIntersection() ? type.types : [type];
}

/** `K` and `V` for `Map<K, V>`, without the type of `this` that the compiler may add. */
export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const reference = type as ts.TypeReference;
  if (!(reference.objectFlags & ts.ObjectFlags.Reference)) return [];
  return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

/** Where a type is declared, under its alias and under its own name. */
export function declarationsOfType(type: ts.Type): ts.Declaration[] {
  const operands = type.isUnionOrIntersection() ? type.types.flatMap(declarationsOfType) : [];
  return [...(type.aliasSymbol?.declarations ?? []), ...(type.getSymbol()?.declarations ?? []), ...operands];
}

/** A type as a message shows it: quoted, and cut short where the compiler would go on for lines. */
export function quote(checker: ts.TypeChecker, type: ts.Type): string {
  const text = checker.typeToString(type);
  return `'${text.length > 80 ? `${text.slice(0, 77)}...` : text}'`;
}
