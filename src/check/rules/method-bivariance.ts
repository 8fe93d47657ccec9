import { ts } from "ts-morph";
import type { Rule } from "../rule.js";
import { findAll } from "../syntax.js";
import { constraintOf, membersOf, quote } from "../types/inspect.js";
import { isMethod, onlySignature, parameterAt, parametersOf, type Parameter } from "../types/signatures.js";

/** `class Picky extends Keeper { feed(food: string) {} }`, where `Keeper` takes numbers too. */
export const methodBivariance: Rule = {
  inFlow({ source, target }, context) {
    const { checker } = context;
    const promised = target.getCallSignatures().filter((each) => isMethod(each) && !isBivariantOnPurpose(each));
    const given = promised.length > 0 ? onlySignature(source) : undefined;
    if (!given?.declaration || context.authorOf(given.declaration) !== "project") return [];
    // Where the compiler objects, as it does to a guarded method, it has said so itself.
    if (!checker.isTypeAssignableTo(source, target)) return [];

    for (const signature of promised) {
      const passed = parametersOf(checker, signature) ?? [];
      const taken = parametersOf(checker, given) ?? [];
      for (let index = 0; index < Math.max(passed.length, taken.length); index++) {
        const [wide, narrow] = [parameterAt(passed, index), parameterAt(taken, index)];
        const [accepted, offered] = [narrow, wide].map((each) => each && comparableType(each, checker));
        if (!narrow || !accepted || !offered || !narrows(accepted, offered, narrow.isOptional, checker)) continue;
        const types = `only ${quote(checker, accepted)}, but can be called with ${quote(checker, offered)}`;
        return [{ message: `Parameter '${narrow.name}' accepts ${types}.` }];
      }
    }
    return [];
  },
};

/** `{ bivarianceHack(event: E): void }["bivarianceHack"]` */
function isBivariantOnPurpose({ declaration }: ts.Signature): boolean {
  return declaration !== undefined && ts.isIndexedAccessTypeNode(declaration.parent.parent);
}

function narrows(accepted: ts.Type, offered: ts.Type, isOptional: boolean, checker: ts.TypeChecker): boolean {
  const isHandled = (type: ts.Type): boolean =>
    (isOptional && (type.flags & ts.TypeFlags.Undefined) !== 0) ||
    // `Function` stands for "some callback", and says no more about it than `any` would.
    (type.getSymbol()?.name === "Function" && checker.getNonNullableType(accepted).getCallSignatures().length > 0) ||
    checker.isTypeAssignableTo(type, accepted);
  const overlaps = membersOf(accepted).some((type) => checker.isTypeAssignableTo(type, offered));
  return overlaps && !membersOf(offered).every(isHandled);
}

/** Undefined when the type depends on `this` or on the method's own type parameters, which no two methods share. */
function comparableType({ type, declaration }: Parameter, checker: ts.TypeChecker): ts.Type | undefined {
  const own = declaration.parent.typeParameters?.map(({ name }) => name.text) ?? [];
  const mentionsOwn = (written: ts.Node | undefined): boolean =>
    written !== undefined &&
    (findAll(written, ts.isThisTypeNode).length > 0 ||
      findAll(written, ts.isTypeReferenceNode).some(({ typeName }) => own.includes(typeName.getText())));
  // With no annotation, a parameter has whatever type its place gave it.
  if (!declaration.type && !declaration.initializer && !ts.getJSDocType(declaration)) return undefined;
  if (!mentionsOwn(declaration.type)) return type;

  const bare = declaration.parent.typeParameters?.find(({ name }) => name.text === declaration.type?.getText());
  return bare && !mentionsOwn(bare.constraint) ? constraintOf(checker, type) : undefined;
}
