// One step back along the way that a value took: what gives a node its type.
import type { ts } from "ts-morph";
import { symbolOf, usesOf } from "../../program/names.js";
import {
  annotationOf,
  childrenOf,
  findAll,
  isAccess,
  isCall,
  isName,
  bodyOf,
  returnedBy,
  scopeOf,
  withParentheses,
  type Call,
} from "../../program/syntax.js";
import type { Edit } from "../compare/declarations.js";
import { membersOf, typeAt } from "./differences.js";
import { declarationsOfType, editsBehind, editsToDefaults, editsToResult, editsWithin } from "./edits.js";
import type { Sides } from "./sides.js";

export interface Step {
  /** Edits to the very declaration that the node reads. With one of these, the value enters here. */
  edits?: Edit[];
  /** The project's nodes that it takes its type from, in groups. The first group in which a type changed is followed. */
  inputs?: (readonly (ts.Node | undefined)[])[];
  /** Where else the cause can be, if no input changed. */
  otherwise?: () => Edit[];
}

export function stepBack(sides: Sides, node: ts.Node): Step {
  const { ts } = sides;
  if (ts.isIdentifier(node)) return fromName(sides, node);
  if (ts.isShorthandPropertyAssignment(node)) return fromName(sides, node.name);
  if (isAccess(ts, node)) return fromMember(sides, node.expression, keyOf(sides, node));
  if (ts.isBindingElement(node)) return fromPattern(sides, node);
  if (isCall(ts, node) || ts.isTaggedTemplateExpression(node)) return fromCall(sides, node);
  if (ts.isTypeNode(node)) return fromType(sides, node);

  const annotation = annotationOf(ts, node);
  if (annotation && !ts.isSatisfiesExpression(node) && !ts.isConstTypeReference(annotation))
    return { inputs: [[annotation]] };
  if (ts.isParameter(node)) return fromContext(sides, node);
  if (ts.isFunctionLike(node)) return { inputs: [returnedBy(ts, bodyOf(ts, node), true)] };
  if (ts.isVariableDeclaration(node)) return fromVariable(sides, node);
  if (ts.isConditionalExpression(node)) return { inputs: [[node.whenTrue, node.whenFalse]] };
  return { inputs: [childrenOf(node).filter((child) => !isName(child))] };
}

/** `user`, which may have been narrowed on the way. */
function fromName(sides: Sides, name: ts.Identifier): Step {
  const { ts, before, isOwn } = sides;
  const declarations = symbolOf(ts, before, name)?.declarations ?? [];
  return {
    edits: declarations.flatMap((declaration) => editsToResult(sides, declaration)),
    inputs: [declarations.filter(isOwn), declarations.flatMap((each) => (isOwn(each) ? storedIn(sides, each) : []))],
    otherwise: () => editsToGuards(sides, name),
  };
}

/** `response.body`, `rows[0]`, or the `body` of `const { body } = response`. */
function fromMember(sides: Sides, holder: ts.Node, key: string | undefined): Step {
  const { before, isOwn } = sides;
  const type = before.getApparentType(before.getNonNullableType(typeAt(sides.ts, before, holder)));
  const declarations = membersOf(type).flatMap((member): readonly ts.Declaration[] => {
    const property = key === undefined ? undefined : member.getProperty(key);
    if (property) return property.declarations ?? [];
    return before.getIndexInfosOfType(member).flatMap(({ declaration }) => declaration ?? []);
  });
  const read = holder.parent;
  return {
    edits: declarations.flatMap((declaration) => editsToResult(sides, declaration)),
    inputs: [declarations.filter(isOwn), [holder]],
    otherwise: () =>
      firstOf(
        () => (isAccess(sides.ts, read) ? editsToGuards(sides, read) : []),
        () => editsBehind(sides, declarations),
        () => editsBehind(sides, declarationsOfType(type)),
      ),
  };
}

function fromPattern(sides: Sides, element: ts.BindingElement): Step {
  const { ts } = sides;
  const name = element.propertyName ?? element.name;
  const isByName = ts.isObjectBindingPattern(element.parent) && (ts.isIdentifier(name) || ts.isStringLiteral(name));
  return fromMember(sides, element.parent.parent, isByName ? name.text : undefined);
}

function fromCall(sides: Sides, call: Call | ts.TaggedTemplateExpression): Step {
  const { ts, before, isOwn } = sides;
  const declaration = before.getResolvedSignature(call)?.declaration;
  const callee = ts.isTaggedTemplateExpression(call) ? call.tag : call.expression;
  const given = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
  const receiver = isAccess(ts, callee) ? callee.expression : undefined;
  // The arguments of `new Box(value)` decide the type arguments of the class.
  const generic = declaration && ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
  const inferredFrom = generic?.typeParameters || !generic || isOwn(generic) ? (call.typeArguments ?? given) : [];
  return {
    edits: editsToResult(sides, declaration),
    inputs: [
      declaration && isOwn(declaration) ? [declaration] : [],
      [...inferredFrom, receiver],
      declaration ? [] : [callee],
    ],
    otherwise: () =>
      firstOf(
        () => editsToDefaults(sides, generic),
        () => editsBehind(sides, [declaration?.type]),
        () => editsBehind(sides, receiver ? declarationsOfType(before.getTypeAtLocation(receiver)) : []),
      ),
  };
}

/** An annotation such as `ElementRef`, whose default changed, or `ReturnType<typeof load>`. */
function fromType(sides: Sides, type: ts.TypeNode): Step {
  const { ts, before, isOwn } = sides;
  const name = ts.isTypeReferenceNode(type) ? type.typeName : ts.isTypeQueryNode(type) ? type.exprName : undefined;
  const declarations = (name && symbolOf(ts, before, name)?.declarations) ?? [];
  const parts = childrenOf(type).map((child) => (ts.isTypeNode(child) ? child : (child as ts.HasType).type));
  const named = declarations.filter(isOwn).map((each) => (ts.isTypeAliasDeclaration(each) ? each.type : each));
  return { inputs: [parts, named], otherwise: () => editsBehind(sides, [type]) };
}

/** A parameter without an annotation, whose type comes from wherever its function is passed. */
function fromContext(sides: Sides, parameter: ts.ParameterDeclaration): Step {
  const { ts } = sides;
  const owner = parameter.parent;
  const expected = expectedTypeOf(sides, owner);
  const position = owner.parameters.indexOf(parameter);
  const signatures = (expected ? membersOf(expected) : []).flatMap((member) => member.getCallSignatures());
  const declared = signatures.map(({ parameters }) => (parameters[position] ?? parameters.at(-1))?.valueDeclaration);
  const calls = callsAround(sides, owner);
  return {
    edits: declared.flatMap((declaration) => editsToResult(sides, declaration)),
    // In `source.pipe(map(f), map(g))` the parameter of `g` gets its type from `map(f)`, and that of `f` from `source`.
    inputs: [
      [parameter.initializer],
      ...calls.flatMap((call) => [
        ...(call.arguments ?? [])
          .filter(({ end }) => end <= owner.pos)
          .map((earlier) => [earlier])
          .reverse(),
        [...(call.typeArguments ?? []), isAccess(ts, call.expression) ? call.expression.expression : undefined],
      ]),
    ],
    otherwise: () => editsToContext(sides, owner, expected, declared),
  };
}

/** The edits that changed the type that a value is expected to have, when the declarations in `declared` have none. */
export function editsToContext(
  sides: Sides,
  value: ts.Node,
  expected: ts.Type | undefined,
  declared: (ts.Node | undefined)[],
): Edit[] {
  const signatures = callsAround(sides, value).map((call) => sides.before.getResolvedSignature(call)?.declaration);
  return firstOf(
    () => editsBehind(sides, declared),
    () => editsWithin(sides, receivingProperty(sides, value.parent)?.valueDeclaration),
    () => editsToDefaults(sides, signatures[0]),
    () => editsBehind(sides, [annotationOf(sides.ts, value.parent)]),
    () => editsBehind(sides, expected ? declarationsOfType(expected) : []),
    () => editsBehind(sides, signatures),
  );
}

/** The type that the original declarations expect of an expression, or of a method in an object literal. */
export function expectedTypeOf(sides: Sides, node: ts.Node): ts.Type | undefined {
  if (sides.ts.isExpression(node)) return sides.before.getContextualType(node);
  const property = receivingProperty(sides, node);
  return property && sides.before.getTypeOfSymbol(property);
}

/** The declared property that a member of an object literal fills. */
function receivingProperty({ ts, before }: Sides, node: ts.Node): ts.Symbol | undefined {
  if (!ts.isObjectLiteralElement(node) || !ts.isObjectLiteralExpression(node.parent) || !node.name) return undefined;
  const object = before.getContextualType(node.parent);
  const name = node.name.getText().replace(/^["']|["']$/g, "");
  return (object ? membersOf(object) : []).flatMap((member) => member.getProperty(name) ?? [])[0];
}

function fromVariable(sides: Sides, variable: ts.VariableDeclaration): Step {
  const { ts, before } = sides;
  const loop = variable.parent.parent;
  if (!ts.isForOfStatement(loop)) return { inputs: [[variable.initializer]] };
  const iterated = before.getTypeAtLocation(loop.expression);
  const protocol = loop.awaitModifier ? /^__@(asyncI|i)terator@/ : /^__@iterator@/;
  const iterators = iterated.getProperties().filter(({ name }) => protocol.test(name));
  return {
    inputs: [[loop.expression]],
    otherwise: () =>
      editsBehind(
        sides,
        iterators.flatMap(({ declarations = [] }) => declarations),
      ),
  };
}

/** What is put into `let value;` or `const list = []`, whose types grow with it. */
function storedIn({ ts, before }: Sides, declaration: ts.Declaration): ts.Node[] {
  if (!ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return [];
  return usesOf(ts, before, declaration).flatMap(({ parent }): readonly ts.Node[] => {
    if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) return [parent.right];
    const isAdded = ts.isPropertyAccessExpression(parent) && ["push", "unshift"].includes(parent.name.text);
    return isAdded && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
  });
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

/** The calls that a value is an argument of, alone or inside a literal or another call. The innermost is first. */
function callsAround(sides: Sides, value: ts.Node): Call[] {
  const { ts } = sides;
  const { parent } = withParentheses(ts, value);
  if (isCall(ts, parent)) return parent.expression === value ? [] : [parent, ...callsAround(sides, parent)];
  const isLiteral =
    ts.isPropertyAssignment(parent) || ts.isObjectLiteralExpression(parent) || ts.isArrayLiteralExpression(parent);
  return isLiteral ? callsAround(sides, parent) : [];
}

function keyOf(
  { ts, before }: Sides,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  const key = before.getTypeAtLocation(access.argumentExpression);
  return key.isStringLiteral() || key.isNumberLiteral() ? String(key.value) : undefined;
}

export function firstOf<T>(...searches: (() => T[])[]): T[] {
  for (const search of searches) {
    const found = search();
    if (found.length > 0) return found;
  }
  return [];
}
