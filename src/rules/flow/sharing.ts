import { ts } from "ts-morph";
import { outermost } from "../../program/flow/onward.js";
import { declarationOf, usesOf } from "../../program/names.js";
import {
  bodyOf,
  branchesOf,
  enclosingFunction,
  isAssignment,
  isFunctionLiteral,
  returnedBy,
  unwrapAssertions,
} from "../../program/syntax.js";
import type { Context } from "../rule.js";
import { isInsertion, isOnlyTested, looksInside } from "./uses.js";

/** What the parameters of the functions that a search has entered were given. */
type Arguments = ReadonlyMap<ts.Node, ts.Expression | undefined>;
type Follow = (value: ts.Expression, given?: Arguments) => boolean;

/** Whether something else is known to hold this value, and so would see a write to it. A fresh value is not shared. */
export function isShared(
  expression: ts.Expression,
  context: Context,
  given: Arguments = new Map(),
  visited = new Set<ts.Node>(),
): boolean {
  const value = unwrapAssertions(ts, expression);
  if (visited.has(value)) return false;
  visited.add(value);
  const follow: Follow = (next, more = new Map()) => isShared(next, context, new Map([...given, ...more]), visited);

  const branches = branchesOf(ts, value);
  if (branches) return branches.some((branch) => follow(branch));
  if (ts.isAwaitExpression(value) || ts.isSpreadElement(value)) return follow(value.expression);
  if (ts.isCallExpression(value)) return returnsShared(value, follow, context);
  if (ts.isIdentifier(value)) {
    const declaration = declarationOf(ts, context.checker, value);
    if (!declaration || !given.has(declaration)) return isVariableShared(value, follow, context);
    const argument = given.get(declaration);
    return argument !== undefined && follow(argument);
  }
  if (ts.isPropertyAccessExpression(value)) {
    const getter = context.checker.getSymbolAtLocation(value)?.declarations?.find(ts.isGetAccessor)?.body;
    return getter ? returnedBy(ts, getter).some((each) => follow(each)) : follow(value.expression);
  }
  if (ts.isElementAccessExpression(value)) return follow(value.expression);
  return value.kind === ts.SyntaxKind.ThisKeyword || isAssignment(ts, value);
}

function returnsShared(call: ts.CallExpression, follow: Follow, { checker }: Context): boolean {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) return false;
  const body = bodyOf(ts, declaration);
  if (body) {
    const given = new Map(
      declaration.parameters.map((each, index) => [each, each.dotDotDotToken ? undefined : call.arguments[index]]),
    );
    return returnedBy(ts, body).some((each) => follow(each, given));
  }

  // With no body to read, `sort(): this` gives back its receiver and `get(key: K): V` something that it holds.
  const written =
    declaration.type && (ts.isUnionTypeNode(declaration.type) ? declaration.type.types : [declaration.type]);
  const givesBack = (node: ts.TypeNode): boolean => {
    const type = checker.getTypeFromTypeNode(node);
    return type.isTypeParameter() && type.getSymbol()?.declarations?.[0]?.parent !== declaration;
  };
  const callee = unwrapAssertions(ts, call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return false;
  // `reverse` works in place too, though it is declared to return `T[]`.
  return (written?.some(givesBack) || callee.name.text === "reverse") && follow(callee.expression);
}

/** A local that starts fresh, is kept to itself and is not used again hands its value over: `return result`. */
function isVariableShared(name: ts.Identifier, follow: Follow, { checker }: Context): boolean {
  const declaration = declarationOf(ts, checker, name);
  if (!declaration) return false;
  const isLocal = ts.isVariableDeclaration(declaration) && ts.isVariableStatement(declaration.parent.parent);
  const isRest = ts.isParameter(declaration) && declaration.dotDotDotToken !== undefined;
  const scope = enclosingFunction(ts, declaration);
  if (!(isLocal || isRest) || !scope || scope !== enclosingFunction(ts, name)) return true;
  if (declaration.initializer && follow(declaration.initializer)) return true;

  const isReturned = ts.findAncestor(name, (node) => (node === scope ? "quit" : ts.isReturnStatement(node)));
  const loop = ts.findAncestor(name, (node) => ts.isIterationStatement(node, false));
  const isRepeated = loop !== undefined && loop.pos > declaration.pos;
  return usesOf(ts, checker, declaration, scope).some((other) => {
    if (other === name) return false;
    const use = outermost(ts, other);
    if (isAssignment(ts, use.parent) && use.parent.left === use) return follow(use.parent.right);
    if (outlives(other, scope)) return true;
    if (ts.isReturnStatement(use.parent)) return false;
    const comesLater = !isReturned && (other.pos > name.pos || (isRepeated && other.pos > loop.pos));
    // A helper that is handed the value while it is being built, as in `collect(result)`, is done with it by now.
    const isLent = ts.isCallExpression(use.parent) && !isInsertion(use.parent);
    return comesLater || !(looksInside(use) || isOnlyTested(use) || isLent);
  });
}

/** Whether a mention sits in a closure that may run later. A callback of a call is taken to run during it. */
function outlives(use: ts.Node, scope: ts.Node): boolean {
  const closure = enclosingFunction(ts, use);
  if (!closure || closure === scope) return false;
  return !isFunctionLiteral(ts, closure) || !ts.isCallExpression(closure.parent) || outlives(closure, scope);
}
