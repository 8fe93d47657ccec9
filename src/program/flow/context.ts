// What the surroundings of a value expect of it, and what they pass to a function's parameters.
import type { ts } from "ts-morph";
import { declarationOf, type Reader } from "../names.js";
import { annotationOf, findAll, isAssignment, isCall, withParentheses, type Call } from "../syntax.js";
import { membersOf, operandsOf } from "../types/parts.js";

export interface Passed {
  type: ts.Type;
  declaration: ts.ParameterDeclaration;
}

/** The types that a value must fit: that of its place, or for a member those of the members that it overrides. */
export function expectedTypesOf(reader: Reader, node: ts.Node): ts.Type[] {
  const { ts, checker } = reader;
  if (ts.isExpression(node)) return [checker.getContextualType(node) ?? []].flat();
  return membersFilledBy(reader, node).map((member) => checker.getTypeOfSymbol(member));
}

/** The declared members that a member of a literal, a class or an interface stands for. */
export function membersFilledBy({ ts, checker }: Reader, member: ts.Node): ts.Symbol[] {
  const { name, parent: owner } = member as ts.NamedDeclaration;
  const hasBases = ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner);
  if (!name || !(hasBases || ts.isObjectLiteralExpression(owner))) return [];
  const holders = hasBases
    ? (owner.heritageClauses ?? []).flatMap(({ types }) => types.map((base) => checker.getTypeAtLocation(base)))
    : [checker.getContextualType(owner) ?? []].flat();
  const key = checker.getSymbolAtLocation(name)?.name ?? "";
  return holders.flatMap(operandsOf).flatMap((holder) => holder.getProperty(key) ?? []);
}

/**
 * What a parameter is given, for each signature that its function must fit.
 * @param mention Where the function is passed by name, if not where it is written.
 */
export function passedTo(reader: Reader, parameter: ts.ParameterDeclaration, mention?: ts.Node): Passed[] {
  const { ts, checker } = reader;
  const position = parameter.parent.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
  const signatures = (position < 0 ? [] : expectedTypesOf(reader, mention ?? parameter.parent))
    .flatMap((type) => membersOf(checker.getNonNullableType(type)))
    .flatMap((type) => type.getCallSignatures());
  return signatures.flatMap((signature) => {
    const own = signature.parameters[position];
    const declaration = (own ?? signature.parameters.at(-1))?.valueDeclaration;
    const isGiven = declaration && ts.isParameter(declaration) && (own ?? declaration.dotDotDotToken);
    return isGiven ? { type: signature.getTypeParameterAtPosition(position), declaration } : [];
  });
}

/** The calls that a value is an argument of, alone or inside a literal or another call. The innermost is first. */
export function callsAround(reader: Reader, value: ts.Node): Call[] {
  const { ts } = reader;
  const { parent } = withParentheses(ts, value);
  if (isCall(ts, parent)) return parent.expression === value ? [] : [parent, ...callsAround(reader, parent)];
  const isLiteral =
    ts.isPropertyAssignment(parent) || ts.isObjectLiteralExpression(parent) || ts.isArrayLiteralExpression(parent);
  return isLiteral ? callsAround(reader, parent) : [];
}

/**
 * `body = JSON.parse(body)`, or an assignment to a variable that took its type from an earlier value. That type says
 * nothing true of the new one.
 */
export function isReused({ ts, checker }: Reader, assignment: ts.Node): boolean {
  if (!isAssignment(ts, assignment) || !ts.isIdentifier(assignment.left)) return false;
  const { left, right } = assignment;
  const variable = declarationOf(ts, checker, left);
  return (
    (!!variable && !annotationOf(ts, variable)) ||
    findAll(right, ts.isIdentifier).some(({ text }) => text === left.text)
  );
}
