import { ts } from "ts-morph";
import { childrenOf, enclosingFunction, findAll, unwrap } from "../../program/syntax.js";
import { constraintOf, isGeneric, quoteApart } from "../../program/types/inspect.js";
import { comparableTypeOf, mentionsOwnTypes, narrows } from "../../program/types/narrowing.js";
import { membersOf, quote } from "../../program/types/parts.js";
import { parameterAt, parametersOf, type Parameter } from "../../program/types/signatures.js";
import { isOn } from "../../project/strict-checks.js";
import type { Hole, Rule } from "../rule.js";

type Overloadable = ts.FunctionDeclaration | ts.MethodDeclaration | ts.ConstructorDeclaration;

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined;
const UNCHECKED = ts.TypeFlags.Any | ts.TypeFlags.Unknown;

/** `function find(id: number): Pet;` above `function find(id: number): Pet | undefined { ... }` */
export const overloadImplementation: Rule = {
  atNode(node, { checker, compilerOptions }) {
    if (!isOverloadable(node) || !node.body) return [];
    const overloads = overloadsOf(node, checker);
    if (overloads.length === 0) return [];
    const areArgumentsChecked = ts.isFunctionDeclaration(node) && isOn("strictFunctionTypes", compilerOptions);
    return [
      ...(areArgumentsChecked ? [] : overloads.flatMap((overload) => unhandledArguments(overload, node, checker))),
      ...unadmittedResults(overloads, node, checker),
    ];
  },
};

function isOverloadable(node: ts.Node): node is Overloadable {
  return ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node);
}

function overloadsOf(implementation: Overloadable, checker: ts.TypeChecker): Overloadable[] {
  const { name, kind, parent } = implementation;
  const declarations = name
    ? checker.getSymbolAtLocation(name)?.declarations
    : childrenOf(parent).filter((each) => isOverloadable(each) && !each.name);
  return (declarations ?? [])
    .filter(isOverloadable)
    .filter((each) => each.kind === kind && each.parent === parent && !each.body);
}

function unhandledArguments(overload: Overloadable, implementation: Overloadable, checker: ts.TypeChecker): Hole[] {
  const parametersIn = (declaration: Overloadable): Parameter[] => {
    const signature = checker.getSignatureFromDeclaration(declaration);
    return (signature && parametersOf(checker, signature)) ?? [];
  };
  const [admitted, taken] = [parametersIn(overload), parametersIn(implementation)];

  return Array.from({ length: Math.max(admitted.length, taken.length) }).flatMap((_, index) => {
    const [wide, narrow] = [parameterAt(admitted, index), parameterAt(taken, index)];
    const [offered, accepted] = [wide, narrow].map((each) => each && comparableTypeOf(each, checker));
    if (!wide || !narrow || !offered || !accepted) return [];
    const isOptional = narrow.isOptional || narrow.declaration.initializer !== undefined;
    // The compiler compares callbacks strictly, even in a method.
    const isCallback = [offered, accepted].every((type) => type.getCallSignatures().length > 0);
    if (isCallback || !narrows(accepted, offered, isOptional, checker)) return [];
    const types = quoteApart(checker, offered, accepted).join(", but the implementation accepts only ");
    return [{ node: wide.declaration, message: `Parameter '${wide.name}' admits ${types}.` }];
  });
}

/** A result belongs to no overload in particular, so the first one stands for all. */
function unadmittedResults(overloads: Overloadable[], implementation: Overloadable, checker: ts.TypeChecker): Hole[] {
  if (ts.isConstructorDeclaration(implementation) || implementation.asteriskToken) return [];
  const settled = (type: ts.Type): readonly ts.Type[] =>
    membersOf(type).flatMap((member) =>
      isGeneric(member) ? member : membersOf(checker.getAwaitedType(member) ?? member),
    );
  const resultsOf = (declaration: Overloadable): readonly ts.Type[] =>
    settled(checker.getSignatureFromDeclaration(declaration)?.getReturnType() ?? checker.getAnyType());

  const declared = resultsOf(implementation);
  const promised = [...new Set(overloads.flatMap(resultsOf))].filter(({ flags }) => !(flags & ts.TypeFlags.Never));
  // Nobody reads a void, and what a conditional type or `T[K]` admits depends on the call.
  const admitsAnything = ({ flags }: ts.Type): boolean =>
    (flags & (UNCHECKED | ts.TypeFlags.Void | ts.TypeFlags.Conditional | ts.TypeFlags.IndexedAccess)) !== 0;
  if (promised.some(admitsAnything) || declared.some(({ flags }) => flags & UNCHECKED)) return [];

  // Each signature has type parameters of its own, so only null and undefined can be compared across generic ones.
  const isAnyGeneric = [...overloads, implementation].some((each) =>
    each.type ? mentionsOwnTypes(each.type, each) : each.typeParameters,
  );
  const isAdmitted = (type: ts.Type, isLiteral: boolean): boolean => {
    if (type.flags & (ts.TypeFlags.Never | ts.TypeFlags.Void) || (isAnyGeneric && !(type.flags & NULLISH))) return true;
    if (promised.some((each) => checker.isTypeAssignableTo(type, checker.getBaseConstraintOfType(each) ?? each)))
      return true;
    // An `Element` is divided between the overloads that give an anchor and a button, and `[a, b]` may be a tuple.
    const narrower = promised.filter((each) => checker.isTypeAssignableTo(each, constraintOf(checker, type)));
    return narrower.length >= (isLiteral ? 1 : 2);
  };

  // The declared result may be wider than what the body returns, and then does no harm.
  const stray = returnsOf(implementation).flatMap((value) => {
    const types = value
      ? settled(checker.getTypeAtLocation(value))
      : declared.filter(({ flags }) => flags & ts.TypeFlags.Undefined);
    const isLiteral =
      value !== undefined && (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value));
    return (types.some(({ flags }) => flags & ts.TypeFlags.Any) ? declared : types).filter(
      (type) => !isAdmitted(type, isLiteral),
    );
  })[0];
  if (!stray) return [];
  return [
    {
      node: overloads[0]?.type,
      message: `The implementation can return ${quote(checker, stray)}, which no overload admits.`,
    },
  ];
}

/** Undefined stands for a bare `return`, or for reaching the end of the body. */
function returnsOf(implementation: Overloadable): (ts.Expression | undefined)[] {
  const values = findAll(implementation, ts.isReturnStatement)
    .filter((statement) => enclosingFunction(ts, statement) === implementation)
    .map(({ expression }) => expression && unwrap(ts, expression));
  return implementation.flags & ts.NodeFlags.HasImplicitReturn ? [...values, undefined] : values;
}
