// The claims that a function makes about what it is given: a listener's parameter, a typed request, a decorated parameter.
import type { ts } from "ts-morph";
import { callsAround } from "../program/flow/context.js";
import { symbolOf, typeAt, usesOf } from "../program/names.js";
import { bodyOf, isFunctionLiteral, isInvocation, withParentheses, type Invocation } from "../program/syntax.js";
import { isTop, membersOf, typeArgumentsOf } from "../program/types/parts.js";
import { isCheckedAfter } from "./checked.js";
import type { Claim } from "./claim.js";
import { isInstalled, isOfLanguage, referencesTo, type Lens } from "./lens.js";
import { givenTo, isDefaulted, originOf } from "./origin.js";
import { isOpen, typeArgumentsAt } from "./type-arguments.js";
import { claims, isData, isRequest, isSchema } from "./types.js";

export function claimsOfParameter(lens: Lens, parameter: ts.ParameterDeclaration): Claim[] {
  const { ts, checker } = lens;
  const owner = parameter.parent;
  if (!parameter.type || !bodyOf(ts, owner) || ts.isConstructorDeclaration(owner)) return [];
  const type = checker.getTypeFromTypeNode(parameter.type);
  const carried = carriedIn(lens, parameter.type);
  if (carried.length === 0 && !claims(lens, type)) return [];
  if (ts.isIdentifier(parameter.name) && usesOf(ts, checker, parameter, owner).length === 0) return [];
  if (carried.length === 0 && ts.getDecorators(parameter)) return byDecorator(lens, parameter, type);

  // A handler that is declared apart from its route is given what the places that name it pass.
  const isInPlace = givenTo(lens, parameter) !== undefined;
  const mentions = isInPlace ? [owner] : referencesTo(lens, owner);
  const passed = mentions.flatMap((each) => givenTo(lens, parameter, isInPlace ? undefined : each) ?? [])[0];
  const claim = { node: parameter, value: parameter, since: isInPlace ? undefined : ("4" as const) };
  if (carried.length === 0 || (passed && isTop(passed.type))) {
    if (!passed || !isTop(passed.type) || !claims(lens, type)) return [];
    const apart = isOfLanguage(lens, passed.declaration)
      ? undefined
      : { place: parameter, declarations: [passed.declaration] };
    const origin = isInPlace ? originOf(lens, parameter, true) : apart;
    return origin
      ? [{ ...claim, type, origin, isHarmless: isCheckedAfter(lens, parameter) && isSchemaFirst(lens, parameter) }]
      : [];
  }

  // Whoever calls a helper with a request has made the claim already.
  const isCalled = ({ parent, pos }: ts.Node): boolean => ts.isCallExpression(parent) && parent.pos === pos;
  const isDoor = isRequest(lens, type) && !isInPlace && !mentions.some(isCalled);
  const { parent: call } = withParentheses(ts, owner);
  const inferred = isInvocation(ts, call) && !call.typeArguments ? typeArgumentsAt(lens, call) : [];
  const unproved = carried.filter(({ type, index }) => {
    const given = passed && typeArgumentsOf(checker, passed.type)[index];
    return (
      isDoor || (given && isTop(given)) || inferred.some((each) => each.type === type && isOpen(lens, each.parameter))
    );
  });
  const routes = mentions.flatMap((each) => callsAround(lens, each).slice(0, 1));
  const types = unproved.map((each) => each.type);
  return types.length === 0 ? [] : withMembers(lens, { ...claim, type: types[0]! }, types, routes);
}

/** `post<{ Body: User }>("/", (request) => …)` makes its claim about what the callback is given. */
export function throughRoute(lens: Lens, claim: Claim, call: Invocation): Claim | undefined {
  const { ts } = lens;
  const given = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
  const value = [...given].findLast((each) => isFunctionLiteral(ts, each))?.parameters[0];
  const [carried] = value ? withMembers(lens, { ...claim, value }, [claim.type], [call]) : [];
  return (
    carried && {
      ...carried,
      type: claim.type,
      origin: { ...carried.origin, declarations: [...carried.origin.declarations, ...claim.origin.declarations] },
    }
  );
}

/** A type argument that only types a method, as for a response's `send`, is about what the project gives. */
function withMembers(lens: Lens, claim: Omit<Claim, "origin">, types: ts.Type[], routes: Invocation[]): Claim[] {
  const { ts, checker } = lens;
  const parameter = claim.value as ts.ParameterDeclaration;
  const partsOf = (type: ts.Type): ts.Type[] => type.getProperties().map((each) => checker.getTypeOfSymbol(each));
  const isObject = (type: ts.Type): boolean =>
    type.isUnionOrIntersection() ? type.types.some(isObject) : (type.flags & ts.TypeFlags.Object) !== 0;
  const carried = [...types, ...types.flatMap(partsOf).filter(isObject)];
  const isCopyOf = (one: ts.Type, other: ts.Type): boolean =>
    checker.isTypeAssignableTo(one, other) &&
    checker.isTypeAssignableTo(other, one) &&
    one.getProperties().length === other.getProperties().length;
  // The headers that a route declares are copied, and joined with those that every request has.
  const all = typeAt(ts, checker, parameter)
    .getProperties()
    .filter((symbol) => isInstalled(lens, symbol.valueDeclaration))
    .flatMap((symbol) => {
      const whole = checker.getTypeOfSymbol(symbol);
      const parts = whole.isIntersection() && isData(lens, whole) ? whole.types : [];
      const type = carried.includes(whole) ? whole : parts.find((part) => carried.some((each) => isCopyOf(part, each)));
      return type ? { symbol, type } : [];
    });
  const members = all.filter(
    ({ symbol: { name } }) =>
      !routes.some((route) => hasSchemaFor(lens, route, name)) && !isCheckedAfter(lens, parameter, name),
  );
  // The claim is shown at one member. A body or a query says more about a request than its headers do.
  const first = members.find(({ symbol, type }) => checker.getTypeOfSymbol(symbol) === type) ?? members[0] ?? all[0];
  if (!first) return [];
  const type = types.find((each) => [each, ...partsOf(each)].includes(first.type)) ?? types[0]!;
  const origin = { place: parameter, declarations: [first.symbol.valueDeclaration!] };
  return [
    { ...claim, type, members, origin, isHarmless: members.length === 0 || isCoveredBySchema(lens, all, routes) },
  ];
}

/** A route with a schema is checked, also where that leaves the headers out. */
function isCoveredBySchema(lens: Lens, all: NonNullable<Claim["members"]>, routes: Invocation[]): boolean {
  const own = all.filter(({ symbol, type }) => lens.checker.getTypeOfSymbol(symbol) === type);
  return own.length > 0 && own.every(({ symbol }) => routes.some((route) => hasSchemaFor(lens, route, symbol.name)));
}

/** Whether a schema is the first to get a parameter. One that comes later may be for another purpose. */
function isSchemaFirst(lens: Lens, parameter: ts.ParameterDeclaration): boolean {
  const [first] = usesOf(lens.ts, lens.checker, parameter);
  return !!first && isCheckedAfter(lens, first);
}

/** `post("/", { schema: { body } }, handler)`, or `post("/", validate(schema), handler)` */
function hasSchemaFor(lens: Lens, route: Invocation, member: string): boolean {
  const { ts, checker } = lens;
  const given = ts.isTaggedTemplateExpression(route) ? [] : (route.arguments ?? []);
  // The schema of `query` is called `querystring`.
  const covers = (schemas: ts.Symbol | undefined): boolean => {
    const type = schemas && checker.getNonNullableType(checker.getTypeOfSymbol(schemas));
    return !!type && (isTop(type) || type.getProperties().some(({ name }) => name.startsWith(member)));
  };
  return given.some(
    (each) => covers(checker.getTypeAtLocation(each).getProperty("schema")) || isGivenValidator(lens, each),
  );
}

/** Whether a call is given a schema, some schemas by name, or a pipe: a class or an object with a `transform`. */
function isGivenValidator({ ts, checker }: Lens, call: ts.Expression): boolean {
  const given = ts.isCallExpression(call) ? call.arguments : [];
  return given.some((argument) => {
    const type = checker.getTypeAtLocation(argument);
    const parts = ts.isObjectLiteralExpression(argument) ? type.getProperties() : [];
    const instance = type.getConstructSignatures()[0]?.getReturnType() ?? type;
    return (
      !!instance.getProperty("transform") ||
      [type, ...parts.map((each) => checker.getTypeOfSymbol(each))].some(isSchema)
    );
  });
}

/** `create(@Body() order: Order)` */
function byDecorator(lens: Lens, parameter: ts.ParameterDeclaration, type: ts.Type): Claim[] {
  const { ts, checker } = lens;
  const decoratorsOf = (node: ts.Node | undefined): ts.Expression[] =>
    ((node && ts.canHaveDecorators(node) && ts.getDecorators(node)) || []).map(({ expression }) => expression);
  const [decorator] = decoratorsOf(parameter);
  const declaration =
    decorator && ts.isCallExpression(decorator) && checker.getResolvedSignature(decorator)?.declaration;
  const named = declaration && symbolOf(ts, checker, decorator.expression)?.valueDeclaration;
  const present = checker.getNonNullableType(type);
  // `@Param("id") id: string` claims nothing, since every part of a URL is a string.
  const admitsText = membersOf(present).some(({ flags }) => flags & ts.TypeFlags.String);
  if (!named || !isInstalled(lens, named) || admitsText) return [];
  const element = present.getNumberIndexType() ?? present;
  if (element.getSymbol()?.declarations?.some((each) => lens.authorOf(each) === "package" && !element.aliasSymbol))
    return [];

  const hasRules = element.getProperties().some(({ declarations }) => decoratorsOf(declarations?.[0]).length > 0);
  const hasPipe = [parameter, parameter.parent, parameter.parent.parent]
    .flatMap(decoratorsOf)
    .some((each) => isGivenValidator(lens, each));
  const isHarmless = hasRules || hasPipe || isSchemaFirst(lens, parameter);
  return [
    {
      node: parameter,
      value: parameter,
      type,
      origin: { place: parameter, declarations: [named] },
      since: "4",
      isHarmless,
    },
  ];
}

/** `export const handler: Handler<Order> = …`, which a platform calls with whatever arrives. */
export function claimsOfHandlerType(lens: Lens, variable: ts.VariableDeclaration): Claim[] {
  const { ts, checker } = lens;
  const { type: written, initializer } = variable;
  const isGeneric = written && ts.isTypeReferenceNode(written) && written.typeArguments;
  const value = isGeneric && initializer && isFunctionLiteral(ts, initializer) && initializer.parameters[0];
  const passed = value && givenTo(lens, value);
  if (!passed) return [];
  const claim = { node: written, value, type: passed.type };
  if (isRequest(lens, passed.type) && !value.type) {
    const routes = referencesTo(lens, value.parent).flatMap((each) => callsAround(lens, each).slice(0, 1));
    const types = carriedIn(lens, written).map(({ type }) => type);
    return withMembers(lens, { ...claim, since: "4" }, types, routes);
  }
  const isEntry =
    ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export && usesOf(ts, checker, variable).length === 0;
  if (!isEntry || !isDefaulted(lens, passed.declaration) || !claims(lens, passed.type)) return [];
  return [
    { ...claim, origin: { place: value, declarations: [passed.declaration] }, isHarmless: isSchemaFirst(lens, value) },
  ];
}

/** The `User` of `MessageEvent<User>`: a claim that is written for a package's open type parameter, also behind an alias. */
function carriedIn(lens: Lens, written: ts.TypeNode): { type: ts.Type; index: number }[] {
  const { ts, checker } = lens;
  if (!ts.isTypeReferenceNode(written)) return [];
  const declarations = symbolOf(ts, checker, written.typeName)?.declarations ?? [];
  const alias = declarations.find(ts.isTypeAliasDeclaration);
  if (
    alias &&
    !alias.typeParameters &&
    lens.authorOf(alias) === "project" &&
    !isTop(checker.getTypeFromTypeNode(written))
  )
    return carriedIn(lens, alias.type);
  const parameters = declarations.map((each) => (each as ts.InterfaceDeclaration).typeParameters).find(Boolean);
  return (written.typeArguments ?? []).flatMap((argument, index) => {
    const [parameter, type] = [parameters?.[index], checker.getTypeFromTypeNode(argument)];
    return isInstalled(lens, parameter) && isOpen(lens, parameter) && claims(lens, type) ? { type, index } : [];
  });
}
