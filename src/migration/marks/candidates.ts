import type { ts } from "ts-morph";
import { holderOf, symbolOf, usesOf, type Holder } from "../../program/names.js";
import { annotationOf, isAccess, isCall, isPattern, type Call } from "../../program/syntax.js";
import { differs, isAny, typeArgumentsOf } from "../trace/differences.js";
import { editsWithin } from "../trace/edits.js";
import type { Clash, Lead, Sides } from "../trace/sides.js";
import { annotate, canBeCast, cast, giveAnyArguments, widen, type Mark } from "./forms.js";
import { bindsOnlyAny, formerTypeOf, loosenedSignatureOf, membersText, textOf } from "./type-text.js";

/** The marks of one remedy, which are made together. */
export type Remedy = Mark[];

/**
 * The ways to mark one source of an error. The place nearest the source comes first, since one mark there serves every
 * use.
 */
export function remediesFor(sides: Sides, { trail, clash }: Lead): Remedy[] {
  if (clash) return forClash(sides, trail[0], clash).filter((remedy) => remedy.length > 0);
  const exact = trail.flatMap((node, index) => marksAt(sides, node, trail[index + 1], index === 0));
  const blunt = trail.toReversed().flatMap((node) => castToAny(sides, node));
  return [...exact, ...blunt.slice(0, 2)].map((mark) => [mark]);
}

/** The last resort for a value. Inside an optional chain, the place for it is before the first `?.`. */
export function castToAny(sides: Sides, value: ts.Node): Mark[] {
  const { ts } = sides;
  if (!canBeCast(ts, value) && ts.isOptionalChain(value)) return castToAny(sides, value.expression);
  return cast(ts, value, "any", false);
}

function marksAt(sides: Sides, node: ts.Node, next: ts.Node | undefined, isSource: boolean): Mark[] {
  const { ts, before } = sides;
  if (ts.isTypeReferenceNode(node)) {
    const declaration = symbolOf(ts, before, node.typeName)?.declarations?.find((each) => "typeParameters" in each);
    return giveAnyArguments(ts, node, closedDefaultsOf(sides, declaration));
  }
  if (ts.isBindingElement(node)) return forPattern(sides, holderOf(ts, before, node)!);
  if (ts.isParameter(node) || (ts.isVariableDeclaration(node) && isSource)) {
    return annotationOf(ts, node) ? [] : retype(sides, node, formerTypeOf(sides, node));
  }
  if (!ts.isExpression(node) || ts.isFunctionLike(node)) return [];

  // `(await response.json()) as any` reads better than a cast of the promise, and serves as many uses.
  const isUnwrappedNext =
    next === node.parent &&
    (isAccess(ts, next) ||
      ts.isAwaitExpression(next) ||
      ts.isParenthesizedExpression(next) ||
      ts.isNonNullExpression(next)) &&
    canBeCast(ts, next) &&
    !isAny(ts, before.getTypeAtLocation(node));
  return [
    ...(isCall(ts, node) && isSource ? giveAnyArguments(ts, node, openArgumentsOf(sides, node)) : []),
    ...forHolder(sides, node),
    ...(isUnwrappedNext ? [] : cast(ts, node, formerTypeOf(sides, node))),
  ];
}

/** How many type arguments of a call were `any` for want of anything to infer them from. */
function openArgumentsOf(sides: Sides, call: Call): number {
  const { ts, before } = sides;
  const declaration = before.getResolvedSignature(call)?.declaration;
  if (ts.isCallExpression(call)) return closedDefaultsOf(sides, declaration);
  const given = typeArgumentsOf(ts, before, before.getTypeAtLocation(call));
  const signatures = before.getTypeAtLocation(call.expression).getConstructSignatures();
  const takesThem = signatures.some(({ typeParameters }) => typeParameters?.length === given.length);
  return takesThem && given.every((type) => isAny(ts, type)) ? given.length : 0;
}

/** How many of the first type parameters had `any` for their default. */
function closedDefaultsOf(sides: Sides, declaration: ts.Node | undefined): number {
  const { typeParameters = [] } = (declaration ?? {}) as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
  const firstOther = typeParameters.findIndex((parameter) => editsWithin(sides, parameter.default).length === 0);
  return firstOther < 0 ? typeParameters.length : firstOther;
}

/** `const { body, status } = response` */
function forPattern(sides: Sides, holder: Holder): Mark[] {
  const { ts } = sides;
  const { name } = holder;
  if (!isPattern(ts, name)) return [];
  const elements = ts.isObjectBindingPattern(name) ? name.elements : [];
  const namesOf = (some: readonly ts.BindingElement[]): string[] =>
    some.map((element) => (element.dotDotDotToken ? "" : (element.propertyName ?? element.name).getText()));
  if (annotationOf(ts, holder)) return extend(sides, holder, namesOf(elements.filter((each) => differs(sides, each))));
  return retype(sides, holder, bindsOnlyAny(sides, name) ? "any" : membersText(sides, holder, namesOf(elements)));
}

/** One mark on `response`, when `response.body` is looked into more than once. */
function forHolder(sides: Sides, read: ts.Node): Mark[] {
  const { ts, before, isOwn } = sides;
  const holder = holderOf(ts, before, read);
  if (!holder || !isOwn(holder) || !ts.isIdentifier(holder.name) || !isAny(ts, before.getTypeAtLocation(read)))
    return [];
  // Other files, and so new code, would get the loose type too.
  if (ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export) return [];

  const uses = usesOf(ts, before, holder).map(({ parent }) => parent);
  const reads = uses.filter(ts.isPropertyAccessExpression);
  const isLookedInto = ({ parent }: ts.Node): boolean =>
    isAccess(ts, parent) || (ts.isVariableDeclaration(parent) && isPattern(ts, parent.name));
  const trusted = reads.filter(
    (each) => isLookedInto(each) && isAny(ts, before.getTypeAtLocation(each)) && differs(sides, each),
  );
  if (trusted.length < 2) return [];

  const namesOf = (some: ts.PropertyAccessExpression[]): string[] => some.map(({ name }) => name.text);
  if (annotationOf(ts, holder)) return extend(sides, holder, namesOf(trusted));
  const [named, loose] = [
    textOf(sides, before.getTypeAtLocation(holder), holder),
    membersText(sides, holder, namesOf(trusted)),
  ];
  if (named && loose && !named.includes("|")) return retype(sides, holder, `${named} & ${loose}`);
  const isOnlyRead = ts.isVariableDeclaration(holder) && reads.length === uses.length;
  return isOnlyRead ? retype(sides, holder, membersText(sides, holder, namesOf(reads))) : [];
}

function extend(sides: Sides, holder: Holder, names: string[]): Mark[] {
  const members = membersText(sides, holder, names);
  return members === undefined ? [] : widen(sides.ts, holder.type, `& ${members}`, true);
}

/** Gives a type to a variable or a parameter that has no annotation. */
function retype({ ts }: Sides, holder: Holder, type: string | undefined): Mark[] {
  if (ts.isParameter(holder)) return annotate(ts, holder, type);
  const loop = holder.parent.parent;
  if (!ts.isForOfStatement(loop)) return holder.initializer ? cast(ts, holder.initializer, type) : [];
  return cast(ts, loop.expression, type && `${loop.awaitModifier ? "Async" : ""}Iterable<${type}>`);
}

/** A cast leaves the inside of a function as strictly checked as it was. A method cannot be cast. */
function forClash(sides: Sides, value: ts.Node, { target, parameters }: Clash): Remedy[] {
  const { ts, before } = sides;
  const expression = (ts.isPropertyDeclaration(value) && value.initializer) || value;
  const type =
    parameters.length > 0
      ? loosenedSignatureOf(sides, expression, parameters)
      : textOf(sides, before.getNonNullableType(target), value);
  const owner = ts.isShorthandPropertyAssignment(value) ? value.parent : expression;
  const declared = ts.isFunctionLike(expression)
    ? expression.parameters.filter(({ name }) => name.getText() !== "this")
    : [];
  const widened = parameters.flatMap((position) => widen(ts, declared[position]?.type, "| any", false));
  return [cast(ts, expression, type), widened, castToAny(sides, owner)];
}
