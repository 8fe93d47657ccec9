import { ts } from "ts-morph";
import { isFunctionLiteral } from "../../program/syntax.js";
import { constraintOf, derivesFrom, isObject } from "../../program/types/inspect.js";
import { membersOf } from "../../program/types/parts.js";
import { onlySignature, parametersOf } from "../../program/types/signatures.js";
import type { Context, Step, ValueFlow } from "../rule.js";
import { containerOf, pairContents, underlyingContainerOf } from "./collections.js";

/** Deeper parts are rarely reached by the code at hand, and recursive types have no end. */
const MAX_DEPTH = 3;
/** Bounds the cost of one flow between two huge types. The shallowest parts come first. */
const MAX_PARTS = 200;

type Part = [step: Step, source: ts.Type, target: ts.Type];

/**
 * A flow and all that it implies: when `{ pets: Dog[] } | undefined` flows into `{ pets: Animal[] } | undefined`,
 * so does the one object type into the other, and `Dog[]` into `Animal[]`.
 */
export function withParts(whole: ValueFlow, context: Context): ValueFlow[] {
  const flows: ValueFlow[] = [];
  const queue = whole.source === whole.target ? [] : [whole];
  for (const flow of queue) {
    const pairs = matchObjects(flow, context.checker).map((pair) => ({ ...flow, ...pair, wholeTarget: flow.target }));
    const isCovered = pairs.length === membersOf(flow.source).length;
    flows.push(...pairs, ...(isCovered ? [] : [flow]));
    if (flow.path.length >= MAX_DEPTH || queue.length >= MAX_PARTS) continue;
    for (const [step, source, target] of pairs.flatMap((pair) => partsOf(pair, context))) {
      const isOfMock = flow.isOfMock || (step.kind === "result" && isMock(flow.source));
      if (source !== target) queue.push({ ...flow, source, target, isOfMock, path: [...flow.path, step] });
    }
  }
  return flows;
}

/** A function that records its calls, under one of the names that mocking libraries have for that. */
function isMock(type: ts.Type): boolean {
  return ["mock", "calls", "callCount"].some((name) => type.getProperty(name));
}

/** Pairs each object type that the source may be with the one member of the target that takes it. */
function matchObjects({ source, target }: ValueFlow, checker: ts.TypeChecker): Pick<ValueFlow, "source" | "target">[] {
  const offered = membersOf(constraintOf(checker, source));
  const accepted = membersOf(target);
  const slots = accepted.filter(isObject);
  const objects = offered.filter((member) => isObject(member) && !accepted.includes(member));
  return objects.flatMap((member) => {
    const [slot, rival] = slots.length > 1 ? slots.filter((each) => checker.isTypeAssignableTo(member, each)) : slots;
    return slot && !rival ? [{ source: member, target: slot }] : [];
  });
}

function partsOf(flow: ValueFlow, context: Context): Part[] {
  const { source, target } = flow;
  const literal = flow.path.length === 0 ? (flow.value ?? flow.node.parent) : undefined;
  // Each member of a literal is checked on its own, where it is written.
  if (literal && (ts.isObjectLiteralExpression(literal) || ts.isArrayLiteralExpression(literal))) return [];

  const seenAs = containerOf(target, context);
  if (seenAs) {
    const held = underlyingContainerOf(source, context);
    const kind = seenAs.family === "promise" ? "result" : "element";
    return held ? pairContents(held, seenAs).map((pair) => [{ kind }, ...pair]) : [];
  }
  if (target.getCallSignatures().length > 0) return partsOfFunction(flow, literal, context.checker);
  return partsOfObject(flow, context);
}

function partsOfFunction(flow: ValueFlow, literal: ts.Node | undefined, checker: ts.TypeChecker): Part[] {
  const [given, expected] = [onlySignature(flow.source), onlySignature(flow.target)];
  if (!given || !expected || given.typeParameters || expected.typeParameters) return [];
  const isWrittenHere = literal !== undefined && (isFunctionLiteral(ts, literal) || literal === given.declaration);
  // Each `return` of an unannotated function literal is checked on its own, where it is written.
  const hasOwnReturns = isWrittenHere && !given.declaration?.type && !ts.isClassLike(literal.parent);
  const results: Part[] = hasOwnReturns ? [] : [[{ kind: "result" }, given.getReturnType(), expected.getReturnType()]];
  if (!isWrittenHere || !flow.argument) return results;

  // Arguments flow the other way: `promise.catch((error: Error) => ...)` takes an any as an Error.
  const passed = parametersOf(checker, expected) ?? [];
  const parameters = (parametersOf(checker, given) ?? []).flatMap(({ name, type }, index): Part[] => {
    const offer = passed[index];
    return offer && !offer.isRest && offer.type.flags & ts.TypeFlags.Any
      ? [[{ kind: "parameter", name }, offer.type, type]]
      : [];
  });
  return [...results, ...parameters];
}

function partsOfObject({ source, target }: ValueFlow, context: Context): Part[] {
  const { checker } = context;

  // A declared subtype is judged once, at its overrides, and not at each use.
  if (derivesFrom(checker, source, target)) return [];
  return target.getProperties().flatMap((slot): Part[] => {
    const property = source.getProperty(slot.name);
    if (!property || property === slot) return [];
    const isLibraryMethod =
      property.flags & ts.SymbolFlags.Method &&
      property.declarations?.every((each) => context.authorOf(each) !== "project");
    // Two classes that inherit the same method from one base have narrowed nothing.
    const isInheritedMethod =
      property.flags & ts.SymbolFlags.Method &&
      property.valueDeclaration === slot.valueDeclaration &&
      source.getSymbol() !== target.getSymbol();
    if (isLibraryMethod || isInheritedMethod) return [];
    return [
      [
        { kind: "property", name: slot.name, declaration: property.declarations?.[0], slot: slot.declarations?.[0] },
        checker.getTypeOfSymbol(property),
        checker.getTypeOfSymbol(slot),
      ],
    ];
  });
}
