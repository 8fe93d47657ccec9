// Which types say nothing about a value, and which say something that outside data may fail to be.
import type { ts } from "ts-morph";
import type { Reader } from "../program/names.js";
import { isCallable, isTop, membersOf, typeArgumentsOf } from "../program/types/parts.js";
import { isOfLanguage } from "./lens.js";

const DEEPEST = 3;

/** `any`, `unknown`, a dictionary of either, or something that holds one: `Promise<any>`, `Row[]`, `string | Payload`. */
export function isUntyped(checker: ts.TypeChecker, type: ts.Type, saysNothing = isTop, depth = 0): boolean {
  if (saysNothing(type)) return true;
  if (depth === DEEPEST) return false;
  const parts = type.isUnionOrIntersection()
    ? type.types
    : [...typeArgumentsOf(checker, type).slice(0, 1), type.getStringIndexType() ?? []].flat();
  return parts.some((part) => isUntyped(checker, part, saysNothing, depth + 1));
}

/** False for `unknown[]`, `Record<string, unknown>` and `{ id?: unknown }`, whose parts must still be checked before use. */
export function isPrecise(reader: Reader, type: ts.Type, depth = 0): boolean {
  const { ts, checker } = reader;
  const { Void, Undefined, Null, Never, NonPrimitive } = ts.TypeFlags;
  if (isTop(type) || type.flags & (Void | Undefined | Null | Never | NonPrimitive)) return false;
  const anyIsPrecise = (parts: readonly ts.Type[]): boolean => parts.some((part) => isPrecise(reader, part, depth + 1));
  if (type.isUnionOrIntersection()) return type.types.some((part) => isPrecise(reader, part, depth));
  if (!(type.flags & ts.TypeFlags.Object) || depth === DEEPEST || isInstance(reader, type)) return true;
  const contents = contentsOf(checker, type);
  if (contents) return anyIsPrecise(contents);
  const members = type.getProperties().map((property) => checker.getTypeOfSymbol(property));
  return anyIsPrecise([...members, ...checker.getIndexInfosOfType(type).map((index) => index.type)]);
}

/** A class, or a built-in one such as `Date`, which may have nothing but methods. */
function isInstance(reader: Reader, type: ts.Type): boolean {
  const symbol = type.getSymbol();
  const isBuiltIn = isOfLanguage(reader, symbol?.valueDeclaration) && !["Object", "Function"].includes(symbol!.name);
  return type.isClassOrInterface() && (isBuiltIn || (type.isClass() && type.getProperties().length > 0));
}

/**
 * Data from outside has no methods. So a type with some, such as a service or a DOM element, is about an object that the
 * program made itself. Errors are the exception, as are the language's own types: JSON has no `Date`, which is worth hearing.
 */
export function isData(reader: Reader, type: ts.Type, depth = 0): boolean {
  const { ts, checker } = reader;
  return membersOf(checker.getNonNullableType(type)).some((member) => {
    const contents = depth < DEEPEST ? contentsOf(checker, member) : undefined;
    if (contents) return contents.some((part) => isData(reader, part, depth + 1));
    if (isCallable(member)) return false;
    const isMethod = (property: ts.Symbol): boolean =>
      !(property.flags & ts.SymbolFlags.Optional) &&
      !isOfLanguage(reader, property.valueDeclaration) &&
      isCallable(checker.getTypeOfSymbol(property));
    return has(member, "stack") || has(member, "message") || !member.getProperties().some(isMethod);
  });
}

/** What a type that is written for outside data must be, in order to be a claim. */
export function claims(reader: Reader, type: ts.Type): boolean {
  return isPrecise(reader, type) && isData(reader, type);
}

/** A promise, a query that can be awaited, a cursor, or an observable that cannot be written to. */
export function isEventual(type: ts.Type): boolean {
  return has(type, "then") || has(type, "asyncIterator") || isStream(type);
}

export function isStream(type: ts.Type): boolean {
  return has(type, "subscribe") && has(type, "pipe") && !has(type, "next");
}

/** It follows Standard Schema, as the validators of most libraries do, or is a Zod schema from before that. */
export function isSchema(type: ts.Type): boolean {
  return has(type, "~standard") || has(type, "_output");
}

/** What a server gives a handler, which has the parts of an HTTP request. */
export function isRequest({ ts }: Reader, type: ts.Type): boolean {
  const headers = type.getProperty("headers");
  return !!headers && !(headers.flags & ts.SymbolFlags.Optional) && has(type, "method") && has(type, "url");
}

function has(type: ts.Type, name: string): boolean {
  return type.getProperties().some((each) => each.name === name || each.name.startsWith(`__@${name}@`));
}

/** The elements of a list, or what a promise or an observable gives. */
function contentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] | undefined {
  const isWrapper = checker.isArrayType(type) || checker.isTupleType(type) || isEventual(type);
  const contents = isWrapper ? typeArgumentsOf(checker, type) : [];
  return contents.length > 0 ? contents : undefined;
}
