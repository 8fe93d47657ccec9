import type { ts } from "ts-morph";
import {
  findAncestor,
  isClassDeclaration,
  isConditionalTypeNode,
  isEnumDeclaration,
  isInterfaceDeclaration,
  isTypeAliasDeclaration,
  isTypeParameterDeclaration,
  isVariableDeclaration,
} from "../../../transforms/nodes.js";
import { isNamedType, ownName } from "../../../transforms/syntax.js";
import type { Facts } from "../model/stage-results.js";
import { declaredBy, hasKey, type Symbols } from "../symbols/symbols.js";

/** Names the member, default, variable or enum that holds a node: `#Event.type`, or `#MessageEvent<0>` for a default. */
export function mergeKeyOf(node: ts.Node, symbols: Symbols): string {
  const holder = findAncestor(node, (current) => hasKey(current) || isNamedType(current.parent))!;
  if (!isNamedType(holder.parent)) return symbols.keyOf(holder as ts.Declaration);
  const key = symbols.keyOf(holder.parent);
  if (isTypeParameterDeclaration(holder)) return `${key}<${holder.parent.typeParameters?.indexOf(holder)}>`;
  const name = ownName(holder);
  return name === undefined ? key : `${key}.${name}`;
}

/** Two packages can add to the same global or the same module without seeing each other, so each lists what it adds. */
export function findShared(statements: ts.Statement[], symbols: Symbols): Facts["shared"] {
  const shared: Facts["shared"] = {};
  for (const statement of statements) {
    for (const declaration of declaredBy(statement)) {
      const key = symbols.keyOf(declaration);
      if (key.startsWith(symbols.modulePrefixOf(statement.getSourceFile()))) continue;
      const provider = symbols.providerNameOf(statement);
      const mergesWithOthers = symbols
        .mergedDeclarations(declaration)
        .some((other) => symbols.providerNameOf(other) !== provider);
      for (const part of mergingParts(declaration)) {
        const declarations = mergesWithOthers ? symbols.mergedDeclarations(part).filter(givesType) : [];
        shared[mergeKeyOf(part, symbols)] = [
          ...new Set([provider, ...declarations.map((other) => symbols.providerNameOf(other))]),
        ];
      }
      // A value in a namespace is what keeps an enum of that name from becoming a constant.
      const isValue = !isInterfaceDeclaration(declaration) && !isTypeAliasDeclaration(declaration);
      const namespace = /^(.*#.*)\.[^.]*$/.exec(key)?.[1];
      if (isValue && namespace !== undefined) shared[namespace] ??= [provider];
    }
  }
  return shared;
}

function mergingParts(declaration: ts.NamedDeclaration): ts.NamedDeclaration[] {
  if (isVariableDeclaration(declaration)) return defersToGlobal(declaration) ? [] : [declaration];
  if (isEnumDeclaration(declaration)) return [declaration];
  if (!isInterfaceDeclaration(declaration) && !isClassDeclaration(declaration)) return [];
  return [...(declaration.typeParameters ?? []), ...declaration.members].filter(givesType);
}

/** `var URL: typeof globalThis extends { URL: infer T } ? T : ...` takes whatever type the other declaration has. */
function defersToGlobal({ type }: ts.VariableDeclaration): boolean {
  return type !== undefined && isConditionalTypeNode(type) && type.checkType.getText() === "typeof globalThis";
}

/** A type parameter without a default takes the default of the declarations that it merges with. */
function givesType(declaration: ts.Declaration): boolean {
  return !isTypeParameterDeclaration(declaration) || declaration.default !== undefined;
}
