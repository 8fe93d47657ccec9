// One step on along the way that a value takes. Those who follow a value differ only in what they look for.
import type { ts } from "ts-morph";
import type { Compiler } from "../compiler.js";
import { declarationOf, keyOf, usesOf, type Reader } from "../names.js";
import {
  bodyOf,
  branchesOf,
  findAll,
  isAccess,
  isAssignment,
  isCall,
  isFunctionLiteral,
  isWrapper,
  scopeOf,
} from "../syntax.js";

/** What can give a value a name. */
export type Binding = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration;

export interface Move {
  to: ts.Expression | Binding;
  /** `to` is the value itself, one of its parts as in `home.pet`, or something that holds it as in `{ home }`. */
  as: "same" | "part" | "whole";
  /** The name of the part. Absent for an element, and for a key that is computed. */
  key?: string;
}

/** For an array's method: which parameter of its callback is an element, and whether its result is an element or more of them. */
const LIST_METHODS = new Map<string, { visits?: number; gives?: Move["as"] }>([
  ...["forEach", "map", "flatMap", "findIndex", "some", "every"].map((name) => [name, { visits: 0 }] as const),
  ["find", { visits: 0, gives: "part" }],
  ["filter", { visits: 0, gives: "same" }],
  ["reduce", { visits: 1 }],
  ["at", { gives: "part" }],
  ["slice", { gives: "same" }],
]);

/** Where a value goes from an expression or a name. Empty where it is used up, or leaves the code that is in sight. */
export function stepOn(reader: Reader, node: ts.Expression | Binding): Move[] {
  const { ts } = reader;
  if (isBinding(ts, node)) {
    if (!("elements" in node.name)) return mentionsOf(reader, node).map((to) => ({ to, as: "same" }));
    return [...node.name.elements]
      .filter((element) => ts.isBindingElement(element))
      .map((to) => (to.dotDotDotToken ? { to, as: "same" } : { to, as: "part", key: keyOf(reader, to) }));
  }
  const use = outermost(ts, node);
  const { parent } = use;
  if (isAccess(ts, parent) && parent.expression === use)
    return throughListMethod(reader, parent) ?? [{ to: parent, as: "part", key: keyOf(reader, parent) }];
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return parent.initializer.declarations.map((to) => ({ to, as: "part" }));
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return [{ to: parent.parent, as: "whole", key: (parent.name as ts.Identifier).text }];
  if (ts.isArrayLiteralExpression(parent)) return [{ to: parent, as: "whole" }];
  if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
    const props = parameterOf(reader, parent.parent.parent.parent, [], 0);
    return props ? [{ to: props, as: "whole", key: parent.parent.name.getText() }] : [];
  }
  const binding = bindingOf(reader, use);
  return binding ? [{ to: binding, as: "same" }] : [];
}

function throughListMethod({ ts }: Reader, method: ts.Expression): Move[] | undefined {
  const known = ts.isPropertyAccessExpression(method) && LIST_METHODS.get(method.name.text);
  const call = method.parent;
  if (!known || !ts.isCallExpression(call) || call.expression !== method) return undefined;
  const [callback] = call.arguments;
  const isInSight = !!callback && isFunctionLiteral(ts, callback);
  if (!isInSight && !known.gives) return undefined;
  const element = isInSight && callback.parameters[known.visits ?? -1];
  return [
    ...(element ? [{ to: element, as: "part" as const }] : []),
    ...(known.gives ? [{ to: call, as: known.gives }] : []),
  ];
}

/** The variable, field or parameter that an expression is stored in or passed to, if its code is in sight. */
export function bindingOf(reader: Reader, value: ts.Expression): Binding | undefined {
  const { ts, checker } = reader;
  const { parent } = value;
  if (isBinding(ts, parent)) return parent.initializer === value ? parent : undefined;
  if (isAssignment(ts, parent) && parent.right === value) {
    const isNamed = ts.isIdentifier(parent.left) || isOwnField(ts, parent.left);
    const declaration = isNamed ? declarationOf(ts, checker, parent.left) : undefined;
    return declaration && isBinding(ts, declaration) ? declaration : undefined;
  }
  const values: readonly ts.Expression[] = (isCall(ts, parent) && parent.arguments) || [];
  return values.includes(value)
    ? parameterOf(reader, parent as ts.CallExpression, values, values.indexOf(value))
    : undefined;
}

function parameterOf(
  { ts, checker }: Reader,
  call: ts.CallLikeExpression,
  values: readonly ts.Expression[],
  index: number,
): Binding | undefined {
  const signature = checker.getResolvedSignature(call);
  const parameter = signature && parameterFor(ts, signature, values, index);
  return bodyOf(ts, parameter?.parent) && parameter;
}

/** Absent for a rest parameter, and after a spread. */
export function parameterFor(
  ts: Compiler,
  signature: ts.Signature,
  values: readonly ts.Expression[],
  index: number,
): ts.ParameterDeclaration | undefined {
  const declared = signature.parameters[index]?.valueDeclaration;
  const isPositional = !values.slice(0, index + 1).some(ts.isSpreadElement);
  return isPositional && declared && ts.isParameter(declared) && !declared.dotDotDotToken ? declared : undefined;
}

/** Each `name` or `this.name` for a binding, in the function or the class that declares it. */
function mentionsOf({ ts, checker }: Reader, binding: Binding): ts.Expression[] {
  const owner = isField(ts, binding) ? ts.findAncestor(binding, ts.isClassLike) : undefined;
  const throughThis = (owner ? findAll(owner, (node) => isOwnField(ts, node)) : []).filter(
    (access) => access.name.text === binding.name.getText() && declarationOf(ts, checker, access) === binding,
  );
  return [...(ts.isPropertyDeclaration(binding) ? [] : usesOf(ts, checker, binding)), ...throughThis];
}

/**
 * Where a name stops standing for the value that it was given at a node: after the next `name = …` that always runs,
 * being a statement of the name's own scope.
 */
export function endOfValueIn(reader: Reader, binding: Binding, given: ts.Node): number {
  const { ts } = reader;
  const scope = scopeOf(ts, binding);
  const isAssigned = isAssignment(ts, given.parent) && ts.findAncestor(given, (node) => node === scope);
  const replaces = (use: ts.Expression): boolean =>
    use.pos >= (isAssigned ? given : binding).end &&
    isAssignment(ts, use.parent) &&
    use.parent.left === use &&
    use.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    use.parent.parent.parent === (bodyOf(ts, scope) ?? scope);
  return mentionsOf(reader, binding).filter(ts.isIdentifier).find(replaces)?.parent.end ?? Infinity;
}

/** The largest expression around a mention that can still be the same value: `(list ?? [])!` for `list`. */
export function outermost(ts: Compiler, use: ts.Expression): ts.Expression {
  const { parent } = use;
  if (!ts.isExpression(parent)) return use;
  const isSame = isWrapper(ts, parent) || ts.isAssertionExpression(parent) || branchesOf(ts, parent)?.includes(use);
  return isSame ? outermost(ts, parent) : use;
}

/** `x[0] = y`, `x[0]++` and `[x[0]] = y`. */
export function isWritten(ts: Compiler, node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(ts, parent)) return parent.left === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  const isInPattern =
    ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent) || ts.isPropertyAssignment(parent);
  return (isInPattern || isWrapper(ts, parent)) && isWritten(ts, parent);
}

export function isBinding(ts: Compiler, node: ts.Node): node is Binding {
  return [ts.isVariableDeclaration, ts.isParameter, ts.isBindingElement, ts.isPropertyDeclaration].some((is) =>
    is(node),
  );
}

export function isField(ts: Compiler, binding: Binding): boolean {
  return ts.isPropertyDeclaration(binding) || ts.isParameterPropertyDeclaration(binding, binding.parent);
}

export function isOwnField(ts: Compiler, node: ts.Node): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword;
}
