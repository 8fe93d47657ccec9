import { ts } from "ts-morph";
import { packageNameIn } from "../../base/paths.js";
import { declarationsOfType, quote, typeArgumentsOf } from "./parts.js";

/** `T extends Dog[]` becomes `Dog[]`, and a bare `T` becomes `unknown`. */
export function constraintOf(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  return checker.getBaseConstraintOfType(type) ?? (isGeneric(type) ? checker.getUnknownType() : type);
}

export function isGeneric(type: ts.Type): boolean {
  return type.isUnionOrIntersection() ? type.types.some(isGeneric) : (type.flags & ts.TypeFlags.Instantiable) !== 0;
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

/** Two types for one message. Where both go by one name, each is followed by the file that declares it. */
export function quoteApart(checker: ts.TypeChecker, ...pair: [ts.Type, ts.Type]): [string, string] {
  const attempts: ((type: ts.Type) => string)[] = [
    (type) => quote(checker, type),
    (type) => `${quote(checker, type)} of ${homeOf(checker, type)}`,
    (type) =>
      `'${checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias)}'`,
  ];
  const distinct = attempts.map((name) => pair.map(name)).find(([one, other]) => one !== other);
  return (distinct as [string, string] | undefined) ?? [quote(checker, pair[0]), "type of the same name"];
}

function homeOf(checker: ts.TypeChecker, type: ts.Type): string {
  const declarations = [...typeArgumentsOf(checker, type).toReversed(), type].flatMap(declarationsOfType);
  const file = declarations[0]?.getSourceFile().fileName ?? "";
  return packageNameIn(file) ?? file.split("/").slice(-2).join("/");
}
