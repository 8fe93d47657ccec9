import { ts } from "ts-morph";

export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** `T extends Dog[]` becomes `Dog[]`, and a bare `T` becomes `unknown`. */
export function constraintOf(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  return checker.getBaseConstraintOfType(type) ?? (isGeneric(type) ? checker.getUnknownType() : type);
}

export function isGeneric(type: ts.Type): boolean {
  return type.isUnionOrIntersection() ? type.types.some(isGeneric) : (type.flags & ts.TypeFlags.Instantiable) !== 0;
}

export function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

export function isObject(type: ts.Type): boolean {
  return type.isIntersection() ? type.types.some(isObject) : (type.flags & ts.TypeFlags.Object) !== 0;
}

/** The index signatures that cover a property name: `[key: string]`, `[key: number]` or a pattern such as `data-${string}`. */
export function indexSignaturesFor(checker: ts.TypeChecker, type: ts.Type, name: string): ts.IndexInfo[] {
  const isNumeric = String(Number(name)) === name;
  return checker
    .getIndexInfosOfType(type)
    .filter(({ keyType }) =>
      keyType.flags & ts.TypeFlags.Number
        ? isNumeric
        : checker.isTypeAssignableTo(checker.getStringLiteralType(name), keyType),
    );
}

/** `any`, `unknown` and `{} | null | undefined`. */
export function acceptsEverything(checker: ts.TypeChecker, type: ts.Type): boolean {
  return checker.isTypeAssignableTo(checker.getUnknownType(), type);
}

/** Whether a class or interface is declared to extend or implement another, however indirectly. */
export function derivesFrom(checker: ts.TypeChecker, derived: ts.Type, base: ts.Type): boolean {
  const nameOf = (type: ts.Type): ts.Symbol | undefined => type.getSymbol() ?? type.aliasSymbol;
  const ancestors = new Set([derived.getSymbol()]);
  for (const ancestor of ancestors) {
    for (const declaration of ancestor?.declarations ?? []) {
      if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) continue;
      for (const heritage of declaration.heritageClauses?.flatMap((clause) => clause.types) ?? []) {
        const parent = nameOf(checker.getTypeAtLocation(heritage));
        if (parent && parent === nameOf(base)) return true;
        ancestors.add(parent);
      }
    }
  }
  return false;
}

/** A type as a message shows it: quoted, and cut short where the compiler would go on for lines. */
export function quote(checker: ts.TypeChecker, type: ts.Type): string {
  const text = checker.typeToString(type);
  return `'${text.length > 80 ? `${text.slice(0, 77)}...` : text}'`;
}
