// Plans the check for a type that is written.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { indentAt } from "../../base/text/position.js";
import { isBinding, stepOn, type Binding } from "../../program/flow/onward.js";
import { isMarked } from "../../program/marks.js";
import { usesOf } from "../../program/names.js";
import { findAll, isAccess, unwrap, withoutParentheses, withParentheses } from "../../program/syntax.js";
import { isCallable, membersOf, typeArgumentsOf } from "../../program/types/parts.js";
import { deliveredBy } from "../checked.js";
import type { Claim } from "../claim.js";
import { isInstalled, type Lens } from "../lens.js";
import { holdsAtTop, referenceTo } from "../shapes/names.js";
import type { ShapeReader } from "../shapes/reader.js";
import type { Shape } from "../shapes/shape.js";
import { isDirect, typeArgumentsAt } from "../type-arguments.js";
import { isData, isEventual, isStream } from "../types.js";
import type { Check, Plan, Wrap } from "./checkable.js";
import { conditionsBetween } from "./conditions.js";
import { handledBeyond, noteFilledIn } from "./infer.js";
import { requireCheckable } from "./obstacles.js";
import { nameFor, Obstacle, rangeOf, rebinding, startOfBody, wrapOf } from "./sites.js";
import { UsageReader, type Usage } from "./usage.js";

export interface Planner extends Lens {
  shapes: ShapeReader;
}

export function planForClaim(planner: Planner, claim: Claim): Plan {
  const { value } = claim;
  return planner.ts.isParameter(value) ? forParameter(planner, claim, value) : forExpression(planner, claim, value);
}

function forExpression(planner: Planner, claim: Claim, value: ts.Expression): Plan {
  const { ts, checker } = planner;
  const result = checker.getTypeAtLocation(value);
  const isLater = isEventual(result);
  const { parent } = withParentheses(ts, value);
  const awaited = isLater && ts.isAwaitExpression(parent) ? parent : undefined;
  let operand = value;
  while (ts.isAssertionExpression(withoutParentheses(ts, operand)))
    operand = (withoutParentheses(ts, operand) as ts.AsExpression).expression;
  const later = isLater && !awaited ? deliveryOf(planner, checker.getTypeAtLocation(operand)) : undefined;
  const delivered = (isStream(result) ? typeArgumentsOf(checker, result)[0] : checker.getAwaitedType(result)) ?? result;

  const holder =
    operand === value && !isDirect(checker, delivered, claim.type)
      ? memberFor(planner, delivered, claim.type, isLater)
      : undefined;
  const type = holder?.type ?? delivered;
  const start = isLater ? deliveredBy(planner, value) : value;
  const { root } = start ? new UsageReader(planner).visit(start) : new UsageReader(planner);
  const shape = shapeFor(
    planner,
    claim,
    type,
    holder ? root.part(typeof holder.key === "number" ? undefined : holder.key) : root,
  );
  const source = unwrap(ts, claim.origin.place as ts.Expression);
  if (start && ts.isCallExpression(source) && isAccess(ts, source.expression))
    requireUnconditional(planner, start, [source.expression.expression.getText()]);

  const written = ts.isAssertionExpression(value) ? value.type : claim.node === value ? undefined : claim.node;
  const site = awaited ? wrapOf(planner, awaited, awaited) : wrapOf(planner, value, operand, later);
  const patches: Patch[] =
    awaited && operand !== value ? [[...rangeOf(withParentheses(ts, value)), rangeOf(operand)]] : [];
  if (written && operand === value)
    patches.push(...argumentPatches(planner, value as ts.CallExpression, written, !holder));
  const check = { shape, site, name: nameFor(planner, awaited ?? value), key: holder?.key };
  return { checks: [holder ? check : { ...check, type: textOf(planner, type, value, written) }], patches };
}

/** The check now says what the value is, so the call need not. A holder keeps its type argument, without a mark. */
function argumentPatches(planner: Planner, call: ts.CallExpression, written: ts.Node, isWhole: boolean): Patch[] {
  const isFree = !typeArgumentsAt(planner, call).find((each) => each.written === written)?.parameter.constraint;
  if (isWhole && isFree) return [[...rangeOf(written), "unknown"]];
  return isMarked(planner.ts, call) ? [[...rangeOf(written), withoutMarks(planner, written).getText()]] : [];
}

function deliveryOf(planner: Planner, type: ts.Type): Wrap["later"] {
  if (type.getSymbol()?.name === "Promise") return { by: "promise" };
  const from = isStream(type) && referenceTo(planner, type.getSymbol())?.package;
  if (from) return { by: "stream", package: from };
  throw new Obstacle("Its values come later, and not by a plain promise. Check them where they are awaited.");
}

/** The `data` of a response. A holder with methods that is there at once, such as a hook's, is filled in later. */
function memberFor(
  planner: Planner,
  holder: ts.Type,
  claimed: ts.Type,
  hasArrived: boolean,
): { key: string | number; type: ts.Type } | undefined {
  const { ts, checker } = planner;
  const holdsIt = (type: ts.Type): boolean =>
    isDirect(checker, type, claimed) ||
    membersOf(type).some((each) => !isCallable(each) && each.aliasTypeArguments?.includes(claimed));
  if (
    holdsIt(holder) &&
    isData(planner, holder) &&
    !holder
      .getProperties()
      .some((each) => isInstalled(planner, each.valueDeclaration) && holdsIt(checker.getTypeOfSymbol(each)))
  )
    return undefined;
  const members = holder
    .getProperties()
    .filter((each) => !(each.flags & ts.SymbolFlags.Method) && holdsIt(checker.getTypeOfSymbol(each)));
  if (members.length !== 1 || !(hasArrived || isData(planner, holder)))
    throw new Obstacle(
      "It gives a handle, whose values arrive later or through its methods. Check them where they arrive.",
    );
  // Of `Reply<Data, Fault> { data: Data; error: Fault }`, a call that succeeds fills in only the first.
  const given = holder.aliasTypeArguments ?? typeArgumentsOf(checker, holder);
  if (!checker.isTupleType(holder) && given.findIndex(holdsIt) > 0)
    throw new Obstacle(`Its '${members[0]!.name}' may be there only after a failure. Check it where it is read.`);
  const { name } = members[0]!;
  return { key: checker.isTupleType(holder) ? Number(name) : name, type: checker.getTypeOfSymbol(members[0]!) };
}

function forParameter(planner: Planner, claim: Claim, parameter: ts.ParameterDeclaration): Plan {
  const { ts, checker } = planner;
  const { root } = new UsageReader(planner).visit(parameter);
  const position = startOfBody(planner, parameter.parent);
  const name = nameFor(planner, parameter);
  if (claim.members) {
    const checks = claim.members.map(({ symbol, type }): Check => {
      const key = symbol.name;
      const origin = { place: parameter, declarations: [symbol.valueDeclaration!] };
      const shape = shapeFor(planner, { ...claim, origin }, type, root.part(key));
      const element = stepOn(planner, parameter).find((move) => move.key === key)?.to as ts.BindingElement | undefined;
      const { name: subject } = element ?? parameter;
      if (!ts.isIdentifier(subject))
        throw new Obstacle(`Its '${key}' is taken apart as it arrives. Give it a name, and run \`fix\` again.`);
      const site = { kind: "statement" as const, ...position, subject: subject.text };
      if (!element && checker.getTypeOfSymbol(symbol) === type) return { shape, name: key, key, site };
      const member = element ? site : { ...site, subject: `${subject.text}.${key}` };
      return { shape, name: key, type: textOf(planner, type, parameter), site: member };
    });
    return { checks, patches: [] };
  }
  const siblings = parameter.parent.parameters
    .filter((each) => each.pos < parameter.pos)
    .map((each) => each.name.getText());
  requireUnconditional(planner, parameter, siblings);
  const type = checker.getTypeAtLocation(parameter);
  const check = {
    shape: shapeFor(planner, claim, type, root),
    name,
    type: textOf(planner, type, parameter, parameter.type),
  };
  if (parameter.type && !ts.getDecorators(parameter)) {
    const { site, patches } = rebinding(planner, parameter);
    return { checks: [{ ...check, site }], patches };
  }
  // A decorator reads the parameter's type at run time, so that must stay.
  if (!ts.isIdentifier(parameter.name))
    throw new Obstacle("It is taken apart as it arrives. Give it a name, and run `fix` again.");
  return {
    checks: [{ ...check, site: { kind: "statement", ...position, subject: parameter.name.text } }],
    patches: [],
  };
}

function shapeFor(planner: Planner, { origin, picks }: Claim, type: ts.Type, usage: Usage): Shape {
  const { checker, shapes } = planner;
  const shape = shapes.shapeOf(type);
  requireCheckable(planner, shape, shapes.definitions, origin, picks);
  if (picks && usage.types.some((each) => checker.getNonNullableType(each) !== each)) usage.absent.add("undefined");
  const handled = handledBeyond(usage, shape, shapes.definitions);
  noteFilledIn(usage, shape, shapes);
  if (handled)
    throw new Obstacle(
      `A check would refuse what is handled today: ${handled}. Widen the type, and run \`fix\` again.`,
    );
  return shape;
}

/** After `if (!response.ok)` or `if (error)`, the value is of its type only on the way that goes on. */
function requireUnconditional(planner: Planner, start: ts.Expression | Binding, related: string[]): void {
  const { ts, checker } = planner;
  const [move] = isBinding(ts, start) ? [{ to: start }] : stepOn(planner, start);
  const binding = move && isBinding(ts, move.to) && !ts.isPropertyDeclaration(move.to) ? move.to : undefined;
  const asks = (condition: ts.Node): boolean =>
    ts.isExpression(condition) &&
    !ts.isFunctionLike(condition) &&
    findAll(condition, ts.isIdentifier).some(({ text }) => related.includes(text));
  const uses = binding?.getSourceFile() === start.getSourceFile() ? usesOf(ts, checker, binding) : [];
  const tests = uses.map((use) => conditionsBetween(ts, binding!, use).find(asks));
  if (tests.length > 0 && tests.every(Boolean))
    throw new Obstacle(
      `The code uses it only after testing \`${tests[0]!.getText()}\`, so on the other way it may be something else. Move the type below that test.`,
    );
}

/** The text of a type. The annotation that the user wrote is reused if it stands for the same type. */
function textOf(planner: Planner, type: ts.Type, at: ts.Node, written?: ts.Node): string {
  const { ts, checker } = planner;
  const plain = written && withoutMarks(planner, written);
  const [held] = (plain as ts.TypeReferenceNode | undefined)?.typeArguments ?? [];
  const node = [plain, held && withoutMarks(planner, held)].find(
    (each) => each && checker.getTypeFromTypeNode(each as ts.TypeNode) === type,
  );
  if (node && !holdsAtTop(planner, node))
    throw new Obstacle(
      "Its type is declared inside a function. Move that to the top of the file, and run `fix` again.",
    );
  const indent = node ? indentAt(node.getSourceFile().text, node.end) : "";
  return (
    node?.getText().replace(/\r?\n/g, "\n").replaceAll(`\n${indent}`, "\n") ??
    checker.typeToString(type, at.getSourceFile(), ts.TypeFormatFlags.NoTruncation)
  );
}

function withoutMarks({ ts }: Lens, type: ts.Node): ts.Node {
  const isMark =
    (ts.isTypeReferenceNode(type) || ts.isImportTypeNode(type)) && /^(import\(.*?\)\.)?Unchecked</.test(type.getText());
  return isMark ? type.typeArguments![0]! : type;
}
