import { basename } from "node:path";
import { ts } from "ts-morph";
import { quoteApart } from "../../program/types/inspect.js";
import { membersOf } from "../../program/types/parts.js";
import { endsInHarmlessCallee, type Tolerance } from "../flow/callees.js";
import { containerOf, pairContents, underlyingContainerOf } from "../flow/collections.js";
import { harmfulWriteThrough } from "../flow/property-writes.js";
import { isShared } from "../flow/sharing.js";
import { insertsNothing } from "../flow/uses.js";
import type { Context, Hole, Rule, ValueFlow } from "../rule.js";
import { makeTargetReadonly } from "../suggestions.js";

const ONLY_READING: Tolerance = {
  allowsUse: insertsNothing,
  // Packages seldom say `readonly`, so a function with a result is trusted not to change its arguments.
  trustsPackage: (signature) => !(signature.getReturnType().flags & ts.TypeFlags.Void),
};

/** `const animals: Animal[] = dogs`, and `{ pet: Dog }` given to a function that sets `home.pet = cat`. */
export const mutableCovariance: Rule = {
  inFlow: (flow, context) => [...widenedCollection(flow, context), ...widenedProperty(flow, context)],
};

function widenedCollection(flow: ValueFlow, context: Context): Hole[] {
  const { source, target, value, path } = flow;
  const { checker } = context;
  const seenAs = containerOf(target, context);
  const held = seenAs?.isMutable && underlyingContainerOf(source, context);
  if (!held) return [];

  // `any[]` is how a declaration says "whatever array", and a never[] holds nothing that could be misread.
  const isWidened = ([narrow, wide]: [ts.Type, ts.Type]): boolean =>
    !(narrow.flags & ts.TypeFlags.Never) &&
    !(wide.flags & ts.TypeFlags.Any) &&
    checker.isTypeAssignableTo(narrow, wide) &&
    !checker.isTypeAssignableTo(wide, narrow);
  if (!pairContents(held, seenAs).some(isWidened)) return [];

  // `() => Dog[]` may return a new array each time, which is safe as an `Animal[]`. Its type does not say.
  if (path.some(({ kind }) => kind === "result")) return [];
  if ((value && !isShared(value, context)) || endsInHarmlessCallee(flow, ONLY_READING, context)) return [];
  const [narrow, wide] = quoteApart(checker, source, target);
  const message = `An existing ${narrow} is aliased as a mutable ${wide}.`;
  const isHarmless =
    isSetting(flow, context) || endsInHarmlessCallee(flow, { ...ONLY_READING, followsElements: true }, context);
  return [{ message, isHarmless, suggestion: makeTargetReadonly(flow, checker) }];
}

/** A component does not change its props, nor a package the lists in its options. */
function isSetting({ value }: ValueFlow, { checker, authorOf }: Context): boolean {
  if (!value) return false;
  const isLiteralPart = (node: ts.Node): boolean =>
    ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) || ts.isObjectLiteralElement(node);
  if (ts.isJsxExpression(ts.findAncestor(value.parent, (node) => !isLiteralPart(node))!)) return true;
  const member = ts.findAncestor(value.parent, (node) => !ts.isArrayLiteralExpression(node))!;
  if (!ts.isPropertyAssignment(member) && !ts.isShorthandPropertyAssignment(member)) return false;
  const options = checker.getContextualType(member.parent);
  const declared = membersOf(options ?? checker.getNeverType()).flatMap(
    (each) => each.getProperty(member.name.getText())?.declarations ?? [],
  );
  return declared.length > 0 && declared.every((each) => authorOf(each) === "package");
}

/** Nearly every property is mutable and nearly none is written, so here a write must be in sight. */
function widenedProperty(flow: ValueFlow, context: Context): Hole[] {
  const { source, target, value } = flow;
  const { checker } = context;
  // Each member of a literal is checked on its own, where it is written.
  if (!value || ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return [];
  const write = harmfulWriteThrough(flow, context);
  if (!write || !isShared(value, context)) return [];

  const file = write.place.getSourceFile();
  const line = file.getLineAndCharacterOfPosition(write.place.getStart()).line + 1;
  const [narrow, wide] = quoteApart(checker, source, target);
  const [stored, expected] = quoteApart(checker, write.stored, write.expected);
  const aliased = `An existing ${narrow} is aliased as ${wide}`;
  const written = `${basename(file.fileName)}:${line} stores ${stored} where ${expected} is expected`;
  return [{ message: `${aliased}, and ${written}.`, since: "2" }];
}
