import type { ts } from "ts-morph";
import {
  findAncestor,
  isElementAccessExpression,
  isEnumDeclaration,
  isEnumMember,
  isIdentifier,
  isStringLiteralLike,
  isVariableDeclaration,
  SyntaxKind,
} from "../../../transforms/nodes.js";
import { hasModifier } from "../../../transforms/syntax.js";
import { type Constant, evaluatorWith } from "../program/compiler-internals.js";
import type { Symbols } from "../symbols/symbols.js";

/** Returns a function that works out a member's value, from other members and constants too. */
export function findEnumValues(symbols: Symbols): (member: ts.EnumMember) => Constant {
  const values = new Map<ts.Node, Constant>();
  const membersNamed = (owners: readonly ts.Node[], name: string): ts.EnumMember[] =>
    owners
      .filter(isEnumDeclaration)
      .flatMap(({ members }) => members.filter((member) => "text" in member.name && member.name.text === name));

  const evaluate = evaluatorWith((reference) => {
    if (isElementAccessExpression(reference)) {
      const { expression, argumentExpression: key } = reference;
      return isStringLiteralLike(key)
        ? valueOf(membersNamed(symbols.declarationsAt(expression), key.text)[0])
        : undefined;
    }
    const owner = isIdentifier(reference) && findAncestor(reference, isEnumDeclaration);
    const siblings = owner ? membersNamed(symbols.mergedDeclarations(owner), reference.text) : [];
    return valueOf(siblings[0] ?? symbols.declarationsAt(reference)[0]);
  });

  function valueOf(declaration: ts.Node | undefined): Constant {
    if (!declaration) return undefined;
    // Stores `undefined` first, so that a member that refers to itself ends the recursion.
    if (!values.has(declaration)) values.set(declaration, undefined).set(declaration, compute(declaration));
    return values.get(declaration);
  }

  function compute(node: ts.Node): Constant {
    if (isVariableDeclaration(node)) return node.initializer && !node.type ? evaluate(node.initializer) : undefined;
    if (!isEnumMember(node)) return undefined;
    if (node.initializer) return evaluate(node.initializer);
    // In a declaration file, only a `const enum` counts its members.
    if (!hasModifier(node.parent, SyntaxKind.ConstKeyword)) return undefined;
    const before = node.parent.members[node.parent.members.indexOf(node) - 1];
    const previous = before ? valueOf(before) : -1;
    return typeof previous === "number" ? previous + 1 : undefined;
  }
  return valueOf;
}
