import { ts } from "ts-morph";
import type { Method, NamedType, ObjectType, TypeReference } from "./contract.js";
import {
  canHaveModifiers,
  findAncestor,
  forEachChild,
  isCallSignatureDeclaration,
  isClassElement,
  isComputedPropertyName,
  isConstructorDeclaration,
  isConstructSignatureDeclaration,
  isEnumDeclaration,
  isExpressionWithTypeArguments,
  isFunctionDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isIdentifier,
  isImportTypeNode,
  isIndexedAccessTypeNode,
  isIndexSignatureDeclaration,
  isLiteralTypeNode,
  isModuleDeclaration,
  isParameter,
  isParenthesizedTypeNode,
  isSourceFile,
  isStringLiteralLike,
  isTypeAliasDeclaration,
  isTypeElement,
  isTypeLiteralNode,
  isTypeParameterDeclaration,
  isTypeReferenceNode,
  isUnionTypeNode,
  isVariableDeclaration,
  SyntaxKind,
} from "./nodes.js";

export function isMethod(node: ts.Node): node is Method {
  return node.kind === SyntaxKind.MethodSignature || node.kind === SyntaxKind.MethodDeclaration;
}

export function isObjectType(node: ts.Node): node is ObjectType {
  return node.kind === SyntaxKind.InterfaceDeclaration || node.kind === SyntaxKind.ClassDeclaration;
}

/** `new () => T`, or `{ new (): T }`. */
export function isConstructing({ kind }: ts.Node): boolean {
  return kind === SyntaxKind.ConstructSignature || kind === SyntaxKind.ConstructorType;
}

/** `any` or `unknown`, written out. */
export function isTop({ kind }: ts.Node): boolean {
  return kind === SyntaxKind.AnyKeyword || kind === SyntaxKind.UnknownKeyword;
}

export function isNamedType(node: ts.Node): node is NamedType {
  return isObjectType(node) || isTypeAliasDeclaration(node);
}

export function isTypeReference(node: ts.Node): node is TypeReference {
  return isTypeReferenceNode(node) || isExpressionWithTypeArguments(node) || isImportTypeNode(node);
}

export function isThisParameter(parameter: ts.ParameterDeclaration): boolean {
  return isIdentifier(parameter.name) && parameter.name.text === "this";
}

export function valueParameters({ parameters }: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return parameters.filter((parameter) => !isThisParameter(parameter));
}

/** The signatures by which a value of a named type can be called. */
export function callsOf(type: NamedType): ts.SignatureDeclaration[] {
  if (isTypeAliasDeclaration(type)) return alternativesOf(type.type).filter(isFunctionTypeNode);
  return (type.members as readonly ts.Node[]).filter(isCallSignatureDeclaration);
}

/** `Promise<T>`, or another type whose values come later. They have usually been somewhere else. */
export function isDeferred(node: ts.Node): boolean {
  return /Promise|Observable|Async|Stream/.test(referencedName(node) ?? "");
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return canHaveModifiers(node) && (node.modifiers?.some((modifier) => modifier.kind === kind) ?? false);
}

/** The offset after the `)` of a signature that has no return type. */
export function afterParameters(signature: ts.SignatureDeclaration): number {
  return signature.getSourceFile().text.lastIndexOf(")", signature.end - 1) + 1;
}

export function withoutParentheses(type: ts.TypeNode): ts.TypeNode {
  return isParenthesizedTypeNode(type) ? withoutParentheses(type.type) : type;
}

/** `A | (B | C)` gives A, B and C; any other type gives itself. */
export function alternativesOf(type: ts.TypeNode): ts.TypeNode[] {
  const bare = withoutParentheses(type);
  if (!isUnionTypeNode(bare)) return [bare];
  // `flatMap` is slow, and few unions hold another.
  return bare.types.some(isParenthesizedTypeNode) ? bare.types.flatMap(alternativesOf) : [...bare.types];
}

/** The `T` of a plain reference such as `T` or `T<X>`, but not of `N.T`. */
export function referencedName(node: ts.Node): string | undefined {
  return isTypeReferenceNode(node) && isIdentifier(node.typeName) ? node.typeName.text : undefined;
}

export function contains(node: ts.Node, matches: (node: ts.Node) => boolean): boolean {
  return matches(node) || (forEachChild(node, (child) => contains(child, matches)) ?? false);
}

export function mentionsThis(node: ts.Node): boolean {
  return contains(node, ({ kind }) => kind === SyntaxKind.ThisType);
}

export function forEachDescendant(node: ts.Node, visit: (node: ts.Node) => void): void {
  const descend = (child: ts.Node): void => {
    visit(child);
    forEachChild(child, descend);
  };
  forEachChild(node, descend);
}

/** The references to a type parameter under a node, short of where another one takes its name. */
export function mentionsOf(parameter: ts.TypeParameterDeclaration, under: ts.Node): ts.Node[] {
  const name = parameter.name.text;
  const mentions: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (referencedName(node) === name) mentions.push(node);
    const shadows =
      node !== parameter.parent && isFunctionLike(node) && node.typeParameters?.some((p) => p.name.text === name);
    if (!shadows) forEachChild(node, visit);
  };
  visit(under);
  return mentions;
}

/** `{ m(x: A): R }["m"]`, the usual way to ask for a bivariant function type. */
export function isBivarianceIdiom(node: ts.Node): boolean {
  return isIndexedAccessTypeNode(node) && isTypeLiteralNode(node.objectType) && isLiteralTypeNode(node.indexType);
}

/** The statements that declare something, with namespaces and ambient modules opened. */
export function leafStatements(container: ts.SourceFile | ts.ModuleBody): ts.Statement[] {
  if (isModuleDeclaration(container)) return container.body ? leafStatements(container.body) : [];
  if (isIdentifier(container)) return [];
  const leaves: ts.Statement[] = [];
  for (const statement of container.statements) {
    if (!isModuleDeclaration(statement)) leaves.push(statement);
    else if (statement.body) for (const leaf of leafStatements(statement.body)) leaves.push(leaf);
  }
  return leaves;
}

/** `"check-in"` gives check-in, `[Symbol.iterator]` stays as written, and signatures are named by their syntax. */
export function ownName(node: ts.Node): string | undefined {
  if (isCallSignatureDeclaration(node)) return "()";
  if (isConstructSignatureDeclaration(node) || isConstructorDeclaration(node)) return "new()";
  if (isIndexSignatureDeclaration(node)) return "[]";
  if (isModuleDeclaration(node)) {
    return isIdentifier(node.name) && !(node.flags & ts.NodeFlags.GlobalAugmentation) ? node.name.text : undefined;
  }
  const isDeclaration = isNamedType(node) || isFunctionDeclaration(node) || isEnumDeclaration(node);
  if (!isDeclaration && !isVariableDeclaration(node) && !isTypeElement(node) && !isClassElement(node)) {
    return undefined;
  }
  const { name } = node;
  if (!name) return isDeclaration ? "default" : undefined;
  if (!isComputedPropertyName(name)) return "text" in name ? name.text : name.getText();
  return isStringLiteralLike(name.expression) ? name.expression.text : `[${name.expression.getText()}]`;
}

/** The names from the module, or from `within`, down to a node: `Http.Client.send`. */
export function dottedName(node: ts.Node, within?: ts.Node): string {
  const names: string[] = [];
  for (let current = node; current !== within && !isSourceFile(current); current = current.parent) {
    const name = ownName(current);
    if (name !== undefined) names.unshift(name);
  }
  return names.join(".");
}

const printer = ts.createPrinter({ removeComments: true });

/** A node's text for use as a copy, which must add no line to the file. */
export function oneLine(node: ts.Node): string {
  return printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s*\n\s*/g, " ");
}

export function parameterNamesOf(node: ts.Node): string {
  return isFunctionLike(node)
    ? valueParameters(node)
        .map(({ name }) => name.getText())
        .join()
    : "";
}

/** A call signature goes by its type's name. A callback has none: the name around it is of the function that takes it. */
export function nameOf(node: ts.Node): string {
  if (isTypeParameterDeclaration(node)) return `${dottedName(node)}<${node.name.text}>`;
  const holder = findAncestor(node, (outer) => isParameter(outer) || (outer as ts.NamedDeclaration).name !== undefined);
  return holder && isParameter(holder) ? "" : dottedName(node).replace(/\.(?:new)?\(\)$/, "");
}

export function isText(type: ts.TypeNode | undefined): boolean {
  const isKey = (one: ts.TypeNode): boolean =>
    one.kind === SyntaxKind.StringKeyword || referencedName(one) === "PropertyKey";
  return type !== undefined && alternativesOf(type).some(isKey);
}
