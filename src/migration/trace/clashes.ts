// Errors in which a value kept its type, and the type that it must fit became stricter.
import type { ts } from "ts-morph";
import { isAny, isTop, operandsOf, typeArgumentsOf } from "../../program/types/parts.js";
import type { Edit } from "../compare/declarations.js";
import { editsToResult, editsWithin, methodEditsOf } from "./edits.js";
import type { Sides } from "./sides.js";

/** A place at which a value fitted its target only because of a hole. */
export interface Looseness {
  /** Empty when they are somewhere else: where a type argument was chosen, or where an enum is taken in. */
  edits: Edit[];
  /** The declaration that has the loose type. */
  declaration: ts.Node | undefined;
  /** Set when the value is a function, and this is one of its parameters. */
  parameter?: number;
}

const DEEPEST = 4;
const MOST_STEPS = 1500;

/** Walks two types of the original declarations side by side, as the compiler did when it accepted one for the other. */
export function loosenessBetween(sides: Sides, value: ts.Type, expected: ts.Type): Looseness[] {
  const { ts, before } = sides;
  let steps = 0;

  /** `giver` is the declaration that the source is the type of. */
  const compare = (source: ts.Type, target: ts.Type, depth: number, giver?: ts.Node): Looseness[] => {
    if (source === target || isTop(target) || depth > DEEPEST || ++steps > MOST_STEPS) return [];
    if (isAny(source)) return depth === 0 ? [] : [{ edits: editsToResult(sides, giver), declaration: giver }];
    const opened = openedEnum(sides, source, target);
    if (opened) return [opened];
    const objectsIn = (type: ts.Type): ts.Type[] =>
      (type.isUnion() ? type.types : [type]).filter(
        ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection),
      );
    return objectsIn(source).flatMap((from) => {
      const fitting = objectsIn(target).filter((to) => !target.isUnion() || before.isTypeAssignableTo(from, to));
      return fitting.flatMap((to) => (from === to ? [] : compareObjects(from, to, depth, giver)));
    });
  };

  const compareObjects = (source: ts.Type, target: ts.Type, depth: number, giver?: ts.Node): Looseness[] => {
    const inner = (found: Looseness[]): Looseness[] => found.map((each) => ({ ...each, parameter: undefined }));
    if (source.getSymbol() && source.getSymbol() === target.getSymbol()) {
      const targets = typeArgumentsOf(before, target);
      const found = typeArgumentsOf(before, source).flatMap((argument, index) =>
        targets[index] ? compare(argument, targets[index], depth + 1, giver) : [],
      );
      if (found.length > 0 || before.isArrayLikeType(target)) return inner(found);
    }
    const [implementation] = source.getCallSignatures();
    const inSignatures = target
      .getCallSignatures()
      .flatMap((signature) => (implementation ? compareSignatures(implementation, signature, depth) : []));
    const inProperties = target.getProperties().flatMap((wanted) => {
      const given = source.getProperty(wanted.name);
      if (!given || given === wanted || steps > MOST_STEPS) return [];
      const [from, to] = [before.getTypeOfSymbol(given), before.getTypeOfSymbol(wanted)];
      return compare(from, to, depth + 1, given.valueDeclaration);
    });
    return [...inSignatures, ...inner(inProperties)];
  };

  const compareSignatures = (source: ts.Signature, target: ts.Signature, depth: number): Looseness[] => {
    const inParameters = source.parameters.flatMap((_, parameter): Looseness[] => {
      const passed = target.parameters[parameter] ?? target.parameters.at(-1);
      if (!passed) return [];
      const [given, wanted] = [
        target.getTypeParameterAtPosition(parameter),
        source.getTypeParameterAtPosition(parameter),
      ];
      const strict = methodEditsOf(sides, target.declaration);
      const found =
        strict.length > 0 && !before.isTypeAssignableTo(given, wanted)
          ? [{ edits: strict, declaration: target.declaration }]
          : compare(given, wanted, depth + 1, passed.valueDeclaration);
      return found.map((each) => ({ ...each, parameter }));
    });
    const inResult = compare(source.getReturnType(), target.getReturnType(), depth + 1, source.declaration);
    return [...inParameters, ...inResult.map((each) => ({ ...each, parameter: undefined }))];
  };

  return compare(value, expected, 0);
}

/** A `number` that is given for an enum. */
function openedEnum(sides: Sides, source: ts.Type, target: ts.Type): Looseness | undefined {
  const { EnumLike, NumberLike } = sides.ts.TypeFlags;
  if (!operandsOf(source).some(({ flags }) => flags & NumberLike && !(flags & EnumLike))) return undefined;
  const declaration = operandsOf(target).find(({ flags }) => flags & EnumLike)?.symbol.valueDeclaration;
  return declaration && { edits: editsWithin(sides, declaration), declaration };
}
