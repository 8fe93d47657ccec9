import { ts } from "ts-morph";
import { passedTo } from "../../program/flow/context.js";
import { usesOf } from "../../program/names.js";
import { bodyOf } from "../../program/syntax.js";
import { quoteApart } from "../../program/types/inspect.js";
import { comparableTypeOf, mentionsOwnTypes, narrows } from "../../program/types/narrowing.js";
import { isAny } from "../../program/types/parts.js";
import { isMethod, onlySignature, parameterAt, parametersOf, type Parameter } from "../../program/types/signatures.js";
import type { Context, Hole, Rule, ValueFlow } from "../rule.js";

/** `class Picky extends Keeper { feed(food: string) {} }`, where `Keeper` takes numbers too. */
export const methodBivariance: Rule = {
  inFlow(flow, context) {
    const { source, target } = flow;
    const { checker } = context;
    const promised = target.getCallSignatures().filter((each) => isMethod(each) && !isBivariantOnPurpose(each));
    const given = promised.length > 0 ? (onlySignature(source) ?? implementationOf(flow, checker)) : undefined;
    if (!given?.declaration || context.authorOf(given.declaration) !== "project") return [];
    // Where the compiler objects, as it does to a guarded method, it has said so itself.
    if (!checker.isTypeAssignableTo(source, target)) return [];

    const taken = parametersOf(checker, given) ?? [];
    return promised.flatMap((signature) => narrowedParameters(taken, parametersOf(checker, signature) ?? [], context));
  },
};

/** The signature with the body, if a method has overloads. Its parameters are what the method can really handle. */
function implementationOf({ source, value }: ValueFlow, checker: ts.TypeChecker): ts.Signature | undefined {
  const method = source
    .getSymbol()
    ?.declarations?.filter(ts.isMethodDeclaration)
    .find(({ body }) => body);
  return method && !value ? checker.getSignatureFromDeclaration(method) : undefined;
}

/** `{ bivarianceHack(event: E): void }["bivarianceHack"]` */
function isBivariantOnPurpose({ declaration }: ts.Signature): boolean {
  return declaration !== undefined && ts.isIndexedAccessTypeNode(declaration.parent.parent);
}

function narrowedParameters(taken: Parameter[], passed: Parameter[], context: Context): Hole[] {
  const { checker } = context;
  return Array.from({ length: Math.max(taken.length, passed.length) }).flatMap((_, index) => {
    const [narrow, wide] = [parameterAt(taken, index), parameterAt(passed, index)];
    if (!narrow || !wide || mentionsOwnTypes(wide.declaration.type, wide.declaration.parent)) return [];
    const accepted = comparableTypeOf(narrow, checker);
    if (!accepted || !narrows(accepted, wide.type, narrow.isOptional, checker)) return [];
    const types = `only ${quoteApart(checker, accepted, wide.type).join(", but can be called with ")}`;
    return [
      {
        message: `Parameter '${narrow.name}' accepts ${types}.`,
        isHarmless: isAnyList(wide.type, checker) || isUnused(narrow, checker) || wasAny(narrow, wide, context),
      },
    ];
  });
}

/** A parameter that only the rewrite made `unknown` still leaves it to the method to say what it takes. */
function wasAny({ declaration }: Parameter, wide: Parameter, { original }: Context): boolean {
  if (!(wide.type.flags & ts.TypeFlags.Unknown)) return false;
  return passedTo(original(), declaration).some(({ type }) => isAny(type));
}

/** Like `any`, the `any[]` of a proxy's `apply(target, self, args)` leaves it to the method to say what it gets. */
function isAnyList(type: ts.Type, checker: ts.TypeChecker): boolean {
  return checker.isArrayType(type) && type.getNumberIndexType() === checker.getAnyType();
}

/** `_value`, in a method that has a body and never mentions it. */
function isUnused({ name, declaration }: Parameter, checker: ts.TypeChecker): boolean {
  const { parent: method } = declaration;
  return (
    name.startsWith("_") && bodyOf(ts, method) !== undefined && usesOf(ts, checker, declaration, method).length === 0
  );
}
