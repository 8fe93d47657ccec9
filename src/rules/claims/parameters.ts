// What a callback, or a method that implements an interface, is given.
import { ts } from "ts-morph";
import { isFunctionLiteral } from "../../program/syntax.js";
import { membersOf } from "../../program/types/inspect.js";

interface Passed {
  type: ts.Type;
  declaration: ts.ParameterDeclaration;
}

/** What the place of a function passes to one of its parameters. */
export function passedTo(parameter: ts.ParameterDeclaration, checker: ts.TypeChecker): Passed | undefined {
  const passed = declaredFor(parameter, checker);
  // A pipe's `transform(value: any)` leaves it to the class to say what it takes. A filter's `catch(error: T)` does not.
  return passed && ts.isClassLike(parameter.parent.parent) && !isDefaulted(passed.declaration) ? undefined : passed;
}

/** The parameter at the same position in the type that a function must fit. */
export function declaredFor(parameter: ts.ParameterDeclaration, checker: ts.TypeChecker): Passed | undefined {
  const owner = parameter.parent;
  const position = owner.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
  const signature =
    position < 0
      ? undefined
      : expectedTypesOf(owner, checker)
          .flatMap((type) => membersOf(checker.getNonNullableType(type)))
          .flatMap((type) => type.getCallSignatures())[0];
  const last = signature?.parameters.at(-1)?.valueDeclaration;
  const declaration =
    signature?.parameters[position]?.valueDeclaration ??
    (last && ts.isParameter(last) && last.dotDotDotToken ? last : undefined);
  if (!declaration || !ts.isParameter(declaration)) return undefined;
  return { type: signature!.getTypeParameterAtPosition(position), declaration };
}

function expectedTypesOf(owner: ts.SignatureDeclaration, checker: ts.TypeChecker): ts.Type[] {
  if (isFunctionLiteral(ts, owner)) return [checker.getContextualType(owner) ?? []].flat();
  if (!ts.isMethodDeclaration(owner)) return [];
  const { parent } = owner;
  const holders = ts.isObjectLiteralExpression(parent)
    ? [checker.getContextualType(parent) ?? []].flat()
    : (parent.heritageClauses ?? []).flatMap(({ types }) => types.map((base) => checker.getTypeAtLocation(base)));
  return holders
    .flatMap(membersOf)
    .flatMap((holder) => holder.getProperty(owner.name.getText()) ?? [])
    .map((member) => checker.getTypeOfSymbol(member));
}

/** Whether a parameter's type is a type parameter that is `any` unless something else is written. */
export function isDefaulted(parameter: ts.ParameterDeclaration): boolean {
  const hasIt = (node: ts.Node): boolean =>
    (node as ts.InterfaceDeclaration).typeParameters?.some(
      (each) => each.name.text === parameter.type?.getText() && each.default?.kind === ts.SyntaxKind.AnyKeyword,
    ) ?? false;
  return ts.findAncestor(parameter, hasIt) !== undefined;
}
