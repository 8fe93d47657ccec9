// Tells a type argument that claims what a call will read, `get<User>(url)`, from one that makes something new or is
// backed by an input: `useState<User>()`, `first<User>(users)`.
import type { ts } from "ts-morph";
import { typeParametersInResult } from "../program/flow/back.js";
import { symbolOf } from "../program/names.js";
import { calleeOf, isFunctionLiteral, mentions, type Invocation } from "../program/syntax.js";
import { isCallable, isTop, membersOf, typeArgumentsOf } from "../program/types/parts.js";
import { isOfLanguage, type Lens } from "./lens.js";
import { isData, isEventual, isPrecise, isUntyped } from "./types.js";

export interface Read {
  parameter: ts.TypeParameterDeclaration;
  /** What it stands for in this call. */
  type: ts.Type;
  /** Absent when it is inferred, or left to its default. */
  written?: ts.TypeNode;
}

const DEEPEST = 3;
const MOST_STEPS = 150;

/** Each type parameter of a call with what it stands for there. A constructor has those of its class. */
export function typeArgumentsAt({ ts, checker }: Lens, call: Invocation): Read[] {
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) return [];
  const { typeParameters = [] } = ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
  // Before TypeScript 5.8 the arguments are only in the signature's undocumented mapper.
  const { mapper } = signature as { mapper?: { target?: ts.Type; targets?: ts.Type[] } };
  const types = checker.getTypeArgumentsForResolvedSignature?.(signature) ?? mapper?.targets ?? [mapper?.target];
  return typeParameters.flatMap((parameter, index) =>
    types[index] ? { parameter, type: types[index], written: call.typeArguments?.[index] } : [],
  );
}

/** Whether a type parameter says nothing unless a type is written for it: `T = any`, or `Route = { Body?: unknown }`. */
export function isOpen(lens: Lens, parameter: ts.TypeParameterDeclaration): boolean {
  const { checker } = lens;
  const fallback = parameter.default && checker.getTypeFromTypeNode(parameter.default);
  return (
    !!fallback && (isUntyped(checker, fallback) || (fallback.getProperties().length > 0 && !isPrecise(lens, fallback)))
  );
}

/** The type parameters through which a call hands over values that it was not given. */
export function readsOf(lens: Lens, call: Invocation): Read[] {
  const { ts, checker } = lens;
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || isOfLanguage(lens, declaration)) return [];
  const given: readonly ts.Expression[] = ts.isTaggedTemplateExpression(call)
    ? [call.template]
    : (call.arguments ?? []);
  const [first] = given;
  const result = signature.getReturnType();
  // `useState<User>()` makes a holder for a user. `useLoaderData<User>()` gives one, and so must have read it.
  const givesIt = ({ type, written }: Read): boolean =>
    isTop(type)
      ? isTop(result)
      : !!written && checker.isTypeAssignableTo(checker.getNonNullableType(result), type) && isData(lens, result);
  if (readsFromNothing(lens, call)) return typeArgumentsAt(lens, call).filter(givesIt);

  const inResult = typeParametersInResult(lens, declaration);
  const startsWithText = !!first && (checker.getTypeAtLocation(first).flags & ts.TypeFlags.StringLike) !== 0;
  const startsWithKey = !!first && ts.isStringLiteralLike(first);
  // `inject<Theme>("theme")` looks up what the application has provided under that key.
  const isLookup = startsWithKey && given.length === 1 && !hasReceiver(lens, call);
  return typeArgumentsAt(lens, call).filter(({ parameter, type }) => {
    const typed = given.filter((_, position) =>
      mentions(ts, (declaration.parameters[position] ?? declaration.parameters.at(-1))?.type, parameter),
    );
    if (choosesKey(lens, parameter) || typed.some((value) => supplies(lens, value, type, !call.typeArguments)))
      return false;
    const isNamedAndOpen = startsWithText && isOpen(lens, parameter);
    // `post<{ Body: User }>("/", (request) => …)`: what arrives under a name is passed to a callback.
    if (isNamedAndOpen && typed.some((value) => isFunctionLiteral(ts, value) && value.parameters.length > 0))
      return true;
    if (ts.isNewExpression(call) || !inResult.includes(parameter)) return false;
    if (isEventual(result) || (isDirect(checker, result, type) && !isLookup)) return true;
    // A handle on something named, `collection<User>("users")`, or the plain result of parsing, `parse<Row>(text)`.
    return isNamedAndOpen ? !isCallable(result) : startsWithText && !startsWithKey && isData(lens, result);
  });
}

/** A call with no arguments and no object to ask. */
export function readsFromNothing(lens: Lens, call: Invocation): boolean {
  return !lens.ts.isTaggedTemplateExpression(call) && !call.arguments?.length && !hasReceiver(lens, call);
}

function choosesKey({ ts }: Lens, { constraint }: ts.TypeParameterDeclaration): boolean {
  return !!constraint && (constraint.getText().startsWith("keyof ") || constraint.kind === ts.SyntaxKind.StringKeyword);
}

/** An object, and not a module, a namespace or a function with members. */
function hasReceiver({ ts, checker }: Lens, call: Invocation): boolean {
  const callee = calleeOf(ts, call);
  if (!ts.isPropertyAccessExpression(callee)) return false;
  const isNamespace = (symbolOf(ts, checker, callee.expression)?.flags ?? 0) & ts.SymbolFlags.Module;
  return !isNamespace && !isCallable(checker.getTypeAtLocation(callee.expression));
}

/** `T`, `T[]`, `T | undefined` or `T & Extras`. */
export function isDirect(checker: ts.TypeChecker, result: ts.Type, type: ts.Type): boolean {
  const isOne = (each: ts.Type): boolean =>
    each === type || membersOf(type).includes(each) || (each.isIntersection() && each.types.includes(type));
  return (
    result === type ||
    membersOf(result).some((each) => isOne(each) || (checker.isArrayType(each) && isOne(each.getNumberIndexType()!)))
  );
}

/** Whether an argument holds a value of a type, or gives one when it is called. */
function supplies({ ts, checker }: Lens, value: ts.Expression, wanted: ts.Type, isInferred: boolean): boolean {
  // What is inferred from an input is that input's own type, whatever it is.
  if (isInferred && !isTop(wanted)) return true;
  let steps = 0;
  const holds = (type: ts.Type, depth: number): boolean => {
    if (isTop(type) || isTop(wanted)) return isTop(type) && isTop(wanted);
    // A function has a `name` and a `length`, and is still no data.
    if (isCallable(type) === isCallable(wanted) && checker.isTypeAssignableTo(type, wanted)) return true;
    if (
      depth === DEEPEST ||
      ++steps > MOST_STEPS ||
      !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.UnionOrIntersection))
    )
      return false;
    const held = typeArgumentsOf(checker, type);
    const parts = type.isUnion()
      ? type.types
      : held.length > 0
        ? held
        : [
            ...type.getCallSignatures().map((each) => each.getReturnType()),
            ...type.getProperties().map((each) => checker.getTypeOfSymbol(each)),
          ];
    return parts.some((part) => holds(part, depth + 1));
  };
  return holds(checker.getTypeAtLocation(value), 0);
}
