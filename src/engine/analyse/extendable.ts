import type { ts } from "ts-morph";
import type { NamedType, TypeReference } from "../../../transforms/contract.js";
import {
  isArrayTypeNode,
  isClassDeclaration,
  isConditionalTypeNode,
  isInterfaceDeclaration,
  isIntersectionTypeNode,
  isParameter,
  isParenthesizedTypeNode,
  isSourceFile,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isTypeParameterDeclaration,
  isUnionTypeNode,
} from "../../../transforms/nodes.js";
import { isNamedType, isTypeReference } from "../../../transforms/syntax.js";
import { flatMap, memoize } from "../../base/collections.js";
import { inheritedFrom } from "../graph/inheritance.js";
import type { Facts, Key } from "../model/stage-results.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";

/** What an object's members can come from. */
type Shape = NamedType | ts.TypeLiteralNode | ts.TypeParameterDeclaration;

export interface Extendable {
  facts: Omit<Facts, "shared" | "viewed">;
  isExtendable: (owner: NamedType | ts.TypeLiteralNode) => boolean;
}

/**
 * A class can inherit from a class, from whatever a construct signature returns, and from all that these merge with
 * or inherit from. `extendedElsewhere` holds what other packages showed to be extendable.
 */
export function findExtendable(statements: ts.Statement[], symbols: Symbols, extendedElsewhere: Key[]): Extendable {
  const { shapesOf, constructedIn } = shapeFinder(symbols);
  const keysOf = (shapes: Shape[]): Key[] => shapes.filter(isNamedType).map(symbols.keyOf);
  const types = statements.filter(isNamedType);
  const basesOf = memoize((type: NamedType): Shape[] => {
    if (isTypeAliasDeclaration(type)) return shapesOf(type.type);
    return isInterfaceDeclaration(type) ? (type.heritageClauses?.[0]?.types.flatMap(shapesOf) ?? []) : [];
  });

  const constructed = [...types.filter(isClassDeclaration), ...statements.flatMap(constructedIn)];
  const inherits = types.flatMap((type) =>
    keysOf(basesOf(type)).map((base): [Key, Key] => [symbols.keyOf(type), base]),
  );
  // `new () => T[]` names `Array` without a reference.
  const constructsArrays = statements.some((statement) =>
    contentsOf(statement).constructors.some(({ type }) => type && isArrayTypeNode(type)),
  );
  const extendable = inheritedFrom(
    [...keysOf(constructed), ...(constructsArrays ? ["#Array"] : []), ...extendedElsewhere],
    inherits,
  );
  const extendableTypes = types.filter((type) => extendable.has(symbols.keyOf(type)));
  const literals = new Set([...constructed, ...extendableTypes.flatMap(basesOf)].filter(isTypeLiteralNode));

  return {
    facts: { extendable: [...extendable], sealed: keysOf(types).filter((key) => !extendable.has(key)), inherits },
    isExtendable: (owner) => (isTypeLiteralNode(owner) ? literals.has(owner) : extendable.has(symbols.keyOf(owner))),
  };
}

function shapeFinder(symbols: Symbols): {
  shapesOf: (type: ts.TypeNode) => Shape[];
  constructedIn: (node: ts.Node) => Shape[];
} {
  const open = new Set<ts.Node>();
  const once = (find: (type: NamedType) => Shape[]): ((type: NamedType) => Shape[]) =>
    memoize((type) => {
      if (open.has(type)) return [];
      open.add(type);
      const shapes = find(type);
      open.delete(type);
      return shapes;
    });
  const aliasShapes = once((type) => (isTypeAliasDeclaration(type) ? shapesOf(type.type) : []));
  const constructedByType = once((type) => constructedIn(type));

  /**
   * With `type Wrap<T> = T & Extra`, the members of `Wrap<Gadget>` also come from `Gadget`. This finds such arguments.
   */
  const passedOn = (
    node: TypeReference,
    named: readonly ts.Declaration[],
    shapesIn: (type: NamedType) => Shape[],
  ): Shape[] => {
    const target = named.find(isNamedType);
    const inner = target && node.typeArguments ? shapesIn(target) : [];
    if (!target || !node.typeArguments || inner.length === 0) return [];
    return node.typeArguments.flatMap((argument, index) =>
      inner.includes(target.typeParameters?.[index] as Shape) ? shapesOf(argument) : [],
    );
  };

  function shapesOf(type: ts.TypeNode): Shape[] {
    if (isTypeLiteralNode(type)) return [type];
    if (isParenthesizedTypeNode(type)) return shapesOf(type.type);
    if (isIntersectionTypeNode(type) || isUnionTypeNode(type)) return type.types.flatMap(shapesOf);
    if (isConditionalTypeNode(type)) return [type.trueType, type.falseType].flatMap(shapesOf);
    if (!isTypeReference(type)) return [];
    const named = symbols.declarationsOf(type);
    const target = named.find((found) => isNamedType(found) || isTypeParameterDeclaration(found));
    return target ? [target, ...passedOn(type, named, aliasShapes)] : [];
  }

  /** `new () => Gadget` and `Constructor<Gadget>`, except where the library only asks for a constructor. */
  function constructedIn(root: ts.Node): Shape[] {
    const { constructors, references } = contentsOf(root);
    const named = symbols.namedIn(root);
    const given = (node: ts.Node, shapes: Shape[]): Shape[] => (shapes.length > 0 && !isAskedFor(node) ? shapes : []);
    return [
      ...flatMap(constructors, (node) => given(node, node.type ? shapesOf(node.type) : [])),
      ...flatMap(references, (node, index) =>
        node.typeArguments ? given(node, passedOn(node, named[index]!, constructedByType)) : [],
      ),
    ];
  }

  return { shapesOf, constructedIn };
}

function isAskedFor(node: ts.Node): boolean {
  let isInput = false;
  for (let current = node; !isSourceFile(current); current = current.parent) {
    if (isParameter(current)) isInput = !isInput;
    if (isConditionalTypeNode(current.parent) && current === current.parent.extendsType) return true;
  }
  return isInput;
}
