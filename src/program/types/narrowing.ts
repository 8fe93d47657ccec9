import { ts } from "ts-morph";
import { findAll } from "../syntax.js";
import { constraintOf } from "./inspect.js";
import { membersOf } from "./parts.js";
import type { Parameter } from "./signatures.js";

/** Whether a parameter takes some of what it is offered, but not all. If it takes none, the compiler objects itself. */
export function narrows(accepted: ts.Type, offered: ts.Type, isOptional: boolean, checker: ts.TypeChecker): boolean {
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
export function comparableTypeOf({ type, declaration }: Parameter, checker: ts.TypeChecker): ts.Type | undefined {
  // With no annotation, a parameter has whatever type its place gave it.
  if (!declaration.type && !declaration.initializer && !ts.getJSDocType(declaration)) return undefined;
  if (!mentionsOwnTypes(declaration.type, declaration.parent)) return type;
  const bare = declaration.parent.typeParameters?.find(({ name }) => name.text === declaration.type?.getText());
  return bare && !mentionsOwnTypes(bare.constraint, declaration.parent) ? constraintOf(checker, type) : undefined;
}

/** Whether a type mentions `this` or the method's own type parameters, which no two methods share. */
export function mentionsOwnTypes(written: ts.TypeNode | undefined, method: ts.SignatureDeclaration): boolean {
  if (!written) return false;
  const own = method.typeParameters?.map(({ name }) => name.text) ?? [];
  return (
    findAll(written, ts.isThisTypeNode).length > 0 ||
    findAll(written, ts.isTypeReferenceNode).some(({ typeName }) => own.includes(typeName.getText()))
  );
}
