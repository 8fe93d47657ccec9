import { ts } from "ts-morph";
import { declarationOf, usesOf } from "../../program/names.js";
import { bodyOf, findAll, isAssignment, scopeOf } from "../../program/syntax.js";
import { argumentOf } from "./callees.js";

/** What can give a value a name. */
export type Holder = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration;

/** The variable, class property or parameter that an expression is stored in or passed to, if its code is in sight. */
export function holderOf(value: ts.Expression, checker: ts.TypeChecker): Holder | undefined {
  const { parent } = value;
  if (isHolder(parent)) return parent.initializer === value ? parent : undefined;
  if (isAssignment(ts, parent) && parent.right === value) {
    const { left } = parent;
    const declaration = ts.isIdentifier(left)
      ? declarationOf(ts, checker, left)
      : isOwnProperty(left) && checker.getSymbolAtLocation(left)?.valueDeclaration;
    return declaration && isHolder(declaration) ? declaration : undefined;
  }
  if (!ts.isCallExpression(parent) && !ts.isNewExpression(parent)) return undefined;
  const index = parent.arguments?.indexOf(value) ?? -1;
  return index < 0 ? undefined : parameterOf(parent, parent.arguments ?? [], index, checker);
}

/** The parameter that takes an argument, or a component's attributes, in a function that has a body. */
export function parameterOf(
  call: ts.CallLikeExpression,
  values: readonly ts.Expression[],
  index: number,
  checker: ts.TypeChecker,
): Holder | undefined {
  const signature = checker.getResolvedSignature(call);
  const parameter = signature && argumentOf(signature, values, index).parameter;
  return bodyOf(ts, parameter?.parent) && parameter;
}

/** Each `name`, or `this.name`, that reads a holder in the file that declares it, once it has been given `value`. */
export function mentionsOf(holder: Holder, value: ts.Node, checker: ts.TypeChecker): ts.Expression[] {
  const isProperty = ts.isPropertyDeclaration(holder) || ts.isParameterPropertyDeclaration(holder, holder.parent);
  const owner = isProperty ? ts.findAncestor(holder, ts.isClassLike) : undefined;
  const throughThis = (owner ? findAll(owner, isOwnProperty) : []).filter(
    (access) =>
      access.name.text === holder.name.getText() && checker.getSymbolAtLocation(access)?.valueDeclaration === holder,
  );
  if (ts.isPropertyDeclaration(holder)) return throughThis;
  const scope = scopeOf(ts, holder);
  const uses = usesOf(ts, checker, holder, scope);
  // From `options = { ...options }` on, the name means another object.
  const givenAt =
    isAssignment(ts, value.parent) && ts.findAncestor(value, (node) => node === scope) ? value.end : holder.end;
  const replaced = uses.find((use) => use.pos >= givenAt && isReplacedAt(use, scope))?.parent.end ?? Infinity;
  return [...uses.filter(({ pos }) => pos < replaced), ...throughThis];
}

/** Whether this is the `name` of a `name = ...` that always runs, being a statement of the scope itself. */
function isReplacedAt(use: ts.Identifier, scope: ts.Node): boolean {
  const { parent } = use;
  if (!isAssignment(ts, parent) || parent.left !== use || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
    return false;
  return ts.isExpressionStatement(parent.parent) && parent.parent.parent === (bodyOf(ts, scope) ?? scope);
}

function isHolder(node: ts.Node): node is Holder {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ts.isPropertyDeclaration(node)
  );
}

function isOwnProperty(node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
}
