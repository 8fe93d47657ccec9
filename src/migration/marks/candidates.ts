import type { ts } from "ts-morph";
import { holderOf, identifiersIn, symbolOf, usesOf, type Holder } from "../../program/names.js";
import {
  annotationOf,
  breaksChain,
  findAll,
  isAccess,
  isCall,
  isFunctionLiteral,
  isPattern,
  type Call,
} from "../../program/syntax.js";
import { isAny, isTop, typeArgumentsOf } from "../../program/types/parts.js";
import { differs } from "../trace/differences.js";
import { editsWithin } from "../trace/edits.js";
import type { Clash, Lead } from "../trace/sides.js";
import {
  annotate,
  canBeCast,
  cast,
  giveAnyArguments,
  intersect,
  retypeUnused,
  type Mark,
  type Marker,
} from "./forms.js";
import { acceptingSignaturesOf, expectedTextOf, formerTypeOf, membersText, textOf } from "./type-text.js";

/** How many places near the source are tried before those near the error. */
const NEAREST_TRIED = 2;

/**
 * The ways to mark one source of an error. The place nearest the source comes first, since one mark there serves every
 * use.
 */
export function remediesFor(marker: Marker, { trail, clash }: Lead): Mark[] {
  if (clash) return forClash(marker, trail[0], clash);
  const last = trail.at(-1)!;
  const onTrail = trail.flatMap((node, index) => marksAt(marker, node, trail[index + 1], index === 0));
  const precise = castToExpected(marker, last);
  const atSource = argumentAtSource(marker, trail);
  // Where the trail is one expression, a mark anywhere on it serves one use, and the one at its end can name the type.
  const isOneExpression = trail.every(
    (node) => last.getSourceFile() === node.getSourceFile() && last.pos <= node.pos && node.end <= last.end,
  );
  const [first, others] = isOneExpression
    ? [precise, onTrail]
    : [onTrail.slice(0, NEAREST_TRIED), [...precise, ...onTrail.slice(NEAREST_TRIED).reverse()]];
  return [...atSource, ...first, ...others];
}

/** `get<Unchecked<User>>(url)`, for a chain that only hands on what the call gives, to where a `User` is expected. */
function argumentAtSource(marker: Marker, trail: Lead["trail"]): Mark[] {
  const { ts, before } = marker;
  const [source, last] = [trail[0], trail.at(-1)!];
  if (
    source === last ||
    !ts.isCallExpression(source) ||
    !ts.isExpression(last) ||
    openArgumentsOf(marker, source) === 0
  )
    return [];
  const looksInto = (node: ts.Node): boolean => isAccess(ts, node) && isAny(before.getTypeAtLocation(node.expression));
  const [given, expected] = [before.getTypeAtLocation(last), before.getContextualType(last)];
  const [held, wanted] = [given, expected].map(
    (type) => type && (isAny(given) ? type : typeArgumentsOf(before, type)[0]),
  );
  const isWhole = held && isAny(held) && wanted && !isTop(wanted) && !trail.some(looksInto);
  const text =
    isWhole && expectedTextOf(marker, last) && textOf(marker, before.getAwaitedType(wanted) ?? wanted, source);
  const says = (node: ts.Node): boolean => !!text && !!annotationOf(ts, node)?.getText().includes(text);
  return text && ts.findAncestor(source, says) && !isOnLineOf(source, text)
    ? giveAnyArguments(marker, source, 1, text)
    : [];
}

/** A type that a line has already is not written on it again. */
function isOnLineOf(node: ts.Node, type: string): boolean {
  const tree = node.getSourceFile();
  const line = tree.text.slice(tree.text.lastIndexOf("\n", node.getStart()) + 1, node.getStart());
  return line.includes(`: ${type}`) || line.includes(`<${type}>`);
}

/** The last resort for a value: its own type or the expected one, however long that is to write. */
export function lastResortsFor(marker: Marker, value: ts.Node): Mark[] {
  return [...cast(marker, value, formerTypeOf(marker, value, true)), ...castToExpected(marker, value, true)];
}

/** `JSON.parse(text) as Unchecked<User>`. On a literal, an assertion would hide a missing property. */
function castToExpected(marker: Marker, value: ts.Node, mayImport = false): Mark[] {
  const { ts } = marker;
  const isLiteral =
    ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value) || ts.isFunctionLike(value);
  // An `any` in one branch of a returned `?:` hides an error in the other from an old compiler, but not from ours.
  const outer = ts.findAncestor(value.parent, (node) => !ts.isParenthesizedExpression(node));
  if (marker.isForOldCompiler && outer && ts.isConditionalExpression(outer)) return [];
  const expected = isLiteral ? undefined : expectedTextOf(marker, value, mayImport);
  const former = expected && isOnLineOf(value, expected) ? formerTypeOf(marker, value) : undefined;
  return [...cast(marker, value, former), ...cast(marker, value, expected)];
}

/** `rows as Unchecked as User[]`, for an assertion that the compiler now refuses. Its result is the type that it was. */
export function stepInto(marker: Marker, assertion: ts.Node): Mark[] {
  return marker.ts.isAssertionExpression(assertion) ? cast(marker, assertion.expression, "any") : [];
}

/** Inside an optional chain the mark goes before the first `?.`: `(reply as { body: Unchecked } | undefined)?.body.id`. */
function castInChain(marker: Marker, value: ts.Node, former: string | undefined): Mark[] {
  const { ts, before } = marker;
  if (!breaksChain(ts, value)) return cast(marker, value, former);
  // The chain goes on without a `?.`, so this `undefined` comes only from an earlier one.
  const type = former?.replace(/^\((.* => .*)\) \| undefined$|^(.*) \| undefined$/, "$1$2");
  const orAbsent = (value as ts.CallExpression).questionDotToken ? " | undefined" : "";
  if (isAccess(ts, value) && type !== undefined) {
    const name = ts.isPropertyAccessExpression(value) ? value.name.text : "";
    const isDeclared = before.getNonNullableType(before.getTypeAtLocation(value.expression)).getProperty(name);
    return castInChain(
      marker,
      value.expression,
      (isDeclared ? `{ ${name}: ${type} }` : `Record<string, ${type}>`) + orAbsent,
    );
  }
  return ts.isCallExpression(value)
    ? castInChain(marker, value.expression, formerTypeOf(marker, value.expression))
    : [];
}

function marksAt(marker: Marker, node: ts.Node, next: ts.Node | undefined, isSource: boolean): Mark[] {
  const { ts, before } = marker;
  if (ts.isTypeReferenceNode(node)) {
    const declaration = symbolOf(ts, before, node.typeName)?.declarations?.find((each) => "typeParameters" in each);
    return giveAnyArguments(marker, node, closedDefaultsOf(marker, declaration));
  }
  if (ts.isBindingElement(node)) return forPattern(marker, holderOf(ts, before, node)!);
  if (ts.isParameter(node) || (ts.isVariableDeclaration(node) && isSource)) {
    return annotationOf(ts, node) ? [] : retype(marker, node, formerTypeOf(marker, node));
  }
  if (!ts.isExpression(node) || ts.isFunctionLike(node)) return [];

  // `(await response.json()) as Unchecked` reads better than a cast of the promise, and serves as many uses.
  const isUnwrappedNext =
    next === node.parent &&
    (isAccess(ts, next) ||
      ts.isAwaitExpression(next) ||
      ts.isParenthesizedExpression(next) ||
      ts.isNonNullExpression(next)) &&
    canBeCast(ts, next) &&
    !isAny(before.getTypeAtLocation(node));
  return [
    ...(isCall(ts, node) && isSource ? giveAnyArguments(marker, node, openArgumentsOf(marker, node)) : []),
    ...forHolder(marker, node),
    ...(isUnwrappedNext ? [] : castInChain(marker, node, formerTypeOf(marker, node))),
  ];
}

/** How many type arguments of a call were `any` for want of anything to infer them from. */
function openArgumentsOf(marker: Marker, call: Call): number {
  const { ts, before } = marker;
  const declaration = before.getResolvedSignature(call)?.declaration;
  if (ts.isCallExpression(call)) return closedDefaultsOf(marker, declaration);
  const given = typeArgumentsOf(before, before.getTypeAtLocation(call));
  const signatures = before.getTypeAtLocation(call.expression).getConstructSignatures();
  const takesThem = signatures.some(({ typeParameters }) => typeParameters?.length === given.length);
  return takesThem && given.every((type) => isAny(type)) ? given.length : 0;
}

/** How many of the first type parameters had `any` for their default. */
function closedDefaultsOf(marker: Marker, declaration: ts.Node | undefined): number {
  const { typeParameters = [] } = (declaration ?? {}) as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
  const firstOther = typeParameters.findIndex((parameter) => editsWithin(marker, parameter.default).length === 0);
  return firstOther < 0 ? typeParameters.length : firstOther;
}

/** `const { body, status } = response` */
function forPattern(marker: Marker, holder: Holder): Mark[] {
  const { ts } = marker;
  const { name } = holder;
  if (!isPattern(ts, name)) return [];
  const elements = ts.isObjectBindingPattern(name) ? name.elements : [];
  const namesOf = (some: readonly ts.BindingElement[]): string[] =>
    some.map((element) => (element.dotDotDotToken ? "" : (element.propertyName ?? element.name).getText()));
  if (annotationOf(ts, holder))
    return extend(marker, holder, namesOf(elements.filter((each) => differs(marker, each))));
  return retype(marker, holder, membersText(marker, holder, namesOf(elements)));
}

/** One mark on `response`, when `response.body` is looked into more than once. */
function forHolder(marker: Marker, read: ts.Node): Mark[] {
  const { ts, before, isOwn } = marker;
  const holder = holderOf(ts, before, read);
  if (!holder || !isOwn(holder) || !ts.isIdentifier(holder.name) || !isAny(before.getTypeAtLocation(read))) return [];
  // Other files, and so new code, would get the loose type too.
  if (ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export) return [];

  const uses = usesOf(ts, before, holder).map(({ parent }) => parent);
  const reads = uses.filter(ts.isPropertyAccessExpression);
  const isLookedInto = ({ parent }: ts.Node): boolean =>
    isAccess(ts, parent) || (ts.isVariableDeclaration(parent) && isPattern(ts, parent.name));
  const trusted = reads.filter(
    (each) => isLookedInto(each) && isAny(before.getTypeAtLocation(each)) && differs(marker, each),
  );
  if (trusted.length < 2) return [];

  const namesOf = (some: ts.PropertyAccessExpression[]): string[] => some.map(({ name }) => name.text);
  if (annotationOf(ts, holder)) return extend(marker, holder, namesOf(trusted));
  const [named, loose] = [
    textOf(marker, before.getTypeAtLocation(holder), holder),
    membersText(marker, holder, namesOf(trusted)),
  ];
  if (named && loose && !named.includes("|")) return retype(marker, holder, `${named} & ${loose}`);
  const isOnlyRead = ts.isVariableDeclaration(holder) && reads.length === uses.length;
  return isOnlyRead ? retype(marker, holder, membersText(marker, holder, namesOf(reads))) : [];
}

function extend(marker: Marker, holder: Holder, names: string[]): Mark[] {
  const members = membersText(marker, holder, names);
  return members === undefined ? [] : intersect(marker, holder.type, members);
}

/** Gives a type to a variable or a parameter that has no annotation. */
function retype(marker: Marker, holder: Holder, type: string | undefined): Mark[] {
  const { ts } = marker;
  if (ts.isParameter(holder)) return annotate(marker, holder, type);
  const loop = holder.parent.parent;
  if (!ts.isForOfStatement(loop)) return holder.initializer ? cast(marker, holder.initializer, type) : [];
  return cast(marker, loop.expression, type && `${loop.awaitModifier ? "Async" : ""}Iterable<${type}>`);
}

/** A cast leaves the inside of a function as strictly checked as it was. A method cannot be cast, and so gets no mark. */
function forClash(marker: Marker, value: ts.Node, clash: Clash): Mark[] {
  const { ts, before } = marker;
  const expression = (ts.isPropertyDeclaration(value) && value.initializer) || value;
  const types =
    clash.parameters.length > 0
      ? acceptingSignaturesOf(marker, expression, clash)
      : [textOf(marker, before.getNonNullableType(clash.target), value)];
  const own =
    isFunctionLiteral(ts, expression) && clash.parameters.length === 1
      ? expression.parameters[clash.parameters[0]!]
      : undefined;
  // A mark must not replace the last mention of a type, whose import would then be unused.
  const isDispensable = (name: ts.Identifier): boolean =>
    !ts.isTypeReferenceNode(name.parent) ||
    marker.lens.authorOf(symbolOf(ts, before, name)?.declarations?.[0] ?? name) === "standard-library" ||
    identifiersIn(ts, name.getSourceFile(), name.text).length > 2;
  const isUnused =
    own?.type &&
    !own.dotDotDotToken &&
    ts.isIdentifier(own.name) &&
    usesOf(ts, before, own).length === 0 &&
    findAll(own.type, ts.isIdentifier).every(isDispensable);
  return [...(isUnused ? retypeUnused(marker, own) : []), ...types.flatMap((type) => cast(marker, expression, type))];
}
