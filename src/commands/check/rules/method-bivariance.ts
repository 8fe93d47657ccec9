import { ts } from "ts-morph";
import type { ValueFlow, Hole, Rule } from "../rule.js";
import { findAll } from "../syntax.js";
import { constraintOf, membersOf, quote } from "../types/inspect.js";
import { isMethod, onlySignature, parameterAt, parametersOf, type Parameter } from "../types/signatures.js";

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
    return promised.flatMap((signature) => narrowedParameters(taken, parametersOf(checker, signature) ?? [], checker));
  },
};

/** What an overloaded override can handle is what its body takes. */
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

function narrowedParameters(taken: Parameter[], passed: Parameter[], checker: ts.TypeChecker): Hole[] {
  return Array.from({ length: Math.max(taken.length, passed.length) }).flatMap((_, index) => {
    const [narrow, wide] = [parameterAt(taken, index), parameterAt(passed, index)];
    if (!narrow || !wide || isDependent(wide.declaration.type, wide.declaration)) return [];
    const accepted = acceptedBy(narrow, checker);
    if (!accepted || !narrows(accepted, wide.type, narrow.isOptional, checker)) return [];
    const types = `only ${quote(checker, accepted)}, but can be called with ${quote(checker, wide.type)}`;
    return [{ message: `Parameter '${narrow.name}' accepts ${types}.` }];
  });
}

function narrows(accepted: ts.Type, offered: ts.Type, isOptional: boolean, checker: ts.TypeChecker): boolean {
  const isHandled = (type: ts.Type): boolean =>
    (type.flags & ts.TypeFlags.Any) !== 0 ||
    (isOptional && (type.flags & ts.TypeFlags.Undefined) !== 0) ||
    // `Function` stands for "some callback", and says no more about it than `any` would.
    (type.getSymbol()?.name === "Function" && checker.getNonNullableType(accepted).getCallSignatures().length > 0) ||
    checker.isTypeAssignableTo(type, accepted);
  const overlaps = membersOf(accepted).some((type) => checker.isTypeAssignableTo(type, offered));
  return overlaps && !membersOf(offered).every(isHandled);
}

/** Undefined when the parameter makes no demand of its own that can be compared. */
function acceptedBy({ type, declaration }: Parameter, checker: ts.TypeChecker): ts.Type | undefined {
  // With no annotation, a parameter has whatever type its place gave it.
  if (!declaration.type && !declaration.initializer && !ts.getJSDocType(declaration)) return undefined;
  if (!isDependent(declaration.type, declaration)) return type;
  const bare = declaration.parent.typeParameters?.find(({ name }) => name.text === declaration.type?.getText());
  return bare && !isDependent(bare.constraint, declaration) ? constraintOf(checker, type) : undefined;
}

/** Whether a type mentions `this` or the method's own type parameters, which no two methods share. */
function isDependent(written: ts.TypeNode | undefined, { parent: method }: ts.ParameterDeclaration): boolean {
  if (!written) return false;
  const own = method.typeParameters?.map(({ name }) => name.text) ?? [];
  return (
    findAll(written, ts.isThisTypeNode).length > 0 ||
    findAll(written, ts.isTypeReferenceNode).some(({ typeName }) => own.includes(typeName.getText()))
  );
}
