// `Exact<T>` is declared as plain `T`, and the compiler forgets such an alias at once. So the rules read a declaration
// that adds a marker, which the compiler then carries through variables, properties and type arguments for them.
import { ts } from "ts-morph";
import { readSource } from "../program/host.js";

const MARKER = "soundly-typed exact";
const AS_SHIPPED = "export type Exact<T> = T;";
/** Optional, so that a `T` still fits. Private, so that `keyof`, mapped types and spreads leave it out. */
const AS_MARKED = `export type Exact<T> = T & Exactly; declare class Exactly { private "${MARKER}"?: never } export {};`;

/** A file's text for the rules: as it is on disk, but for `soundly-typed/types`, which gets the marked declaration. */
export function readMarkingExact(file: string): string | undefined {
  const text = readSource(ts, file);
  // A linked package can be in a folder of any name, so the file is known by its doc comment.
  const isOurs = file.endsWith("/types.d.cts") && text?.includes("`soundly-typed check`");
  return isOurs ? text?.replace(AS_SHIPPED, AS_MARKED) : text;
}

export function isExact(type: ts.Type): boolean {
  return withoutReadonly(type).getProperty(MARKER) !== undefined;
}

/** `Readonly<T>` has just the keys of `T`, but as a mapped type it loses the marker. */
export function withoutReadonly(type: ts.Type): ts.Type {
  return (type.aliasSymbol?.name === "Readonly" && type.aliasTypeArguments?.[0]) || type;
}

/** The names of a type's properties, without the marker. */
export function keysOfType(type: ts.Type): string[] {
  return type
    .getProperties()
    .map(({ name }) => name)
    .filter((name) => name !== MARKER);
}
