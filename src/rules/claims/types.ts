// Which types say nothing about a value, and which say something that outside data may fail to be.
import { ts } from "ts-morph";
import { isCallable, membersOf } from "../../program/types/inspect.js";

const TOP = ts.TypeFlags.Any | ts.TypeFlags.Unknown;
const DEEPEST = 3;

export function isTop(type: ts.Type): boolean {
  return (type.flags & TOP) !== 0;
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const count = isReference ? (type as ts.TypeReference).target.typeParameters?.length : 0;
  return isReference ? checker.getTypeArguments(type as ts.TypeReference).slice(0, count) : [];
}

/** `any`, `unknown`, a dictionary of either, or something that holds one: `Promise<any>`, `Row[]`, `string | Payload`. */
export function isUntyped(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  if (isTop(type)) return true;
  if (depth === DEEPEST) return false;
  const parts = type.isUnionOrIntersection()
    ? type.types
    : [...typeArgumentsOf(checker, type).slice(0, 1), type.getStringIndexType() ?? []].flat();
  return parts.some((part) => isUntyped(checker, part, depth + 1));
}

/** False for `unknown[]`, `Record<string, unknown>` and `{ id?: unknown }`, whose parts must still be checked before use. */
export function isPrecise(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  const { Void, Undefined, Null, Never, NonPrimitive } = ts.TypeFlags;
  if (type.flags & (TOP | Void | Undefined | Null | Never | NonPrimitive)) return false;
  const anyIsPrecise = (parts: readonly ts.Type[]): boolean =>
    parts.some((part) => isPrecise(checker, part, depth + 1));
  if (type.isUnionOrIntersection()) return type.types.some((part) => isPrecise(checker, part, depth));
  if (!(type.flags & ts.TypeFlags.Object) || depth === DEEPEST) return true;
  const contents = contentsOf(checker, type);
  if (contents) return anyIsPrecise(contents);
  const members = type.getProperties().map((property) => checker.getTypeOfSymbol(property));
  return anyIsPrecise([...members, ...checker.getIndexInfosOfType(type).map((index) => index.type)]);
}

/**
 * Data from outside has no methods. So a type with some, such as a service or a DOM element, is about an object that the
 * program made itself. Errors are the exception, as are the language's own types: JSON has no `Date`, which is worth hearing.
 */
export function isData(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  return membersOf(checker.getNonNullableType(type)).some((member) => {
    const contents = depth < DEEPEST ? contentsOf(checker, member) : undefined;
    if (contents) return contents.some((part) => isData(checker, part, depth + 1));
    if (isCallable(member)) return false;
    const isMethod = (property: ts.Symbol): boolean =>
      !(property.flags & ts.SymbolFlags.Optional) &&
      !isOfLanguage(property.valueDeclaration) &&
      isCallable(checker.getTypeOfSymbol(property));
    return (
      member.getProperty("stack") !== undefined ||
      member.getProperty("message") !== undefined ||
      !member.getProperties().some(isMethod)
    );
  });
}

/** What a type that is written for outside data must be, in order to be a claim. */
export function claims(checker: ts.TypeChecker, type: ts.Type): boolean {
  return isPrecise(checker, type) && isData(checker, type);
}

/** A promise, a query that can be awaited, a cursor, or an observable that cannot be written to. */
export function isEventual(type: ts.Type): boolean {
  const has = (name: string): boolean =>
    type.getProperties().some((each) => each.name === name || each.name.startsWith(`__@${name}@`));
  return has("then") || has("asyncIterator") || (has("subscribe") && has("pipe") && !has("next"));
}

/** The elements of a list, or what a promise or an observable gives. */
function contentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] | undefined {
  const isWrapper = checker.isArrayType(type) || checker.isTupleType(type) || isEventual(type);
  const contents = isWrapper ? typeArgumentsOf(checker, type) : [];
  return contents.length > 0 ? contents : undefined;
}

/** Whether it is declared by ECMAScript, which only computes. The DOM and the packages are what reach outside. */
export function isOfLanguage(declaration: ts.Node | undefined): boolean {
  // A package may add an overload to the methods of arrays.
  if (/^(Readonly)?Array$/.test(ts.findAncestor(declaration, ts.isInterfaceDeclaration)?.name.text ?? "")) return true;
  const file = declaration && ts.findAncestor(declaration, ts.isSourceFile);
  return /\/lib\.(es|decorators)[^/]*\.d\.ts$|\/@typescript\/lib-es/.test(file?.fileName ?? "");
}
