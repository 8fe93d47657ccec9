// Tells a type argument that claims what a call will read, `get<User>(url)`, from one that makes something new or is
// backed by an input: `useState<User>()`, `first<User>(users)`.
import { ts } from "ts-morph";
import { symbolOf } from "../../program/names.js";
import { findAll, isCall, isFunctionLiteral } from "../../program/syntax.js";
import { isCallable, membersOf } from "../../program/types/inspect.js";
import { isData, isEventual, isOfLanguage, isPrecise, isTop, isUntyped, typeArgumentsOf } from "./types.js";

export type Invocation = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

export interface Read {
  parameter: ts.TypeParameterDeclaration;
  /** What it stands for in this call. */
  type: ts.Type;
  /** Absent when it is inferred, or left to its default. */
  written?: ts.TypeNode;
}

const DEEPEST = 3;
const MOST_STEPS = 150;

export function isInvocation(node: ts.Node): node is Invocation {
  return isCall(ts, node) || ts.isTaggedTemplateExpression(node);
}

export function calleeOf(call: Invocation): ts.Expression {
  return ts.isTaggedTemplateExpression(call) ? call.tag : call.expression;
}

/** Each type parameter of a call with what it stands for there. A constructor has those of its class. */
export function typeArgumentsAt(checker: ts.TypeChecker, call: Invocation): Read[] {
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) return [];
  const { typeParameters = [] } = ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
  const types = checker.getTypeArgumentsForResolvedSignature(signature) ?? [];
  return typeParameters.flatMap((parameter, index) =>
    types[index] ? { parameter, type: types[index], written: call.typeArguments?.[index] } : [],
  );
}

/** Whether a type parameter says nothing unless a type is written for it: `T = any`, or `Route = { Body?: unknown }`. */
export function isOpen(checker: ts.TypeChecker, parameter: ts.TypeParameterDeclaration): boolean {
  const fallback = parameter.default && checker.getTypeFromTypeNode(parameter.default);
  return (
    !!fallback &&
    (isUntyped(checker, fallback) || (fallback.getProperties().length > 0 && !isPrecise(checker, fallback)))
  );
}

/** The type parameters through which a call hands over values that it was not given. */
export function readsOf(checker: ts.TypeChecker, call: Invocation): Read[] {
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || isOfLanguage(declaration)) return [];
  const given: readonly ts.Expression[] = ts.isTaggedTemplateExpression(call)
    ? [call.template]
    : (call.arguments ?? []);
  const [first] = given;
  // `useState<User>()` and `React.useRef<Timer>()` have nothing to read from.
  if (!first && !hasReceiver(checker, call)) return [];

  const result = signature.getReturnType();
  const startsWithText = !!first && (checker.getTypeAtLocation(first).flags & ts.TypeFlags.StringLike) !== 0;
  const startsWithKey = !!first && ts.isStringLiteralLike(first);
  // `inject<Theme>("theme")` looks up what the application has provided under that key.
  const isLookup = startsWithKey && given.length === 1 && !hasReceiver(checker, call);
  return typeArgumentsAt(checker, call).filter(({ parameter, type }) => {
    const typed = given.filter((_, position) =>
      mentions((declaration.parameters[position] ?? declaration.parameters.at(-1))?.type, parameter),
    );
    if (choosesKey(parameter) || typed.some((value) => supplies(checker, value, type, !call.typeArguments)))
      return false;
    const isNamedAndOpen = startsWithText && isOpen(checker, parameter);
    // `post<{ Body: User }>("/", (request) => …)`: what arrives under a name is passed to a callback.
    if (isNamedAndOpen && typed.some((value) => isFunctionLiteral(ts, value) && value.parameters.length > 0))
      return true;
    if (ts.isNewExpression(call) || !isInResult(declaration, parameter)) return false;
    if (isEventual(result) || (isDirect(checker, result, type) && !isLookup)) return true;
    // A handle on something named, `collection<User>("users")`, or the plain result of parsing, `parse<Row>(text)`.
    return isNamedAndOpen ? !isCallable(result) : startsWithText && !startsWithKey && isData(checker, result);
  });
}

export function mentions(type: ts.Node | undefined, { name }: ts.TypeParameterDeclaration): boolean {
  // `NoInfer<T>` says that the input is not what decides `T`.
  const decides = (node: ts.Node): boolean =>
    !(ts.isTypeReferenceNode(node.parent) && node.parent.typeName.getText().startsWith("NoInfer"));
  return (
    !!type &&
    findAll(type, ts.isTypeReferenceNode).some((each) => each.typeName.getText() === name.text && decides(each))
  );
}

/** Also through another's default, as in `get<T, R = Response<T>>(): Promise<R>`. */
function isInResult(declaration: ts.SignatureDeclaration, parameter: ts.TypeParameterDeclaration): boolean {
  const isCarrier = (other: ts.TypeParameterDeclaration): boolean =>
    mentions(other.default, parameter) && mentions(declaration.type, other);
  return mentions(declaration.type, parameter) || (declaration.typeParameters?.some(isCarrier) ?? false);
}

function choosesKey({ constraint }: ts.TypeParameterDeclaration): boolean {
  return !!constraint && (constraint.getText().startsWith("keyof ") || constraint.kind === ts.SyntaxKind.StringKeyword);
}

/** An object, and not a module, a namespace or a function with members. */
function hasReceiver(checker: ts.TypeChecker, call: Invocation): boolean {
  const callee = calleeOf(call);
  if (!ts.isPropertyAccessExpression(callee)) return false;
  const isNamespace = (symbolOf(ts, checker, callee.expression)?.flags ?? 0) & ts.SymbolFlags.Module;
  return !isNamespace && !isCallable(checker.getTypeAtLocation(callee.expression));
}

/** `T`, `T[]`, `T | undefined` or `T & Extras`. */
function isDirect(checker: ts.TypeChecker, result: ts.Type, type: ts.Type): boolean {
  const isOne = (each: ts.Type): boolean =>
    each === type || membersOf(type).includes(each) || (each.isIntersection() && each.types.includes(type));
  return (
    result === type ||
    membersOf(result).some((each) => isOne(each) || (checker.isArrayType(each) && isOne(each.getNumberIndexType()!)))
  );
}

/** Whether an argument holds a value of a type, or gives one when it is called. */
function supplies(checker: ts.TypeChecker, value: ts.Expression, wanted: ts.Type, isInferred: boolean): boolean {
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
