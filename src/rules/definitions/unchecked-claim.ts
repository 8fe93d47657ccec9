import { ts } from "ts-morph";
import { symbolOf, usesOf } from "../../program/names.js";
import { isFunctionLiteral, unwrapAssertions, withParentheses } from "../../program/syntax.js";
import { isCallable, isObject, quote } from "../../program/types/inspect.js";
import { isCheckedBefore, isDiscarded, isProbe } from "../claims/checked.js";
import { lensOf, originOf, type Lens } from "../claims/origin.js";
import { isDefaulted, passedTo } from "../claims/parameters.js";
import { isInvocation, isOpen, mentions, readsOf, typeArgumentsAt, type Invocation } from "../claims/type-arguments.js";
import { claims, isPrecise, isTop, isUntyped, typeArgumentsOf } from "../claims/types.js";
import { describeOrigin, sourceOf } from "../data-sources.js";
import type { Context, Hole, Origin, Rule } from "../rule.js";

interface Claim {
  node: ts.Node;
  type: ts.Type;
  origin: Origin | undefined;
}

/** `JSON.parse(text) as User`, `on("user", (user: User) => …)` and `get<User>(url)` */
export const uncheckedClaim: Rule = {
  atNode(node, context) {
    return claimsAt(node, context).flatMap(({ node, type, origin }): Hole[] => {
      if (!origin?.declarations.length) return [];
      const message = `${quote(context.originalChecker(), type)} is claimed for a value from ${describeOrigin(origin, node)}, and nothing checks it.`;
      return [{ node, message, origin, isHarmless: isDiscarded(origin.place, context) || isValidator(origin) }];
    });
  },
};

/** `loadAndValidate<Settings>(schema)` has done the checking. `decode<Settings>(token)` and `checkout<Order>()` have not. */
function isValidator({ declarations }: Origin): boolean {
  return declarations.some((each) => /validate/i.test(ts.getNameOfDeclaration(each)?.getText() ?? ""));
}

function claimsAt(node: ts.Node, context: Context): Claim[] {
  if (ts.isAssertionExpression(node)) return byAssertion(node, context);
  if (ts.isParameter(node)) return byParameter(node, context);
  if (isInvocation(node)) return byTypeArgument(node, context);
  return ts.isVariableDeclaration(node) ? byHandlerType(node, context) : [];
}

function byAssertion(assertion: ts.AssertionExpression, context: Context): Claim[] {
  if (ts.isConstTypeReference(assertion.type)) return [];
  const lens = lensOf(context);
  const { checker } = lens;
  const [value, type] = [unwrapAssertions(ts, assertion.expression), checker.getTypeFromTypeNode(assertion.type)];
  // An assertion gives its type to a call such as `json<T>(): T`, whose own type is then no longer untyped.
  const call = ts.isAwaitExpression(value) ? unwrapAssertions(ts, value.expression) : value;
  if (ts.isCallExpression(call) && byTypeArgument(call, context).length > 0) return [];
  const given = checker.getTypeAtLocation(value);
  // `typeof value === "object"` narrows an `unknown` to a type that still says nothing.
  const saysNothing = isUntyped(checker, given) || !isPrecise(checker, given);
  const staysUntyped = !isTop(given) && isUntyped(checker, type) && checker.isTypeAssignableTo(given, type);
  if (!saysNothing || staysUntyped || !claims(checker, type)) return [];
  return isProbe(assertion) || isCheckedBefore(assertion)
    ? []
    : [{ node: assertion, type, origin: originOf(assertion.expression, lens) }];
}

function byParameter(parameter: ts.ParameterDeclaration, context: Context): Claim[] {
  const owner = parameter.parent;
  if (!parameter.type || !(isFunctionLiteral(ts, owner) || ts.isMethodDeclaration(owner))) return [];
  const lens = lensOf(context);
  const { checker } = lens;
  const passed = passedTo(parameter, checker);
  if (!passed || context.authorOf(passed.declaration) === "project") return [];
  if (ts.isIdentifier(parameter.name) && usesOf(ts, checker, parameter, owner).length === 0) return [];

  const type = checker.getTypeAtLocation(parameter);
  if (isTop(passed.type))
    return claims(checker, type) ? [{ node: parameter, type, origin: originOf(parameter, lens, true) }] : [];
  return carriedBy(parameter, passed.type, lens).map(({ type, member }) => ({
    node: parameter,
    type,
    origin: { place: parameter, declarations: [member] },
  }));
}

/** The `User` of `(event: MessageEvent<User>) => …`, where the caller knows only `MessageEvent<any>` or takes the callback's word. */
function carriedBy(
  parameter: ts.ParameterDeclaration,
  passed: ts.Type,
  { checker, authorOf }: Lens,
): { type: ts.Type; member: ts.Declaration }[] {
  const written = parameter.type!;
  if (!ts.isTypeReferenceNode(written) || !written.typeArguments) return [];
  const declared = openParametersOf(written, checker).filter(({ declaration }) => authorOf(declaration) !== "project");
  const { parent: call } = withParentheses(ts, parameter.parent);
  const inferred = isInvocation(call) && !call.typeArguments ? typeArgumentsAt(checker, call) : [];
  const isTakenAtItsWord = (type: ts.Type): boolean =>
    inferred.some((each) => each.type === type && isOpen(checker, each.parameter));

  const members = checker.getTypeAtLocation(parameter).getProperties();
  return declared.flatMap(({ type, index }) => {
    const given = typeArgumentsOf(checker, passed)[index];
    if (!claims(checker, type) || !((given && isTop(given)) || isTakenAtItsWord(type))) return [];
    // A type argument that only types a method, as for a response's `send`, is about what the project gives.
    const carried = [
      type,
      ...type
        .getProperties()
        .map((each) => checker.getTypeOfSymbol(each))
        .filter(isObject),
    ];
    const member = members.find((each) => carried.includes(checker.getTypeOfSymbol(each)))?.valueDeclaration;
    return member ? { type, member } : [];
  });
}

/** `export const handler: Handler<Order> = …`, which a platform calls with whatever arrives. */
function byHandlerType(variable: ts.VariableDeclaration, context: Context): Claim[] {
  const { type: written, initializer } = variable;
  if (
    !written ||
    !ts.isTypeReferenceNode(written) ||
    !written.typeArguments ||
    !initializer ||
    !isFunctionLiteral(ts, initializer)
  )
    return [];
  const { checker, authorOf } = lensOf(context);
  const [parameter] = initializer.parameters;
  const passed = parameter && passedTo(parameter, checker);
  const isEntry =
    ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export && usesOf(ts, checker, variable).length === 0;
  if (
    !isEntry ||
    !passed ||
    authorOf(passed.declaration) === "project" ||
    !isDefaulted(passed.declaration) ||
    !claims(checker, passed.type)
  )
    return [];
  return [{ node: written, type: passed.type, origin: { place: parameter, declarations: [passed.declaration] } }];
}

/** The written type arguments for type parameters that are open. */
function openParametersOf(
  reference: ts.TypeReferenceNode,
  checker: ts.TypeChecker,
): { type: ts.Type; index: number; declaration: ts.Node }[] {
  const declarations = symbolOf(ts, checker, reference.typeName)?.declarations ?? [];
  const { typeParameters } = (declarations.find((each) => (each as ts.InterfaceDeclaration).typeParameters) ??
    {}) as Partial<ts.InterfaceDeclaration>;
  return reference.typeArguments!.flatMap((argument, index) => {
    const declaration = typeParameters?.[index];
    return declaration && isOpen(checker, declaration)
      ? { type: checker.getTypeFromTypeNode(argument), index, declaration }
      : [];
  });
}

function byTypeArgument(call: Invocation, context: Context): Claim[] {
  // This spares the second checker nearly every call. A rewrite never takes a type parameter away.
  const seen = context.checker.getResolvedSignature(call)?.declaration;
  const isOnlyInResult = (parameter: ts.Node): boolean =>
    !(seen as ts.SignatureDeclaration).parameters.some(({ type }) =>
      mentions(type, parameter as ts.TypeParameterDeclaration),
    );
  if (!call.typeArguments && !(seen && !ts.isJSDocSignature(seen) && seen.typeParameters?.some(isOnlyInResult)))
    return [];

  const { checker, authorOf } = lensOf(context);
  const claimed = readsOf(checker, call).find(({ parameter, type, written }) => {
    const fallback = parameter.default ?? parameter.constraint;
    const isChosen = written ?? (!call.typeArguments && !(fallback && isFallback(checker, type, fallback)));
    return (
      isChosen &&
      authorOf(parameter) !== "project" &&
      claims(checker, type) &&
      !isCallable(type) &&
      !isPackagesOwn(type, parameter)
    );
  });
  if (!claimed) return [];
  const declarations = [claimed.parameter.parent as ts.Declaration];
  return [{ node: claimed.written ?? call, type: claimed.type, origin: { place: call, declarations } }];
}

/** Whether a type parameter was left to its default. One that names another type parameter cannot be compared, and is taken to be. */
function isFallback(checker: ts.TypeChecker, type: ts.Type, fallback: ts.TypeNode): boolean {
  const { typeParameters } = fallback.parent.parent as ts.SignatureDeclaration;
  return type === checker.getTypeFromTypeNode(fallback) || typeParameters!.some((other) => mentions(fallback, other));
}

/** `execute<ResultSetHeader>(sql)` chooses among the results that the package itself declares. */
function isPackagesOwn(type: ts.Type, parameter: ts.TypeParameterDeclaration): boolean {
  const element = type.getNumberIndexType() ?? type;
  const [declaration] = (element.aliasSymbol ?? element.getSymbol())?.declarations ?? [];
  return !!declaration && sourceOf(declaration).package === sourceOf(parameter).package && !element.aliasTypeArguments;
}
