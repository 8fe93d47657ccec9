// Plans the check for a value that has no type, from what the code does with it.
import type { ts } from "ts-morph";
import type { Patch } from "../../../transforms/contract.js";
import { isBinding, isWritten } from "../../program/flow/onward.js";
import { isMarked } from "../../program/marks.js";
import { declarationOf, typeAt, usesOf } from "../../program/names.js";
import { breaksChain, withoutParentheses, withParentheses } from "../../program/syntax.js";
import { isTop } from "../../program/types/parts.js";
import type { Lens } from "../lens.js";
import type { Origin } from "../origin.js";
import { isOpenData, type Carrier } from "../reads.js";
import type { Plan, Statement } from "./checkable.js";
import type { Planner } from "./from-claims.js";
import { shapeFromUses } from "./infer.js";
import { requireCheckable, saysNothing } from "./obstacles.js";
import { after, freeName, nameFor, Obstacle, rangeOf, rebinding, startOfBody, wrapOf } from "./sites.js";
import { UsageReader } from "./usage.js";

/** One value, which a function may read again and again as `request.body`. */
export interface Untyped {
  carriers: [Carrier, ...Carrier[]];
  origin: Origin;
}

/** Equal for the mentions of one member of a name that keeps its value. */
export function identityOf(lens: Lens, carrier: Carrier): ts.Node | string {
  const { ts, checker } = lens;
  if (!ts.isPropertyAccessExpression(carrier) || !ts.isIdentifier(carrier.expression) || ts.isOptionalChain(carrier))
    return carrier;
  const holder = declarationOf(ts, checker, carrier.expression);
  const owner = ts.findAncestor(carrier, ts.isFunctionLike);
  if (
    !holder ||
    !owner ||
    !isBinding(ts, holder) ||
    ts.isPropertyDeclaration(holder) ||
    holder.getSourceFile() !== carrier.getSourceFile()
  )
    return carrier;
  const changes = (use: ts.Identifier): boolean =>
    isWritten(ts, use) || (use.parent.getText() === carrier.getText() && isWritten(ts, use.parent));
  return usesOf(ts, checker, holder).some(changes) ? carrier : `${holder.pos} ${owner.pos} ${carrier.name.text}`;
}

export function usageOf(lens: Lens, { carriers }: Untyped): UsageReader {
  const { ts, checker } = lens;
  const reader = new UsageReader(lens);
  const [first] = carriers;
  const type = typeAt(ts, checker, first);
  if (checker.isArrayType(type)) reader.root.rely(["list"], true);
  else if (!isTop(type) && checker.getNonNullableType(type) !== type) reader.root.absent.add("undefined").add("null");
  if (carriers.length === 1) return reader.visit(first);
  // The check goes before the statement that holds the first mention.
  const { pos } = statementAround(lens, carriers) ?? first;
  for (const carrier of carriers) reader.visitAfter({ pos, end: pos - 1 } as ts.Node, carrier as ts.Expression);
  return reader;
}

export function planFromUses(planner: Planner, untyped: Untyped, { root }: UsageReader): Plan {
  const { ts, checker, shapes } = planner;
  const { carriers, origin } = untyped;
  const [first] = carriers;
  const shape = shapeFromUses(root, shapes, checker);
  if (
    saysNothing(shape, shapes.definitions) ||
    (shape.kind === "array" && saysNothing(shape.element, shapes.definitions))
  )
    throw new Obstacle("Neither a type nor a use says what it should be. Write its type, and run `fix` again.");
  if (shape.kind === "inexpressible" && root.types.length === 0)
    throw new Obstacle(`Its uses give no type, because ${shape.why}. Write its type, and run \`fix\` again.`);
  requireCheckable(planner, shape, shapes.definitions, origin);

  const check = { shape, name: nameFor(planner, first) };
  if (!ts.isExpression(first)) {
    const { site, patches } = rebinding(planner, first);
    return { checks: [{ ...check, site }], patches };
  }
  if (carriers.length === 1)
    return { checks: [{ ...check, site: wrapOf(planner, withMarks(planner, first), first) }], patches: [] };
  const name = freeName(planner, first, (first as ts.PropertyAccessExpression).name.text);
  const site: Statement = {
    kind: "statement",
    ...before(planner, carriers),
    subject: first.getText(),
    declares: `const ${name}`,
  };
  const patches = carriers.map((each): Patch => [...wrapOf(planner, withMarks(planner, each), each).whole, name]);
  return { checks: [{ ...check, name, site }], patches };
}

/** A value with the bare marks and the `as any` around it, which the check replaces. */
export function withMarks(lens: Lens, value: ts.Node): ts.Node {
  const { ts, checker } = lens;
  const { parent } = withParentheses(ts, value);
  const isBare =
    ts.isAsExpression(parent) &&
    (isMarked(ts, parent)
      ? isOpenData(lens, checker.getTypeAtLocation(parent))
      : parent.type.kind === ts.SyntaxKind.AnyKeyword);
  return isBare && !breaksChain(ts, withoutParentheses(ts, parent)) ? withMarks(lens, parent) : value;
}

/** The statement with the first mention, in the innermost block that has them all. */
function statementAround({ ts }: Lens, carriers: Carrier[]): ts.Node | undefined {
  const { end } = carriers.at(-1)!;
  return ts.findAncestor(carriers[0], (node) =>
    ts.isFunctionLike(node) ? "quit" : ts.isBlock(node.parent) && end <= node.parent.end,
  );
}

function before(lens: Lens, carriers: Carrier[]): Pick<Statement, "at" | "indent"> {
  const { ts } = lens;
  const statement = statementAround(lens, carriers);
  const block = statement?.parent as ts.Block | undefined;
  const previous = block?.statements[block.statements.indexOf(statement as ts.Statement) - 1];
  if (previous) return after(lens, previous);
  const owner = startOfBody(lens, ts.findAncestor(carriers[0], ts.isFunctionLike)!);
  if (!block || ts.isFunctionLike(block.parent)) return owner;
  return { at: rangeOf(block)[0] + 1, indent: after(lens, statement!).indent };
}
