import type { ts } from "ts-morph";
import type { Context, Method, NamedType, ObjectType, Transform } from "../contract.js";
import {
  findAncestor,
  isClassDeclaration,
  isFunctionDeclaration,
  isInterfaceDeclaration,
  isParameter,
  isStatement,
  isTypeAliasDeclaration,
  isTypeLiteralNode,
  isVariableStatement,
} from "../nodes.js";
import { isObjectType, withoutParentheses } from "../syntax.js";
import { closesParameterOf } from "./callbacks.js";
import { closeCaughtError } from "./caught-errors.js";
import { indexFlow, isRecord } from "./dictionaries.js";
import { append, type Flow, keeping, READ, decide, type Walk, WILDCARD } from "./flow.js";
import { visitMembers, visitSignature } from "./members.js";
import { visitTypeParameters } from "./type-parameters.js";
import { argumentFlow, visitType } from "./types.js";
import { byConvention } from "./veto.js";

/** Turns each `any` that flows from the library to its user into `unknown`. */
export const transform: Transform = (statements, context) =>
  statements.flatMap((statement) => walkOver(statement, context)?.decisions ?? []);

/** The parameters of a method that users write, and in which this transform closes an `any`. */
export function closedParametersOf(method: Method, context: Context): ts.ParameterDeclaration[] {
  const walk = context.transforms.any ? walkOver(findAncestor(method, isStatement)!, context) : undefined;
  if (!walk?.written.has(method)) return [];
  const closed = walk.decisions.filter((decision) => closesParameterOf(method, decision));
  return [...new Set(closed.map(({ node }) => findAncestor(node, isParameter)!))];
}

export function gainsOverload(method: Method, context: Context): boolean {
  const walk = context.transforms.any ? walkOver(findAncestor(method, isStatement)!, context) : undefined;
  return walk?.overloaded.has(method) ?? false;
}

/** The methods transform asks about a statement before this one gets to it. */
const walks = new WeakMap<Context, Map<ts.Statement, Walk>>();

function walkOver(statement: ts.Statement, context: Context): Walk | undefined {
  // Most statements hold no `any`. The strict profile has more to look for, and so has a generic class.
  const isGenericClass = isClassDeclaration(statement) && statement.typeParameters;
  if (context.profile !== "strict" && !isGenericClass && !context.analysis.holdsAny(statement)) return undefined;
  const known = walks.get(context) ?? new Map<ts.Statement, Walk>();
  if (known.has(statement)) return known.get(statement);
  const walk: Walk = { ...context, decisions: [], written: new Set(), overloaded: new Set() };
  walks.set(context, known.set(statement, walk));
  if (isFunctionDeclaration(statement)) visitSignature(walk, statement, startingFlow(walk, statement));
  else if (isVariableStatement(statement)) visitVariables(walk, statement);
  else if (isTypeAliasDeclaration(statement)) visitAlias(walk, statement);
  else if (isObjectType(statement)) visitObjectType(walk, statement);
  return walk;
}

function startingFlow(walk: Walk, declaration: ts.Node): Flow {
  return byConvention(walk, "declaration", declaration, READ);
}

function visitVariables(walk: Walk, statement: ts.VariableStatement): void {
  for (const variable of statement.declarationList.declarations) {
    const flow = byConvention(walk, "value", variable, startingFlow(walk, variable));
    if (variable.type) visitType(walk, variable.type, flow);
    else if (!variable.initializer) decide(walk, variable, flow, append(variable.end, ": unknown"));
  }
}

function visitAlias(walk: Walk, alias: ts.TypeAliasDeclaration): void {
  visitTypeParameters(walk, alias, startingFlow(walk, alias));
  const flow = flowOf(walk, alias);
  const { constraint, matched, taken, returned } = walk.analysis.usageOf(alias);
  // `type AnyFunction = (...args: any[]) => any`, as the bound of a type parameter, describes no value.
  const isPattern = (constraint || matched) && !isTypeLiteralNode(withoutParentheses(alias.type));
  if (walk.analysis.isAny(alias.type)) visitType(walk, alias.type, keeping(flow, "alias"));
  else visitType(walk, alias.type, isPattern ? keeping(flow, taken || returned ? "bound" : "wildcard") : flow);
}

function visitObjectType(walk: Walk, type: ObjectType): void {
  visitTypeParameters(walk, type, startingFlow(walk, type));
  const flow = flowOf(walk, type);
  // As with a member, what a base gives is mostly read if the package hands out the heir.
  const isHandedOut = flow.mostly === "out" || walk.analysis.usageOf(type).returned;
  const inherited: Flow = { ...flow, written: true, mostly: "both", delivery: isHandedOut ? "result" : undefined };
  for (const base of type.heritageClauses?.flatMap((clause) => clause.types) ?? []) {
    const parameters = walk.analysis.parametersOf(base);
    // `interface Element extends Node<any> {}` adds nothing: it is there to fit every `Node<T>`.
    const holdsValues =
      isInterfaceDeclaration(type) && (type.members.length > 0 || parameters.some(walk.analysis.isBuiltIn));
    // `extends Record<Key, any>` is an index signature in other words.
    const given = isRecord(base) ? indexFlow(walk, type, flow) : inherited;
    base.typeArguments?.forEach((argument, index) =>
      visitType(walk, argument, holdsValues ? argumentFlow(walk, argument, parameters[index], given) : WILDCARD),
    );
  }
  visitMembers(walk, type, flow);
  if (isClassDeclaration(type)) closeCaughtError(walk, type);
}

/** Users read whatever they hold. They get instances of a class from its constructor, and do not build them. */
function flowOf(walk: Walk, type: NamedType): Flow {
  const { analysis } = walk;
  const { passed, returned, written, matched } = analysis.usageOf(type);
  const isBuilt = written && !analysis.isExtendable(type);
  return {
    ...startingFlow(walk, type),
    written: isBuilt,
    mostly: !isBuilt ? "out" : passed === returned ? "both" : passed ? "in" : "out",
    guessed: !passed && isInterfaceDeclaration(type),
    matched,
  };
}
