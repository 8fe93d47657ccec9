import type { ts } from "ts-morph";
import {
  forEachChild,
  isElementAccessExpression,
  isEnumDeclaration,
  isEnumMember,
  isIdentifier,
  isPropertyAccessExpression,
  isStringLiteralLike,
  isVariableDeclaration,
} from "../../../transforms/nodes.js";
import { forEachDescendant } from "../../../transforms/syntax.js";
import type { EnumFacts } from "../model/stage-results.js";
import type { Symbols } from "../symbols/symbols.js";

/**
 * Finds the `Code` of each `enum Mine { Ok = Code.Ok }` in the project's files, also behind a constant. Most of the
 * project's sources are never parsed, so where `Code` is imported from one of them, only the member's name is known.
 */
export function findEnumSources(
  files: ts.SourceFile[],
  symbols: Symbols,
): Pick<EnumFacts, "sources" | "sourceMembers"> {
  const initializers = new Set<ts.Node>();
  for (const file of files) {
    forEachDescendant(file, (node) => {
      if (isEnumMember(node) && node.initializer) initializers.add(node.initializer);
    });
  }

  const sources = new Set<string>();
  const sourceMembers = new Set<string>();
  const follow = (declaration: ts.Declaration): void => {
    if (isVariableDeclaration(declaration) && declaration.initializer) initializers.add(declaration.initializer);
    const owner = isEnumMember(declaration) ? declaration.parent : declaration;
    if (isEnumDeclaration(owner)) sources.add(symbols.keyOf(owner));
  };
  const visit = (node: ts.Node): void => {
    if (isIdentifier(node)) return symbols.declarationsAt(node).forEach(follow);
    const member = memberNameOf(node);
    if (member === undefined) return forEachChild(node, visit);
    const found = symbols.declarationsAt(isElementAccessExpression(node) ? node.expression : node);
    if (found.length === 0) sourceMembers.add(member);
    found.forEach(follow);
  };
  for (const initializer of initializers) visit(initializer);
  return { sources: [...sources], sourceMembers: [...sourceMembers] };
}

/** The `Ok` of `Code.Ok` and of `Code["Ok"]`. */
function memberNameOf(node: ts.Node): string | undefined {
  if (isPropertyAccessExpression(node)) return node.name.text;
  const key = isElementAccessExpression(node) ? node.argumentExpression : undefined;
  return key && isStringLiteralLike(key) ? key.text : undefined;
}
