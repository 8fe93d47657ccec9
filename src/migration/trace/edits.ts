// Finds the edits that belong to a piece of an original declaration.
import type { ts } from "ts-morph";
import { aboutTransform } from "../../../transforms/catalogue.js";
import { symbolOf } from "../../program/names.js";
import { childrenOf, findAll } from "../../program/syntax.js";
import type { Edit } from "../compare/declarations.js";
import type { Sides } from "./sides.js";

/** Aliases and base types that are followed in search of an edit. */
const MOST_REFERENCES = 60;

/** The edits that change which values a type has. */
export function editsWithin(sides: Sides, node: ts.Node | undefined): Edit[] {
  return overlapping(sides, node).filter((edit) => !restrictsImplementations(edit));
}

/** The edits that make a method's parameters strict. */
export function methodEditsOf(sides: Sides, member: ts.Node | undefined): Edit[] {
  return overlapping(sides, member).filter(restrictsImplementations);
}

/** The edits to the type that a declaration gives to whoever reads or calls it. */
export function editsToResult(sides: Sides, declaration: ts.Node | undefined): Edit[] {
  if (!declaration) return [];
  const { ts } = sides;
  const { type } = declaration as ts.HasType;
  if (type) return editsWithin(sides, type).filter((edit) => !isInCallbackOf(sides, type, edit));
  const canOmitType = ts.isFunctionLike(declaration) || ts.isTypeElement(declaration) || ts.isClassElement(declaration);
  if (!canOmitType && !ts.isVariableDeclaration(declaration) && !ts.isParameter(declaration)) return [];
  // `describe();` gets its annotation at the end.
  return editsWithin(sides, declaration).filter(({ patches }) =>
    patches.some(([start]) => start >= declaration.end - 1),
  );
}

export function editsToDefaults(sides: Sides, declaration: ts.Node | undefined): Edit[] {
  const { typeParameters = [] } = (declaration ?? {}) as { typeParameters?: readonly ts.Node[] };
  return typeParameters.flatMap((parameter) => editsWithin(sides, parameter));
}

/** The edits in some declarations, or else in the nearest alias, default or base type that they lead to. */
export function editsBehind(sides: Sides, starts: readonly (ts.Node | undefined)[]): Edit[] {
  const { ts, before } = sides;
  const nameOf = (node: ts.Node): ts.Node | undefined => {
    if (ts.isTypeReferenceNode(node)) return node.typeName;
    if (ts.isExpressionWithTypeArguments(node)) return node.expression;
    return ts.isImportTypeNode(node) ? node.qualifier : ts.isTypeQueryNode(node) ? node.exprName : undefined;
  };
  const queue = new Set(starts.filter((node) => node !== undefined));
  for (const node of queue) {
    const parts = headOf(sides, node);
    const edits = parts.flatMap((part) => editsWithin(sides, part));
    if (edits.length > 0) return edits;
    for (const reference of parts.flatMap((part) => findAll(part, (each): each is ts.Node => !!nameOf(each)))) {
      if (queue.size > MOST_REFERENCES) break;
      for (const declaration of symbolOf(ts, before, nameOf(reference)!)?.declarations ?? []) queue.add(declaration);
    }
  }
  return [];
}

/** A declaration without its members and its body, whose edits count only when those are used. */
function headOf({ ts }: Sides, node: ts.Node): readonly ts.Node[] {
  if (ts.isInterfaceDeclaration(node) || ts.isClassLike(node)) {
    return [...(node.typeParameters ?? []), ...(node.heritageClauses ?? [])];
  }
  if (ts.isModuleDeclaration(node) || ts.isSourceFile(node)) return [];
  return ts.isFunctionLike(node) ? childrenOf(node).filter((child) => !ts.isBlock(child)) : [node];
}

/** In `parse: (text, reviver: (value: any) => void) => T`, the `any` is no part of what `parse` gives. */
function isInCallbackOf(sides: Sides, type: ts.TypeNode, edit: Edit): boolean {
  const { ts } = sides;
  const parameters = ts.isFunctionTypeNode(type) ? [...(type.typeParameters ?? []), ...type.parameters] : [];
  return parameters.some((parameter) => editsWithin(sides, parameter).includes(edit));
}

function restrictsImplementations({ transform }: Edit): boolean {
  return aboutTransform(transform)?.restricts === "implementations";
}

function overlapping({ editsIn }: Sides, node: ts.Node | undefined): Edit[] {
  // The compiler makes up some declarations, such as the signature of a JSX tag.
  if (!node || node.pos < 0) return [];
  return editsIn(node.getSourceFile().fileName).filter(({ patches }) =>
    patches.some(([start, end]) =>
      start === end ? node.pos < start && start <= node.end : node.pos < end && start < node.end,
    ),
  );
}
