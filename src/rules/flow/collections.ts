import { ts } from "ts-morph";
import { isReference } from "../../engine/program/declarations.js";
import type { Context } from "../rule.js";

/** A built-in type that holds values of its type arguments. */
export interface Container {
  family: string;
  isMutable: boolean;
  isTuple: boolean;
  contents: readonly ts.Type[];
}

const CONTAINERS = new Map(
  Object.entries({
    Array: { family: "array", isMutable: true },
    ReadonlyArray: { family: "array", isMutable: false },
    Set: { family: "set", isMutable: true },
    ReadonlySet: { family: "set", isMutable: false },
    Map: { family: "map", isMutable: true },
    ReadonlyMap: { family: "map", isMutable: false },
    WeakMap: { family: "weak map", isMutable: true },
    Promise: { family: "promise", isMutable: false },
    PromiseLike: { family: "promise", isMutable: false },
  }),
);

export function containerOf(type: ts.Type, context: Context): Container | undefined {
  const { checker } = context;
  if (isReference(type) && checker.isTupleType(type)) {
    const { readonly, elementFlags } = type.target as ts.TupleType;
    if (elementFlags.some((flags) => flags & ts.ElementFlags.Variadic)) return undefined;
    const contents = checker.getTypeArguments(type).slice(0, elementFlags.length);
    return { family: "array", isMutable: !readonly, isTuple: true, contents };
  }
  const symbol = type.getSymbol();
  const known = symbol && CONTAINERS.get(symbol.name);
  if (!known || !isReference(type)) return undefined;
  if (!symbol.declarations?.some((each) => context.authorOf(each) === "standard-library")) return undefined;
  const contents = checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length);
  return { ...known, isTuple: false, contents };
}

/** Also recognises a subclass of a container, or an intersection with one. */
export function underlyingContainerOf(type: ts.Type, context: Context): Container | undefined {
  const direct = containerOf(type, context);
  if (direct) return direct;
  const declared = isReference(type) ? type.target : type;
  const bases = type.isIntersection() ? type.types : (declared.getBaseTypes() ?? []);
  const base = bases.map((each) => underlyingContainerOf(each, context)).find(Boolean);
  if (!base || !isReference(type)) return base;

  // The base is written in terms of the subclass's type parameters.
  const parameters: readonly ts.Type[] = type.target.typeParameters ?? [];
  const given = context.checker.getTypeArguments(type);
  if (parameters.length > 0 && !base.contents.every((each) => parameters.includes(each))) return undefined;
  return { ...base, contents: base.contents.map((each) => given[parameters.indexOf(each)] ?? each) };
}

/** What each slot of `source` holds, beside what `target` says that it holds. */
export function pairContents(source: Container, target: Container): [source: ts.Type, target: ts.Type][] {
  if (source.family !== target.family) return [];
  if (source.isTuple && target.isTuple && source.contents.length !== target.contents.length) return [];
  const isSpreadOut = source.isTuple && !target.isTuple;
  return source.contents.flatMap((held, index) => {
    const seenAs = target.contents[isSpreadOut ? 0 : index];
    return seenAs ? [[held, seenAs]] : [];
  });
}
