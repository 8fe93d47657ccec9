import { ts } from "ts-morph";
import { endOfValueIn, isBinding, isWritten, outermost, stepOn, type Binding } from "../../program/flow/onward.js";
import { isAccess, isAssignment, type Access } from "../../program/syntax.js";
import { constraintOf, isObject } from "../../program/types/inspect.js";
import type { Context, ValueFlow } from "../rule.js";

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

/** For a name, `end` is where it is given another object. */
type Visit = [node: ts.Expression | Binding, alias: Alias, end: number];

/** Bounds the cost of a value that is passed on through much of a program. The nearest uses come first. */
const MAX_HOLDERS = 30;

/** Follows a value through variables, class properties and calls, to the first write that breaks its own type. */
export function harmfulWriteThrough(flow: ValueFlow, context: Context): HarmfulWrite | undefined {
  const { checker } = context;
  const queue = startOf(flow);
  const visited = new Set<Binding>();
  for (const [node, alias, end] of queue) {
    for (const { to, as, key } of stepOn(context, node)) {
      if (ts.isIdentifier(to) && to.pos >= end) continue;
      const isWrite = as === "part" && isAccess(ts, to) && alias.within.length === 0;
      const write = isWrite && harmfulWriteAt(to, key, alias, checker);
      if (write) return write;
      const within = as === "whole" ? [key, ...alias.within] : alias.within;
      const next = as === "part" ? enter(alias, key, checker) : { ...alias, within };
      if (next && !isBinding(ts, to)) queue.push([to, next, Infinity]);
      else if (next && isBinding(ts, to) && !visited.has(to) && visited.add(to).size <= MAX_HOLDERS)
        queue.push([to, next, endOfValueIn(context, to, isBinding(ts, node) ? node : outermost(ts, node))]);
    }
  }
  return undefined;
}

/** The search enters the parts of a value itself, so it starts only from a whole value or from what a spread copies. */
function startOf({ node, value, path, source, target }: ValueFlow): Visit[] {
  if (!value || !isObject(source) || !isObject(target)) return [];
  const [step, deeper] = path;
  if (!ts.isSpreadAssignment(node))
    return step ? [] : [[value, { actual: source, seenAs: target, within: [] }, Infinity]];
  return step?.kind === "property" && !deeper
    ? [[node.parent, { actual: source, seenAs: target, within: [step.name] }, Infinity]]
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
  if (!isWritten(ts, place)) return undefined;
  // A destructuring assignment is taken to store anything that the place allows.
  return checker.getTypeAtLocation(isAssignment(ts, parent) ? parent : place);
}

function typeAt(type: ts.Type, key: Key, checker: ts.TypeChecker): ts.Type | undefined {
  const property = key === undefined ? undefined : type.getProperty(key);
  if (property) return checker.getTypeOfSymbol(property);
  return type.getStringIndexType() ?? (key === undefined ? type.getNumberIndexType() : undefined);
}
