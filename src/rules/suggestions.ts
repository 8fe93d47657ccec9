// The edits that an editor offers. Each is made only where it is plain what to write.
import { ts } from "ts-morph";
import { bindingOf, outermost } from "../program/flow/onward.js";
import { enclosingFunction, findAll } from "../program/syntax.js";
import type { Parameter } from "../program/types/signatures.js";
import type { Suggestion, ValueFlow } from "./rule.js";

/** `Animal[]` becomes `readonly Animal[]`, and `Set<Animal>` a `ReadonlySet<Animal>`, if written in the same file. */
export function makeTargetReadonly(flow: ValueFlow, checker: ts.TypeChecker): Suggestion | undefined {
  const annotation = flow.value && annotationOf(flow.value, flow, checker);
  if (!annotation || annotation.getSourceFile() !== flow.node.getSourceFile()) return undefined;
  const [written, rival] = findAll(annotation, ts.isTypeNode).filter(
    (node) => prefixFor(node) && checker.getTypeFromTypeNode(node) === flow.target,
  );
  if (!written || rival) return undefined;

  const edited = `${prefixFor(written)}${written.getText()}`;
  // `readonly Animal[][]` would protect the outer array.
  const text = ts.isArrayTypeNode(written.parent) && !ts.isTypeReferenceNode(written) ? `(${edited})` : edited;
  return { title: `Change the type to '${edited}'.`, range: [written.getStart(), written.end], text };
}

function annotationOf(value: ts.Expression, { argument }: ValueFlow, checker: ts.TypeChecker): ts.TypeNode | undefined {
  if (argument) return argument.parameter?.type;
  const use = outermost(ts, value);
  const isResult = ts.isReturnStatement(use.parent) || ts.isArrowFunction(use.parent);
  const owner = isResult ? enclosingFunction(ts, use) : bindingOf({ ts, checker }, use);
  return owner && !ts.isBindingElement(owner) ? owner.type : undefined;
}

function prefixFor(node: ts.Node): string | undefined {
  if (ts.isArrayTypeNode(node) || ts.isTupleTypeNode(node)) return "readonly ";
  return ts.isTypeReferenceNode(node) && ["Array", "Set", "Map"].includes(node.typeName.getText())
    ? "Readonly"
    : undefined;
}

/** `greet` becomes `(name) => greet(name)`, with the parameters that the target passes. */
export function wrapInArrow(
  { value, path, source }: ValueFlow,
  passed: Parameter[],
  checker: ts.TypeChecker,
): Suggestion | undefined {
  // A call would run again each time, and a function that may be missing could not be called.
  if (!value || path.length > 0 || !isName(value) || checker.getTypeAtLocation(value) !== source) return undefined;
  const callee = value.getText();
  const names = passed.map(({ name }, index) =>
    name.startsWith("#") || callee.split(".")[0] === name ? `argument${index + 1}` : name,
  );
  const arrow = `(${names.join(", ")}) => ${callee}(${names.join(", ")})`;

  const { parent } = value;
  const isOperand = ts.isBinaryExpression(parent)
    ? parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken
    : ts.isNonNullExpression(parent) || ts.isSatisfiesExpression(parent);
  const text = ts.isShorthandPropertyAssignment(parent) ? `${callee}: ${arrow}` : isOperand ? `(${arrow})` : arrow;
  return { title: `Wrap it: '${arrow}'.`, range: [value.getStart(), value.end], text };
}

/** `greet`, `this.greet` or `people.greet`. */
function isName(node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return isName(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}
