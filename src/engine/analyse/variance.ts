import type { ts } from "ts-morph";
import type { Analysis, Method, Variance } from "../../../transforms/contract.js";
import { findAncestor, isInterfaceDeclaration, isParameter } from "../../../transforms/nodes.js";
import { COVARIANT_TYPES } from "../../../transforms/standard-library.js";
import { isNamedType } from "../../../transforms/syntax.js";
import { countWhile, flatMap, memoize } from "../../base/collections.js";
import { contentsOf } from "../symbols/contents.js";
import type { Symbols } from "../symbols/symbols.js";
import {
  COMPARED_STRICTLY,
  CONSTRUCTED,
  CONSUMED,
  INDEXED,
  INSPECTED,
  PRODUCED,
  QUERIED,
  SHAPES_INPUT,
  type Uses,
  usesOf,
} from "./positions.js";

type Parameter = ts.TypeParameterDeclaration;

/** Reads variance off the syntax. The compiler's own takes seconds on a large generic type, and hides it in methods. */
export function findVariance(symbols: Symbols): Pick<Analysis, "varianceOf" | "consumedBy" | "isInspectedBy"> {
  const mentions = memoize((parameter: Parameter): { node: ts.Node; owner: ts.Node }[] => {
    const { parent } = parameter;
    const index = isNamedType(parent) ? parent.typeParameters!.indexOf(parameter) : -1;
    const copies = isNamedType(parent)
      ? flatMap(symbols.mergedDeclarations(parent), (other) =>
          isNamedType(other) ? other.typeParameters?.slice(index, index + 1) : undefined,
        )
      : [parameter];
    // A package that adds to `CustomEvent<T = any>` must decide on that default as the standard library does.
    const builtIn = copies.length > 1 ? copies.filter(symbols.isBuiltIn) : [];
    return flatMap(builtIn.length > 0 ? builtIn : copies, (copy) =>
      mentionsOf(copy).map((node) => ({ node, owner: copy.parent })),
    );
  });
  const isCovariantByPolicy = ({ parent }: Parameter): boolean =>
    isInterfaceDeclaration(parent) &&
    COVARIANT_TYPES.includes(parent.name.text) &&
    symbols.keyOf(parent) === `#${parent.name.text}`;

  const solver = (adjust: (parameter: Parameter, uses: Uses) => Uses): ((parameter: Parameter) => Uses) =>
    leastFixedPoint((parameter: Parameter, known) => {
      if (isCovariantByPolicy(parameter)) return PRODUCED;
      const uses = mentions(parameter).reduce((all, { node, owner }) => all | usesOf(node, owner, symbols, known), 0);
      return adjust(parameter, uses);
    });
  // Whether a query counts depends on whether the type produces values, so that is solved first.
  const withoutQueries = solver((_, uses) => uses & ~QUERIED);
  const solved = solver((parameter, uses) => {
    const isQueryOfProducer = isNamedType(parameter.parent) && withoutQueries(parameter) & PRODUCED;
    return uses | (uses & QUERIED && !isQueryOfProducer ? CONSUMED : 0);
  });

  return {
    varianceOf: (parameter): Variance => {
      const has = (use: Uses): boolean => (solved(parameter) & use) !== 0;
      return {
        produced: has(PRODUCED),
        consumed: has(CONSUMED),
        comparedStrictly: has(COMPARED_STRICTLY),
        queried: has(QUERIED),
        inspected: has(INSPECTED),
        shapesInput: has(SHAPES_INPUT),
        indexed: has(INDEXED),
        constructed: has(CONSTRUCTED),
      };
    },
    consumedBy: (method) => subjectsOf(method).filter((subject) => usesIn(method, subject) & (CONSUMED | QUERIED)),
    isInspectedBy: (parameter) =>
      subjectsOf(parameter).some((subject) => subject !== "this" && usesIn(parameter, subject) & INSPECTED),
  };

  function subjectsOf(node: ts.Node): (Parameter | "this")[] {
    return ["this", ...(findAncestor(node, isNamedType)?.typeParameters ?? [])];
  }

  /** What one method, or one of its parameters, does with the values of a type parameter or of `this`. */
  function usesIn(node: Method | ts.ParameterDeclaration, subject: Parameter | "this"): Uses {
    const owner = isParameter(node) ? node.parent.parent : node.parent;
    const all = contentsOf(node).mentions?.get(subject) ?? [];
    const inside = all.slice(
      countWhile(all, ({ pos }) => pos < node.pos),
      countWhile(all, ({ pos }) => pos < node.end),
    );
    return inside.reduce((uses, mention) => uses | usesOf(mention, owner, symbols, solved), 0);
  }
}

function mentionsOf(parameter: Parameter): ts.Node[] {
  return contentsOf(parameter).mentions?.get(parameter) ?? [];
}

/** Solves equations that refer to each other, as recursive types do. The answer does not depend on what is asked first. */
export function leastFixedPoint<T>(evaluate: (item: T, known: (other: T) => Uses) => Uses): (item: T) => Uses {
  const values = new Map<T, Uses>();
  const readers = new Map<T, Set<T>>();
  return (wanted) => {
    const pending = new Set(values.has(wanted) ? [] : [wanted]);
    for (const item of pending) {
      pending.delete(item);
      const before = values.get(item) ?? 0;
      values.set(item, before);
      const after = evaluate(item, (other) => {
        if (!values.has(other)) pending.add(other);
        readers.set(other, (readers.get(other) ?? new Set<T>()).add(item));
        return values.get(other) ?? 0;
      });
      values.set(item, before | after);
      if ((before | after) !== before) for (const reader of readers.get(item) ?? []) pending.add(reader);
    }
    return values.get(wanted) ?? 0;
  };
}
