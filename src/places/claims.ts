// The claims that an expression makes: by an assertion, or by a type argument.
import type { ts } from "ts-morph";
import { stepBack } from "../program/flow/back.js";
import { isInvocation, mentions, unwrapAssertions, type Invocation } from "../program/syntax.js";
import { isCallable, isTop, membersOf } from "../program/types/parts.js";
import { callsBefore, isCheckedAfter, isCheckedBefore, isDiscarded, isGivenSchema, isProbe } from "./checked.js";
import type { Claim } from "./claim.js";
import { claimsOfHandlerType, claimsOfParameter, throughRoute } from "./doors.js";
import { isInstalled, isOfLanguage, type Lens } from "./lens.js";
import { originOf, type Origin } from "./origin.js";
import { mediumOf, sourceOf } from "./sources.js";
import { readsFromNothing, readsOf } from "./type-arguments.js";
import { claims, isData, isPrecise, isUntyped } from "./types.js";

/** @param warm A checker that has resolved the project's calls already, which spares the lens nearly all of them. */
export function claimsAt(lens: Lens, node: ts.Node, warm = lens.checker): Claim[] {
  const { ts } = lens;
  if (ts.isAssertionExpression(node)) return byAssertion(lens, node, warm);
  if (ts.isParameter(node)) return claimsOfParameter(lens, node);
  if (isInvocation(ts, node)) return byTypeArgument(lens, node, warm);
  return ts.isVariableDeclaration(node) ? claimsOfHandlerType(lens, node) : [];
}

function byAssertion(lens: Lens, assertion: ts.AssertionExpression, warm: ts.TypeChecker): Claim[] {
  const { ts, checker } = lens;
  if (ts.isConstTypeReference(assertion.type)) return [];
  const [value, type] = [unwrapAssertions(ts, assertion.expression), checker.getTypeFromTypeNode(assertion.type)];
  if (!isPrecise(lens, type)) return [];
  // An assertion gives its type to a call such as `json<T>(): T`, whose own type is then no longer untyped.
  const call = ts.isAwaitExpression(value) ? unwrapAssertions(ts, value.expression) : value;
  const inferred = ts.isCallExpression(call) ? byTypeArgument(lens, call, warm) : [];
  if (inferred.some(({ since }) => !since)) return [];
  const given = checker.getTypeAtLocation(value);
  // `typeof value === "object"` narrows an `unknown` to a type that still says nothing.
  const saysNothing = isUntyped(checker, given) || !isPrecise(lens, given);
  const staysUntyped = !isTop(given) && isUntyped(checker, type) && checker.isTypeAssignableTo(given, type);
  const untyped = saysNothing && !staysUntyped ? originOf(lens, assertion.expression) : undefined;
  const origin = untyped?.declarations.length ? untyped : (originOfChoice(lens, value, type) ?? untyped);
  if (!origin || isProbe(lens, assertion) || isCheckedBefore(lens, assertion)) return [];

  const medium = mediumOf(lens, origin);
  const picks = origin !== untyped;
  const isPlain = isData(lens, type);
  if (!isPlain && !picks && !medium) return [];
  const isNew = picks || !isPlain || callsBefore(lens, assertion).length > 0;
  const isHarmless = isDiscarded(lens, origin.place) || isGivenSchema(lens, origin.place);
  return [{ node: assertion, value: assertion, type, origin, picks, since: isNew ? "4" : undefined, isHarmless }];
}

/**
 * `form.get("avatar") as File` and `request.query.tag as string`: a package looks a key up, and may find text, something
 * else or nothing. The assertion picks one. For the environment, which has only text, it picks something that is not there.
 */
function originOfChoice(lens: Lens, value: ts.Expression, type: ts.Type): Origin | undefined {
  const { ts, checker } = lens;
  const isAbsent = ({ flags }: ts.Type): boolean => (flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
  const isText = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.String) !== 0;
  const given = checker.getNonNullableType(checker.getTypeAtLocation(value));
  if (!membersOf(given).some(isText) || (checker.isTypeAssignableTo(given, type) && !given.isUnion())) return undefined;

  let [node, step] = [value as ts.Node, stepBack(lens, value)];
  for (let hops = 0; hops < 4 && !step.holder && !step.isBuilt && !step.annotation && step.inputs[0]?.[0]; hops++)
    step = stepBack(lens, (node = step.inputs[0][0]));
  const [declaration] = step.reads as ts.SignatureDeclaration[];
  if (!isInstalled(lens, declaration) || isOfLanguage(lens, declaration) || !declaration.type) return undefined;
  const key = ts.isCallExpression(node) && node.arguments.length === 1 && checker.getTypeAtLocation(node.arguments[0]!);
  const isLookup = key ? key.flags & ts.TypeFlags.StringLike : ts.isIndexSignatureDeclaration(declaration);
  const holder = !key && step.holder && stepBack(lens, step.holder).reads.find((each) => isInstalled(lens, each));
  const origin = { place: node, declarations: holder ? [holder, declaration] : [declaration] };
  if (!isLookup || checker.isTypeAssignableTo(given, type)) return undefined;
  if (mediumOf(lens, origin) === "environment") return origin;
  const declared = membersOf(checker.getTypeFromTypeNode(declaration.type));
  return given.isUnion() && declared.some(isAbsent) && declared.some(isText) ? origin : undefined;
}

function byTypeArgument(lens: Lens, call: Invocation, warm: ts.TypeChecker): Claim[] {
  const { ts } = lens;
  // A rewrite never takes a type parameter away.
  const seen = call.typeArguments ? undefined : warm.getResolvedSignature(call)?.declaration;
  const isOnlyInResult = (parameter: ts.TypeParameterDeclaration): boolean =>
    !(seen as ts.SignatureDeclaration).parameters.some(({ type }) => mentions(ts, type, parameter));
  if (!call.typeArguments && !(seen && !ts.isJSDocSignature(seen) && seen.typeParameters?.some(isOnlyInResult)))
    return [];

  const claimed = readsOf(lens, call).find(({ parameter, type, written }) => {
    const fallback = parameter.default ?? parameter.constraint;
    const isChosen = written ?? (!call.typeArguments && !(fallback && isFallback(lens, type, fallback)));
    return isChosen && claims(lens, type) && !isCallable(type) && !isPackagesOwn(lens, type, parameter);
  });
  if (!claimed) return [];
  const generic = claimed.parameter.parent as ts.Declaration;
  // The project's own `load<T>(url)` makes a claim for its caller, if what it returns comes from outside.
  const isHelper = lens.authorOf(generic) === "project";
  const origin = isHelper ? originOf(lens, generic) : { place: call, declarations: [generic] };
  if (!origin?.declarations.length) return [];
  const isHarmless = isDiscarded(lens, call) || isGivenSchema(lens, call) || isCheckedAfter(lens, call);
  const since = isHelper || readsFromNothing(lens, call) ? "4" : undefined;
  const claim: Claim = { node: claimed.written ?? call, value: call, type: claimed.type, origin, since };
  return [throughRoute(lens, claim, call) ?? { ...claim, isHarmless }];
}

/** Whether a type parameter was left to its default. One that names another type parameter cannot be compared, and is taken to be. */
function isFallback({ ts, checker }: Lens, type: ts.Type, fallback: ts.TypeNode): boolean {
  const { typeParameters } = fallback.parent.parent as ts.SignatureDeclaration;
  return (
    type === checker.getTypeFromTypeNode(fallback) || typeParameters!.some((other) => mentions(ts, fallback, other))
  );
}

/** `execute<ResultSetHeader>(sql)` chooses among the results that the package itself declares. */
function isPackagesOwn(lens: Lens, type: ts.Type, parameter: ts.TypeParameterDeclaration): boolean {
  const element = type.getNumberIndexType() ?? type;
  const [declaration] = (element.aliasSymbol ?? element.getSymbol())?.declarations ?? [];
  if (!isInstalled(lens, declaration) || element.aliasTypeArguments) return false;
  return sourceOf(lens, declaration).package === sourceOf(lens, parameter).package;
}
