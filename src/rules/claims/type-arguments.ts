// Tells a type argument that claims what a call will read, `get<User>(url)`, from one that makes something new or is
// backed by an input: `useState<User>()`, `first<User>(users)`.
import { ts } from "ts-morph";
import { symbolOf } from "../../program/names.js";
import { findAll } from "../../program/syntax.js";
import { membersOf } from "../../program/types/inspect.js";
import { isCallable, isEventual, isOfLanguage, isTop, isUntyped, typeArgumentsOf } from "./types.js";

export type Invocation = ts.CallExpression | ts.TaggedTemplateExpression;

export interface Read {
  parameter: ts.TypeParameterDeclaration;
  /** What it stands for in this call. */
  type: ts.Type;
  /** Absent when it is inferred, or left to its default. */
  written?: ts.TypeNode;
}

const DEEPEST = 3;
const MOST_STEPS = 150;

export function calleeOf(call: Invocation): ts.Expression {
  return ts.isCallExpression(call) ? call.expression : call.tag;
}

/** The type parameters through which a call hands over values that it was not given. */
export function readsOf(checker: ts.TypeChecker, call: Invocation): Read[] {
  const signature = checker.getResolvedSignature(call);
  const declaration = signature?.declaration;
  if (!declaration?.typeParameters || ts.isJSDocSignature(declaration) || isOfLanguage(declaration)) return [];
  const given = ts.isCallExpression(call) ? call.arguments : [call.template];
  // `useState<User>()` and `React.useRef<Timer>()` have nothing to read from.
  if (given.length === 0 && !hasReceiver(checker, call)) return [];

  const types = checker.getTypeArgumentsForResolvedSignature(signature!) ?? [];
  const result = signature!.getReturnType();
  return declaration.typeParameters.flatMap((parameter, index): Read[] => {
    const type = types[index];
    if (!type || !isInResult(declaration, parameter)) return [];
    const isFed = given.some((value, position) => {
      const slot = (declaration.parameters[position] ?? declaration.parameters.at(-1))?.type;
      return mentions(slot, parameter) && supplies(checker, value, type, !call.typeArguments);
    });
    // `collection<User>("users")`: a handle on something named, which is untyped unless a type is written.
    const isHandle = (): boolean =>
      !isCallable(result) &&
      !!given[0] &&
      (checker.getTypeAtLocation(given[0]).flags & ts.TypeFlags.StringLike) !== 0 &&
      !!parameter.default &&
      isUntyped(checker, checker.getTypeFromTypeNode(parameter.default));
    // `inject<Theme>("theme")` looks up what the application has provided under that key.
    const isLookup = (): boolean =>
      !!given[0] && ts.isStringLiteralLike(given[0]) && given.length === 1 && !hasReceiver(checker, call);
    const isRead =
      !isFed &&
      !choosesKey(parameter) &&
      (isEventual(result) || (isDirect(checker, result, type) && !isLookup()) || isHandle());
    return isRead ? [{ parameter, type, written: call.typeArguments?.[index] }] : [];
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
  return mentions(declaration.type, parameter) || declaration.typeParameters!.some(isCarrier);
}

function choosesKey({ constraint }: ts.TypeParameterDeclaration): boolean {
  return !!constraint && (ts.isTypeOperatorNode(constraint) || constraint.kind === ts.SyntaxKind.StringKeyword);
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
    if (checker.isTypeAssignableTo(type, wanted)) return true;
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
