import { ts } from "ts-morph";
import { indexSignaturesFor, isGeneric } from "../../program/types/inspect.js";
import { membersOf, quote } from "../../program/types/parts.js";
import type { Hole, Rule } from "../rule.js";

/** `{ [key: string]: number } & { title: string }` */
export const impossibleIntersection: Rule = {
  atNode(node, { checker }) {
    if (!ts.isIntersectionTypeNode(node) || isOnlyMatchedAgainst(node)) return [];
    const parts = node.types.map((each) => membersOf(checker.getTypeFromTypeNode(each)));
    return parts.flatMap((records) => {
      const others = parts.filter((each) => each !== records).flat();
      return records
        .filter((record) => checker.getIndexInfosOfType(record).length > 0)
        .flatMap((record) => others.flatMap((other) => contradictions(record, other, checker)));
    });
  },
};

function contradictions(record: ts.Type, other: ts.Type, checker: ts.TypeChecker): Hole[] {
  if (!(other.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
  return other.getProperties().flatMap((property) => {
    if (!isListed(property) || record.getProperty(property.name)) return [];
    const declared = checker.getTypeOfSymbol(property);
    const isOptional = (property.flags & ts.SymbolFlags.Optional) !== 0;
    const values = membersOf(declared).filter(
      (type) => !isGeneric(type) && !(isOptional && type.flags & ts.TypeFlags.Undefined),
    );
    return indexSignaturesFor(checker, record, property.name)
      .filter(({ type }) => !isGeneric(type) && values.some((value) => !checker.isTypeAssignableTo(value, type)))
      .map(({ type }) => ({
        message: `Property '${property.name}' is ${quote(checker, declared)}, but the index signature says that it is ${quote(checker, type)}.`,
      }));
  });
}

/** No string key leads to a property that is named by a symbol or by `#name`. */
function isListed({ escapedName }: ts.Symbol): boolean {
  return !/^__[@#]/.test(String(escapedName));
}

/** In `T extends A & B ? X : Y`, no value is given the type. */
function isOnlyMatchedAgainst(node: ts.Node): boolean {
  return (
    ts.findAncestor(
      node,
      ({ parent, pos }) => parent && ts.isConditionalTypeNode(parent) && parent.extendsType.pos === pos,
    ) !== undefined
  );
}
