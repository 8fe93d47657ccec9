// Finds where marks make a type looser than it was. Both sides are compiled against the original declarations.
import type { ts } from "ts-morph";
import type { Compiler } from "../../program/compiler.js";
import { shownSpanOf, type Span } from "../../program/frameworks/translation.js";
import { typeAt, usesOf } from "../../program/names.js";
import { childrenOf, findAll, isCall } from "../../program/syntax.js";
import { isAny, isTop, operandsOf, typeArgumentsOf } from "../../program/types/parts.js";
import type { Revision } from "../compare/revision.js";

const DEEPEST = 3;
const MOST_STEPS = 200;

/** The places in the unmarked text of a file whose type has an `any` only with the marks. A test may have them. */
export function loosenedIn({ base, comparison }: Revision, file: string): Span[] {
  const { ts } = base.setting.programs;
  const [plain, marked] = [base.treesOf(file), comparison.treesOf(file)];
  if (!plain || !marked || base.setting.isTest(file)) return [];
  const [old, now] = [base, comparison].map(({ before }) => before.programOf(plain.tsconfig).getTypeChecker());
  return plain.trees.flatMap((tree, index) => {
    // Marks add only types and parentheses, so the two trees have the same values in the same order.
    const [values, markedValues] = [valuesIn(ts, tree), valuesIn(ts, marked.trees[index] ?? tree)];
    if (values.length !== markedValues.length) return [];
    return values.flatMap((value, position) => {
      const [from, to] = [outermost(ts, value), outermost(ts, markedValues[position]!)];
      const isDeclared = ts.isParameter(value) || ts.isVariableDeclaration(value) || ts.isBindingElement(value);
      const isRetyped =
        from.assertions !== to.assertions ||
        (isCall(ts, value) && value.getWidth() !== markedValues[position]!.getWidth());
      const isUnused = ts.isParameter(value) && ts.isIdentifier(value.name) && usesOf(ts, old!, value).length === 0;
      if ((!isDeclared && !isRetyped) || isUnused) return [];
      const isLooser = gainsAny(ts, [old!, typeAt(ts, old!, from.node)], [now!, typeAt(ts, now!, to.node)]);
      return (isLooser && base.setting.programs.named(shownSpanOf(value))) || [];
    });
  });
}

function isTransparent(ts: Compiler, node: ts.Node): boolean {
  return ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node);
}

function valuesIn(ts: Compiler, tree: ts.SourceFile): ts.Node[] {
  const isCode = (node: ts.Node): boolean => !ts.isTypeNode(node) && !ts.isImportDeclaration(node);
  return findAll(
    tree,
    (node): node is ts.Node => !isTransparent(ts, node),
    (node) => childrenOf(node).filter(isCode),
  );
}

/** A value with the parentheses and assertions around it. In JavaScript, parentheses can be an assertion. */
function outermost(ts: Compiler, value: ts.Node): { node: ts.Node; assertions: number } {
  let [node, assertions] = [value, 0];
  for (; node.parent && isTransparent(ts, node.parent); node = node.parent)
    if (ts.isAssertionExpression(node.parent) || ts.getJSDocTypeTag(node.parent)) assertions += 1;
  return { node, assertions };
}

/** The two types belong to different checkers, so they are matched by position and by name. */
function gainsAny(
  ts: Compiler,
  [old, former]: [ts.TypeChecker, ts.Type],
  [now, marked]: [ts.TypeChecker, ts.Type],
): boolean {
  let steps = 0;
  const compare = (was: ts.Type | undefined, is: ts.Type, depth: number): boolean => {
    if (!was || isAny(was)) return false;
    if (isTop(is)) return isAny(is);
    if (depth === DEEPEST || ++steps > MOST_STEPS) return false;
    const [before, after] = [old.getNonNullableType(was), now.getNonNullableType(is)];
    if (before.isUnion() || after.isUnion() || !operandsOf(after).some(({ flags }) => flags & ts.TypeFlags.Object))
      return false;

    const inner = (one: ts.Type | undefined, other: ts.Type): boolean => compare(one, other, depth + 1);
    if (
      before.getSymbol()?.declarations?.[0] === after.getSymbol()?.declarations?.[0] &&
      typeArgumentsOf(now, after).length > 0
    ) {
      const formerArguments = typeArgumentsOf(old, before);
      return typeArgumentsOf(now, after).some((argument, index) => inner(formerArguments[index], argument));
    }
    const [signature] = after.getCallSignatures();
    if (signature) return inner(before.getCallSignatures()[0]?.getReturnType(), signature.getReturnType());
    return after.getProperties().some((property) => {
      const formerProperty = before.getProperty(property.name);
      // A member that both take from one declaration is as that declaration says.
      const isOther =
        formerProperty && formerProperty.valueDeclaration !== property.valueDeclaration && steps <= MOST_STEPS;
      return isOther && inner(old.getTypeOfSymbol(formerProperty), now.getTypeOfSymbol(property));
    });
  };
  return compare(former, marked, 0);
}
