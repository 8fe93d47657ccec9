// Writes the types that the code had under the original declarations.
import type { ts } from "ts-morph";
import { isPattern } from "../../program/syntax.js";
import { isAny, typeAt } from "../trace/differences.js";
import type { Sides } from "../trace/sides.js";

/** A longer type would bury the code that it marks. */
const LONGEST_TYPE = 80;
const LONGEST_SIGNATURE = 160;

/** A type as it can be written at a node. Absent if it is long, or names something that the file has not imported. */
export function textOf({ ts, before }: Sides, type: ts.Type, at: ts.Node): string | undefined {
  const text = before.typeToString(
    type,
    at,
    ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType,
  );
  return text.length > LONGEST_TYPE || /import\(|\.\.\.[;,>)\s]|\(Anonymous|\*\//.test(text) ? undefined : text;
}

/** The type that a node had, if writing it out undoes the rewrite. A bare name would mean the rewritten type. */
export function formerTypeOf(sides: Sides, node: ts.Node): string | undefined {
  const type = typeAt(sides.ts, sides.before, node);
  const text = textOf(sides, type, node);
  return text !== undefined && (/\bany\b/.test(text) || type.flags & sides.ts.TypeFlags.EnumLike) ? text : undefined;
}

/** `{ body: any; status: number }`, for some members of a node's type. */
export function membersText(sides: Sides, holder: ts.Node, names: string[]): string | undefined {
  const { ts, before } = sides;
  const members = [...new Set(names)].map((name) => {
    const property = typeAt(ts, before, holder).getProperty(name);
    const type = property && textOf(sides, before.getTypeOfSymbol(property), holder);
    if (!type || !/^[\w$]+$/.test(name)) return undefined;
    return `${name}${property.flags & ts.SymbolFlags.Optional ? "?" : ""}: ${type}`;
  });
  const text = `{ ${members.join("; ")} }`;
  return members.length === 0 || members.includes(undefined) || text.length > LONGEST_SIGNATURE ? undefined : text;
}

/** Whether everything that a pattern binds was `any`. */
export function bindsOnlyAny(sides: Sides, name: ts.BindingName): boolean {
  const { ts, before } = sides;
  if (!isPattern(ts, name)) return isAny(ts, before.getTypeAtLocation(name));
  return [...name.elements].every((element) => ts.isOmittedExpression(element) || bindsOnlyAny(sides, element.name));
}

/** `(error: any, next: Next) => void`: the type of a function, with `any` for some of its parameters. */
export function loosenedSignatureOf(sides: Sides, value: ts.Node, loosened: number[]): string | undefined {
  const { ts, before } = sides;
  const [signature, ...overloads] = before.getTypeAtLocation(value).getCallSignatures();
  if (!signature || overloads.length > 0 || signature.typeParameters) return undefined;
  const parameters = signature.parameters.map((symbol, position) => {
    const declaration = symbol.valueDeclaration;
    if (!declaration || !ts.isParameter(declaration)) return undefined;
    // As it is written, a type leaves out the arguments that the compiler would print.
    const written = declaration.getSourceFile() === value.getSourceFile() ? declaration.type?.getText() : undefined;
    const kept = written?.includes("\n") === false ? written : textOf(sides, before.getTypeOfSymbol(symbol), value);
    const anything = declaration.dotDotDotToken ? "any[]" : "any";
    // The cast gives its types to the parameters that have none, so theirs must be right.
    const type = loosened.includes(position) ? anything : (kept ?? (declaration.type && anything));
    const name = ts.isIdentifier(declaration.name) ? symbol.name : `_${position}`;
    return (
      type &&
      `${declaration.dotDotDotToken ? "..." : ""}${name}${before.isOptionalParameter(declaration) ? "?" : ""}: ${type}`
    );
  });
  const result = textOf(sides, signature.getReturnType(), value);
  const text = `(${parameters.join(", ")}) => ${result}`;
  return result === undefined || parameters.includes(undefined) || text.length > LONGEST_SIGNATURE ? undefined : text;
}
