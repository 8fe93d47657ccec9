// Writes the types that the code had, or was expected to have, under the original declarations.
import type { ts } from "ts-morph";
import { isReused } from "../../program/flow/context.js";
import { typeAt } from "../../program/names.js";
import { annotationOf, enclosingFunction, isAsync, isCall, withParentheses } from "../../program/syntax.js";
import { isAny, isTop } from "../../program/types/parts.js";
import type { Clash, Sides } from "../trace/sides.js";
import { hasAny } from "./spelling.js";

/** A longer type would bury the code that it marks. */
const LONGEST_TYPE = 80;
const LONGEST_SIGNATURE = 240;
/** A type that was cut short or has no name, one that a framework made up, and those that linters refuse. */
const UNFIT = /\.\.\.[;,>)\s]|\(Anonymous|\*\/|__VLS_|__sveltets|\$\$|\{\}|\b(Function|Object)\b/;
const FOREIGN_NAME = /import\("[^"]*"(?:, \{ with: \{[^}]*\} \})?\)\.(\w+)/g;

/**
 * A type as it can be written at a node. Absent if it is long, or names something that the file has not imported.
 * @param mayImport Allows `import("rxjs").Observable`, for a module that the file imports other names from.
 */
export function textOf(sides: Sides, type: ts.Type, at: ts.Node, mayImport = false): string | undefined {
  const { NoTruncation, UseFullyQualifiedType } = sides.ts.TypeFormatFlags;
  // A last type argument of `{}` is nearly always a default, and linters refuse it.
  const printed = sides.before.typeToString(type, at, NoTruncation | UseFullyQualifiedType).replace(/(, \{\})+>/g, ">");
  let isWritable = !UNFIT.test(printed);
  const text = printed.replace(FOREIGN_NAME, (_, name: string) => {
    const specifier = mayImport ? specifierExporting(sides, name, at.getSourceFile()) : undefined;
    isWritable &&= specifier !== undefined;
    return `import(${specifier}).${name}`;
  });
  const limit = mayImport ? LONGEST_SIGNATURE : LONGEST_TYPE;
  return isWritable && text.length <= limit && (mayImport || !text.includes("import(")) ? text : undefined;
}

function specifierExporting({ ts, before }: Sides, name: string, file: ts.SourceFile): string | undefined {
  return file.statements
    .filter(ts.isImportDeclaration)
    .map(({ moduleSpecifier }) => moduleSpecifier)
    .find((specifier) => {
      const module = before.getSymbolAtLocation(specifier);
      return module && before.tryGetMemberInModuleExports(name, module);
    })
    ?.getText();
}

/** The type that a node had, if writing it out undoes the rewrite. A bare name would mean the rewritten type. */
export function formerTypeOf(sides: Sides, node: ts.Node, mayImport = false): string | undefined {
  const type = typeAt(sides.ts, sides.before, node);
  const text = textOf(sides, type, node, mayImport);
  return text !== undefined && (hasAny(text) || type.flags & sides.ts.TypeFlags.EnumLike) ? text : undefined;
}

/** The type that the code asks of a value, in the user's own words where it has them: the `User` of `const user: User = …`. */
export function expectedTextOf(sides: Sides, value: ts.Node, mayImport = false): string | undefined {
  const { ts, before } = sides;
  const expected = ts.isExpression(value) ? before.getContextualType(value) : undefined;
  const { parent } = withParentheses(ts, value);
  // The context of a pattern or of `??` is inferred from the value, and that of an assertion is written already.
  const isInferred =
    ts.isAssertionExpression(parent) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken) ||
    (ts.isVariableDeclaration(parent) && !parent.type);
  if (!expected || isTop(expected) || isInferred || isReused(sides.lens, parent)) return undefined;

  const owner = ts.isReturnStatement(parent) ? enclosingFunction(ts, parent) : parent;
  const written =
    owner &&
    (ts.isVariableDeclaration(owner) || ts.isPropertyDeclaration(owner) || ts.isFunctionLike(owner)) &&
    annotationOf(ts, owner);
  const isAwaited = !!owner && ts.isFunctionLike(owner) && isAsync(ts, owner);
  if (
    written &&
    !isAwaited &&
    !ts.isTypePredicateNode(written) &&
    written.getWidth() <= LONGEST_TYPE &&
    !written.getText().includes("\n")
  )
    return written.getText();
  if (!isAwaited && !ts.isAwaitExpression(parent))
    return textOf(sides, isCall(ts, parent) ? before.getNonNullableType(expected) : expected, value, mayImport);

  const awaited = before.getAwaitedType(expected);
  const text = awaited && !isTop(awaited) ? textOf(sides, awaited, value, mayImport) : undefined;
  return text && (isAny(before.getTypeAtLocation(value)) ? text : `Promise<${text}>`);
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

/**
 * `(error: any, next: Next) => void`: the type of a function, with what it is given in place of the parameters that ask for
 * more. Each result that can be written gives one text.
 */
export function acceptingSignaturesOf(sides: Sides, value: ts.Node, { target, parameters: clashing }: Clash): string[] {
  const { ts, before } = sides;
  const [signature, ...overloads] = before.getTypeAtLocation(value).getCallSignatures();
  if (!signature || overloads.length > 0 || signature.typeParameters) return [];
  const given = (target.isUnion() ? target.types : [target]).flatMap((member) => member.getCallSignatures())[0];
  const parameters = signature.parameters.map((symbol, position) => {
    const declaration = symbol.valueDeclaration;
    if (!declaration || !ts.isParameter(declaration)) return undefined;
    // As it is written, a type leaves out the arguments that the compiler would print.
    const written = declaration.getSourceFile() === value.getSourceFile() ? declaration.type?.getText() : undefined;
    const kept =
      written?.includes("\n") === false ? written : textOf(sides, before.getTypeOfSymbol(symbol), value, true);
    const passed = given && textOf(sides, given.getTypeParameterAtPosition(position), value);
    const accepting = declaration.dotDotDotToken ? "any[]" : (passed ?? "any");
    // The cast gives its types to the parameters that have none, so theirs must be right.
    const type = clashing.includes(position) ? accepting : (kept ?? (declaration.type && accepting));
    const name = ts.isIdentifier(declaration.name) ? symbol.name : `_${position}`;
    return (
      type &&
      `${declaration.dotDotDotToken ? "..." : ""}${name}${before.isOptionalParameter(declaration) ? "?" : ""}: ${type}`
    );
  });
  if (parameters.includes(undefined)) return [];
  const result = signature.getReturnType();
  return [textOf(sides, result, value, true) ?? [], "unknown"]
    .flat()
    .map((text) => `(${parameters.join(", ")}) => ${text}`)
    .filter(({ length }) => length <= LONGEST_SIGNATURE);
}
