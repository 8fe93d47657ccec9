import { ts } from "ts-morph";
import { reachable } from "../../../base/collections.js";
import { isReference } from "../../program/declarations.js";

export function partsOf(type: ts.Type): ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** `List<Dog>` gives `List<T>`. */
export function declaredTypeOf(type: ts.Type): ts.Type {
  return isReference(type) ? type.target : type;
}

export function inherits(heir: ts.Type, { symbol }: ts.Type, checker: ts.TypeChecker): boolean {
  const basesOf = (type: ts.Type): ts.Type[] => {
    if (type.isIntersection()) return type.types;
    const declared = declaredTypeOf(type);
    return declared.isClassOrInterface() ? checker.getBaseTypes(declared) : [];
  };
  return [...reachable(basesOf(heir), basesOf)].some((base) => base.symbol === symbol);
}

export function isOverride(offered: ts.Symbol, wanted: ts.Symbol): boolean {
  return offered.declarations?.[0] !== wanted.declarations?.[0];
}

/** For two instances of one generic type, such as `List<Dog>` and `List<Animal>`: their arguments, side by side. */
export function argumentPairsOf(
  source: ts.Type,
  target: ts.Type,
  checker: ts.TypeChecker,
): { parameter: ts.TypeParameter; from: ts.Type; to: ts.Type }[] | undefined {
  if (!isReference(source) || !isReference(target) || source.target !== target.target) return undefined;
  const [sources, targets] = [checker.getTypeArguments(source), checker.getTypeArguments(target)];
  return (source.target.typeParameters ?? []).map((parameter, at) => ({
    parameter,
    from: sources[at]!,
    to: targets[at]!,
  }));
}
