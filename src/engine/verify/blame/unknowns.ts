import { ts } from "ts-morph";
import { forEachDescendant, isNamedType } from "../../../../transforms/syntax.js";
import { reachable } from "../../../base/collections.js";
import { declarationsAt } from "../../program/declarations.js";
import type { Draft } from "../round/draft.js";

/** The ids of the edits that put an `unknown` into a node, or into the aliases and defaults that it refers to. */
export function unknownsIn(node: ts.Node, draft: Draft): string[] {
  const checker = draft.program.getTypeChecker();
  for (const candidate of reachable([node], (current) => spelledWith(current, checker))) {
    const edits = draft.editsWithin(candidate).filter(({ effect }) => effect === "unknown");
    if (edits.length > 0) return edits.map(({ id }) => id);
  }
  return [];
}

/** The defaults that a node leaves out, and the aliases, variables and properties that it names. */
function spelledWith(root: ts.Node, checker: ts.TypeChecker): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isTypeQueryNode(node)) found.push(...declarationsAt(node.exprName, checker).filter(holdsType));
    else if (ts.isIndexedAccessTypeNode(node) && ts.isLiteralTypeNode(node.indexType))
      found.push(...declarationsAt(node.indexType.literal, checker));
    else if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      for (const target of declarationsAt(ts.isTypeReferenceNode(node) ? node.typeName : node.expression, checker)) {
        if (holdsType(target)) found.push(target);
        if (isNamedType(target)) found.push(...(target.typeParameters?.slice(node.typeArguments?.length ?? 0) ?? []));
        if (ts.isTypeAliasDeclaration(target) && !ts.isTypeLiteralNode(target.type)) found.push(target.type);
      }
    }
  };
  visit(root);
  forEachDescendant(root, visit);
  return found;
}

function holdsType(declaration: ts.Declaration): boolean {
  return (
    ts.isVariableDeclaration(declaration) ||
    ts.isPropertySignature(declaration) ||
    ts.isPropertyDeclaration(declaration)
  );
}
