import type { ts } from "ts-morph";
import {
  isExportAssignment,
  isExpressionWithTypeArguments,
  isHeritageClause,
  isImportEqualsDeclaration,
  isInterfaceDeclaration,
  isPropertyAccessExpression,
  isQualifiedName,
  isTypeReferenceNode,
  SyntaxKind,
} from "../../../transforms/nodes.js";

/** A set of the flags below. One name can mean a type, a value and a namespace, each declared apart. */
export type Meanings = number;
export const TYPE = 1;
export const VALUE = 2;
export const NAMESPACE = 4;
export const ANYTHING = TYPE | VALUE | NAMESPACE;

export function meaningsOf({ kind }: ts.Node): Meanings {
  switch (kind) {
    case SyntaxKind.InterfaceDeclaration:
    case SyntaxKind.TypeAliasDeclaration:
      return TYPE;
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.EnumMember:
      return TYPE | VALUE;
    case SyntaxKind.EnumDeclaration:
      return ANYTHING;
    case SyntaxKind.ModuleDeclaration:
    case SyntaxKind.SourceFile:
      return NAMESPACE | VALUE;
    default:
      return VALUE;
  }
}

/** What the first part of a name must mean, given where the whole name stands. */
export function meaningsWantedFor(name: ts.Node): Meanings {
  let whole = name;
  while (isQualifiedName(whole.parent) || isPropertyAccessExpression(whole.parent)) whole = whole.parent;
  const { parent: user } = whole;
  if (isImportEqualsDeclaration(user)) return NAMESPACE;
  if (isExportAssignment(user)) return ANYTHING;
  const isType =
    isTypeReferenceNode(user) ||
    (isExpressionWithTypeArguments(user) &&
      isHeritageClause(user.parent) &&
      (isInterfaceDeclaration(user.parent.parent) || user.parent.token === SyntaxKind.ImplementsKeyword));
  if (!isType) return VALUE;
  return whole === name ? TYPE : NAMESPACE;
}
