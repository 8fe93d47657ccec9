// Where `explain` stops following a value back: at a declaration that the rewrite edited.
import type { ts } from "ts-morph";
import { firstOf } from "../../base/collections.js";
import type { Step } from "../../program/flow/back.js";
import { callsAround, expectedTypesOf, membersFilledBy } from "../../program/flow/context.js";
import { typeAt } from "../../program/names.js";
import { annotationOf, findAll, isAccess, isInvocation, scopeOf } from "../../program/syntax.js";
import { declarationsOfType } from "../../program/types/parts.js";
import type { Edit } from "../compare/declarations.js";
import { editsBehind, editsToDefaults, editsWithin } from "./edits.js";
import type { Sides } from "./sides.js";

/** Where the cause can be when a node's type changed, but none of its inputs did, and nothing that it reads was edited. */
export function editsNear(sides: Sides, node: ts.Node, { reads, holder }: Step): Edit[] {
  const { ts, before } = sides;
  const behindTypeOf = (value: ts.Node | undefined) => (): Edit[] =>
    editsBehind(sides, value ? declarationsOfType(before.getNonNullableType(typeAt(ts, before, value))) : []);
  const own = (): Edit[] => {
    if (ts.isTypeNode(node)) return editsBehind(sides, [node]);
    if (ts.isParameter(node)) return editsToContext(sides, node.parent, expectedTypeOf(sides, node.parent), reads);
    if (ts.isVariableDeclaration(node)) return editsToIterator(sides, node.parent.parent);
    if (!isInvocation(ts, node)) {
      const guards = ts.isIdentifier(node) || isAccess(ts, node) ? editsToGuards(sides, node) : [];
      return guards.length > 0 || !holder ? guards : editsBehind(sides, reads);
    }
    const [signature] = reads as ts.SignatureDeclaration[];
    const generic = signature && ts.isConstructorDeclaration(signature) ? signature.parent : signature;
    return firstOf(
      () => editsToDefaults(sides, generic),
      () => editsBehind(sides, [signature?.type]),
    );
  };
  return firstOf(own, behindTypeOf(holder), behindTypeOf(node));
}

/** The edits that changed the type that a value is expected to have, when the declarations in `declared` have none. */
export function editsToContext(
  sides: Sides,
  value: ts.Node,
  expected: ts.Type | undefined,
  declared: readonly (ts.Node | undefined)[],
): Edit[] {
  const { lens } = sides;
  const signatures = callsAround(lens, value).map((call) => sides.before.getResolvedSignature(call)?.declaration);
  // In `post<Body = any>(handler: (request: Request<Body>) => void)` it is the call's default that counts, not `Request`'s.
  const isOfCall = (name: ts.TypeReferenceNode): boolean => lens.checker.getTypeFromTypeNode(name).isTypeParameter();
  const isGeneric = declared.some((each) => each && findAll(each, sides.ts.isTypeReferenceNode).some(isOfCall));
  const inDeclared = [
    () => editsBehind(sides, declared),
    () => editsWithin(sides, membersFilledBy(lens, value.parent)[0]?.valueDeclaration),
  ];
  const inContext = [
    () => editsToDefaults(sides, signatures[0]),
    () => editsBehind(sides, [annotationOf(sides.ts, value.parent)]),
    () => editsBehind(sides, expected ? declarationsOfType(expected) : []),
  ];
  const searches = isGeneric ? [...inContext, ...inDeclared] : [...inDeclared, ...inContext];
  return firstOf(...searches, () => editsBehind(sides, signatures));
}

export function expectedTypeOf({ lens }: Sides, node: ts.Node): ts.Type | undefined {
  return expectedTypesOf(lens, node)[0];
}

function editsToIterator(sides: Sides, loop: ts.Node): Edit[] {
  if (!sides.ts.isForOfStatement(loop)) return [];
  const protocol = loop.awaitModifier ? /^__@(asyncI|i)terator@/ : /^__@iterator@/;
  const members = sides.before.getTypeAtLocation(loop.expression).getProperties();
  const iterators = members.flatMap(({ name, declarations = [] }) => (protocol.test(name) ? declarations : []));
  return editsBehind(sides, iterators);
}

/** The edits to a test such as `Array.isArray(value)` that comes before a use of the value. */
function editsToGuards(sides: Sides, reference: ts.Node): Edit[] {
  const { ts, before } = sides;
  const isTest = (node: ts.Node): node is ts.CallExpression =>
    node.end <= reference.pos &&
    ts.isCallExpression(node) &&
    node.arguments.some((each) => each.getText() === reference.getText());
  return findAll(scopeOf(ts, reference), isTest).flatMap((call) => {
    const declaration = before.getResolvedSignature(call)?.declaration;
    return declaration?.type && ts.isTypePredicateNode(declaration.type) ? editsWithin(sides, declaration) : [];
  });
}
