import { ts } from "ts-morph";
import { isAssignment } from "../../program/syntax.js";
import { constraintOf, isObject } from "../../program/types/inspect.js";
import type { ValueFlow } from "../rule.js";
import { holderOf, mentionsOf, parameterOf, type Holder } from "./holders.js";
import { holderOfElements, isWritten, outermost } from "./uses.js";

/** A write that the alias's type allows, and that the object's own type does not. */
export interface HarmfulWrite {
  /** Such as `home.pet`. */
  place: ts.Expression;
  stored: ts.Type;
  /** What the object's own type says that the property holds. */
  expected: ts.Type;
}

/** The name of a property. Undefined stands for an element, or a key that is computed. */
type Key = string | undefined;

/** An object under two types. */
interface Alias {
  actual: ts.Type;
  seenAs: ts.Type;
  /** The keys that lead to the object from the expression at hand: `["home"]` once it has been put in `{ home }`. */
  within: Key[];
}

/** Bounds the cost of a value that is passed on through much of a program. The nearest uses come first. */
const MAX_HOLDERS = 30;

/** Follows a value through variables, class properties and calls, to the first write that breaks its own type. */
export function harmfulWriteThrough(flow: ValueFlow, checker: ts.TypeChecker): HarmfulWrite | undefined {
  const queue = startOf(flow);
  const visited = new Set<Holder>();

  const visit = (use: ts.Expression, alias: Alias | undefined): void => void (alias && queue.push([use, alias]));
  const bind = (holder: Holder | undefined, alias: Alias | undefined, given: ts.Node): void => {
    if (!holder || !alias || visited.has(holder) || visited.size >= MAX_HOLDERS) return;
    visited.add(holder);
    if (!ts.isObjectBindingPattern(holder.name) && !ts.isArrayBindingPattern(holder.name)) {
      for (const mention of mentionsOf(holder, given, checker)) visit(mention, alias);
      return;
    }
    for (const element of holder.name.elements) {
      if (ts.isOmittedExpression(element) || element.dotDotDotToken) continue;
      const key = ts.isObjectBindingPattern(holder.name) ? (element.propertyName ?? element.name).getText() : undefined;
      bind(element, enter(alias, key, checker), given);
    }
  };

  for (const [mention, alias] of queue) {
    const use = outermost(mention);
    const { parent } = use;
    const wrapped = (key: Key): Alias => ({ ...alias, within: [key, ...alias.within] });
    const elements = holderOfElements(use);

    if (elements) bind(elements, enter(alias, undefined, checker), use);
    else if (isAccess(parent) && parent.expression === use) {
      const key = keyOf(parent, checker);
      const write = alias.within.length === 0 ? harmfulWriteAt(parent, key, alias, checker) : undefined;
      if (write) return write;
      visit(parent, enter(alias, key, checker));
    } else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      visit(parent.parent, wrapped(ts.isComputedPropertyName(parent.name) ? undefined : parent.name.text));
    } else if (ts.isArrayLiteralExpression(parent)) visit(parent, wrapped(undefined));
    else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
      bind(parameterOf(parent.parent.parent.parent, [], 0, checker), wrapped(parent.parent.name.getText()), use);
    } else bind(holderOf(use, checker), alias, use);
  }
  return undefined;
}

/** The search enters the parts of a value itself, so it starts only from a whole value or from what a spread copies. */
function startOf({ node, value, path, source, target }: ValueFlow): [ts.Expression, Alias][] {
  if (!value || !isObject(source) || !isObject(target)) return [];
  const [step, deeper] = path;
  if (!ts.isSpreadAssignment(node)) return step ? [] : [[value, { actual: source, seenAs: target, within: [] }]];
  return step?.kind === "property" && !deeper
    ? [[node.parent, { actual: source, seenAs: target, within: [step.name] }]]
    : [];
}

/** What `alias[key]` is. Undefined when that is another object, or has the same type under both names. */
function enter(alias: Alias, key: Key, checker: ts.TypeChecker): Alias | undefined {
  const { within } = alias;
  if (within.length > 0) return within[0] === key ? { ...alias, within: within.slice(1) } : undefined;
  const [actual, seenAs] = [alias.actual, alias.seenAs].map((type) => {
    const part = typeAt(type, key, checker);
    return part && checker.getNonNullableType(part);
  });
  return actual && seenAs && actual !== seenAs ? { actual, seenAs, within } : undefined;
}

function harmfulWriteAt(place: Access, key: Key, alias: Alias, checker: ts.TypeChecker): HarmfulWrite | undefined {
  const stored = storedIn(place, checker);
  // Elements of arrays are judged by their types alone, whether or not a write is in sight.
  if (!stored || stored.flags & ts.TypeFlags.Any || checker.isArrayLikeType(alias.actual)) return undefined;
  const [expected, allowed] = [typeAt(alias.actual, key, checker), typeAt(alias.seenAs, key, checker)];
  if (!expected || !allowed || checker.isTypeAssignableTo(allowed, expected)) return undefined;

  // `options.mode ??= "fast"` leaves alone a property that is always there.
  const isDefault =
    isAssignment(ts, place.parent) && place.parent.operatorToken.kind === ts.SyntaxKind.QuestionQuestionEqualsToken;
  if (isDefault && checker.getNonNullableType(expected) === expected) return undefined;
  // After `if (isCatHome(home))`, the write is to some other object.
  const narrowed = checker.getTypeAtLocation(place.expression);
  if (!checker.isTypeAssignableTo(alias.actual, constraintOf(checker, narrowed))) return undefined;

  const isHarmful = checker.isTypeAssignableTo(stored, allowed) && !checker.isTypeAssignableTo(stored, expected);
  return isHarmful ? { place, stored, expected } : undefined;
}

/** What `place = value`, `place++` or `delete place` leaves there. Undefined for a read. */
function storedIn(place: Access, checker: ts.TypeChecker): ts.Type | undefined {
  const { parent } = place;
  if (ts.isDeleteExpression(parent)) return checker.getUndefinedType();
  if (!isWritten(place)) return undefined;
  // A destructuring assignment is taken to store anything that the place allows.
  return checker.getTypeAtLocation(isAssignment(ts, parent) ? parent : place);
}

function typeAt(type: ts.Type, key: Key, checker: ts.TypeChecker): ts.Type | undefined {
  const property = key === undefined ? undefined : type.getProperty(key);
  if (property) return checker.getTypeOfSymbol(property);
  return type.getStringIndexType() ?? (key === undefined ? type.getNumberIndexType() : undefined);
}

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function keyOf(access: Access, checker: ts.TypeChecker): Key {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  const key = checker.getTypeAtLocation(access.argumentExpression);
  return key.isStringLiteral() ? key.value : undefined;
}
