// Where a check can stand.
import type { ts } from "ts-morph";
import type { Patch, Range } from "../../../transforms/contract.js";
import { indentAt } from "../../base/text/position.js";
import { isWritten } from "../../program/flow/onward.js";
import { writtenRange, writtenSpanOf } from "../../program/frameworks/translation.js";
import { identifiersIn, usesOf } from "../../program/names.js";
import { bodyOf, breaksChain, withParentheses } from "../../program/syntax.js";
import type { Lens } from "../lens.js";
import type { Statement, Wrap } from "./checkable.js";

/** Thrown with why a place cannot have a check, and what to do. */
export class Obstacle extends Error {}

export function rangeOf(node: ts.Node): Range {
  const span = writtenSpanOf(node);
  if (!span) throw new Obstacle("A framework's compiler rewrites this code. Check the value by hand.");
  return [span.start, span.end];
}

/** Around `whole`, of which only `value` stays. Parentheses that the call makes needless go too. */
export function wrapOf({ ts }: Lens, whole: ts.Node, value: ts.Node, later?: Wrap["later"]): Wrap {
  const outer = withParentheses(ts, whole);
  if (breaksChain(ts, whole) || isWritten(ts, outer))
    throw new Obstacle("It is assigned to, or lies inside an optional chain. Give it a variable, and run `fix` again.");
  const before = outer.getSourceFile().text.charAt(outer.getStart() - 1);
  const keepsParentheses = /[\w$]/.test(before) || ts.isNewExpression(outer.parent) || !writtenSpanOf(outer);
  const isNeedless = !later && ts.isParenthesizedExpression(value) && !value.expression.getText().includes(",");
  const bare =
    ts.isParenthesizedExpression(value) && (isNeedless || (!later && ts.isAwaitExpression(value.expression)))
      ? value.expression
      : value;
  return { kind: "wrap", whole: rangeOf(keepsParentheses ? whole : outer), value: rangeOf(bare), later };
}

type Position = Pick<Statement, "at" | "indent">;

/** The first statement of a function, after any directive such as `"use server"`. */
export function startOfBody({ ts }: Lens, owner: ts.SignatureDeclaration): Position {
  const body = bodyOf(ts, owner)!;
  const { text } = owner.getSourceFile();
  const outer = indentAt(text, owner.getStart());
  const indent = outer + (outer.startsWith("\t") ? "\t" : "  ");
  if (!ts.isBlock(body)) return { at: rangeOf(body), indent };
  const directive = body.statements.findLast(
    (each) => ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression),
  );
  const [first] = body.statements;
  const isOnOwnLine = first && text.slice(body.getStart(), first.getStart()).includes("\n");
  return {
    at: directive ? rangeOf(directive)[1] : rangeOf(body)[0] + 1,
    indent: isOnOwnLine ? indentAt(text, first.getStart()) : indent,
  };
}

/** The next line, after any comment at the end of this one. */
export function after({ ts }: Lens, statement: ts.Node): Position {
  const tree = statement.getSourceFile();
  // In code without semicolons, a `;` that opens a later line belongs to this statement.
  const last = statement.getLastToken()!;
  const end = last.getText() === ";" && last.getFullText().includes("\n") ? last.pos : statement.end;
  const comment = ts.getTrailingCommentRanges(tree.text, end)?.at(-1)?.end ?? end;
  const at = writtenRange(tree, comment - 1, comment)?.end;
  if (at === undefined || !("statements" in statement.parent))
    throw new Obstacle("No statement can follow this one. Give the value a variable, and run `fix` again.");
  return { at, indent: indentAt(tree.text, statement.getStart()) };
}

/** `(user: User) => {` becomes `(value: unknown) => { const user = …(value)`, and `{ data }` becomes `{ data: rawData }`. */
export function rebinding(
  lens: Lens,
  binding: ts.ParameterDeclaration | ts.BindingElement,
): { site: Statement; patches: Patch[] } {
  const { ts, checker } = lens;
  const root = ts.isBindingElement(binding) ? ts.walkUpBindingElementsAndPatterns(binding) : binding;
  const isExported = ts.getCombinedModifierFlags(root) & ts.ModifierFlags.Export;
  if (binding.initializer || binding.dotDotDotToken || isExported || (ts.isParameter(root) && !bodyOf(ts, root.parent)))
    throw new Obstacle(
      "It has a default, collects the rest, or is exported as it is bound. Give it a variable, and run `fix` again.",
    );
  const name = binding.name.getText();
  const raw = freeName(
    lens,
    root.parent,
    ts.isIdentifier(binding.name) ? `raw${name[0]!.toUpperCase()}${name.slice(1)}` : "rawValue",
  );
  const isReassigned = !ts.isIdentifier(binding.name)
    ? !ts.isParameter(root) && !(root.parent.flags & ts.NodeFlags.Const)
    : usesOf(ts, checker, binding).some((use) => isWritten(ts, use));
  const position = ts.isParameter(root) ? startOfBody(lens, root.parent) : after(lens, root.parent.parent);
  const isShorthand =
    ts.isBindingElement(binding) && ts.isObjectBindingPattern(binding.parent) && !binding.propertyName;
  const patches: Patch[] = [[...rangeOf(binding.name), isShorthand ? `${name}: ${raw}` : raw]];
  if (ts.isParameter(binding) && binding.type) patches.push([...rangeOf(binding.type), "unknown"]);
  return {
    site: { kind: "statement", ...position, subject: raw, declares: `${isReassigned ? "let" : "const"} ${name}` },
    patches,
  };
}

/** A name that the code around a node does not use for a variable. */
export function freeName({ ts }: Lens, near: ts.Node, wanted: string): string {
  const scope = ts.findAncestor(near, ts.isFunctionLike) ?? near.getSourceFile();
  const isMember = (name: ts.Identifier): boolean =>
    (ts.isPropertyAccessExpression(name.parent) ||
      ts.isPropertyAssignment(name.parent) ||
      ts.isPropertySignature(name.parent)) &&
    name.parent.name === name;
  const isTaken = (name: string): boolean =>
    identifiersIn(ts, near.getSourceFile(), name).some(
      (each) => scope.pos <= each.pos && each.end <= scope.end && !isMember(each),
    );
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = wanted + count;
  return name;
}

/** `body` for `request.body`, and the variable's name for `const reply = await load()`. */
export function nameFor({ ts }: Lens, value: ts.Node): string {
  const { parent } =
    ts.findAncestor(
      value,
      (node) =>
        !ts.isExpression(node.parent) || ts.isFunctionLike(node.parent) || ts.isPropertyAccessExpression(node.parent),
    ) ?? value;
  const named = [value, ts.isVariableDeclaration(parent) ? parent : value].map(
    (each) => (each as ts.NamedDeclaration).name,
  );
  const owner = ts.findAncestor(value, (node) => ts.isFunctionLike(node) && !!ts.getNameOfDeclaration(node)) as
    ts.Declaration | undefined;
  const own = named.findLast((name) => name && ts.isIdentifier(name))?.getText();
  return own ?? (owner ? `${ts.getNameOfDeclaration(owner)!.getText().replace(/\W/g, "")}Result` : "value");
}
