import { ts } from "ts-morph";
import {
  contains,
  hasModifier,
  isNamedType,
  isObjectType,
  isTypeReference,
  referencedName,
} from "../../../../transforms/syntax.js";
import { countWhile } from "../../../base/collections.js";
import type { Obligation } from "../../model/stage-results.js";
import { checkNodes, constraintOfArgument } from "../../program/compiler-internals.js";
import { declarationsAt } from "../../program/declarations.js";
import type { Draft } from "./draft.js";

/**
 * Makes only the comparisons that a statement's obligations name, which costs far less than checking all of it.
 * True proves that the statement compiles. False only means that it needs the compiler's full check.
 */
export function meetsObligations(draft: Draft, path: string, obligations: Obligation[]): boolean {
  const file = draft.program.getSourceFile(path);
  if (!file) return true;
  const checker = draft.program.getTypeChecker();
  const checked = new Set<ts.Node>();

  for (const [start, kind] of obligations) {
    const nodes = nodesAt(file, draft.draftOffset(path, start));
    if (kind === "argument") {
      const argument = nodes.find(isTypeArgument);
      if (!argument || !meetsConstraint(argument, checker)) return false;
    } else if (kind === "override") {
      const member = nodes.find(({ parent }) => isObjectType(parent));
      if (!member || !fitsInherited(member as ts.NamedDeclaration, checker)) return false;
    } else {
      const alike = nodes.filter((node) => node.kind === kind);
      if (alike.length === 0) return false;
      for (const node of alike) checked.add(node);
    }
  }
  return checked.size === 0 || compiles([...checked], file, draft.program);
}

/** Other errors in the file do not count: whether they have been found yet depends on what was checked before. */
function compiles(nodes: ts.Node[], file: ts.SourceFile, program: ts.Program): boolean {
  return checkNodes(program, file, nodes).every(
    ({ start = -1 }) => !nodes.some(({ pos, end }) => pos <= start && start < end),
  );
}

/** The nodes that start at an offset, outermost first. */
function nodesAt(file: ts.SourceFile, offset: number | undefined): ts.Node[] {
  if (offset === undefined) return [];
  const holding = (child: ts.Node | undefined): ts.Node | undefined =>
    child && child.pos <= offset && offset < child.end ? child : undefined;
  const holdingIn = (list: readonly ts.Node[]): ts.Node | undefined =>
    holding(list[countWhile(list, ({ end }) => end <= offset)]);
  const chain: ts.Node[] = [];
  for (let node = holdingIn(file.statements); node; node = ts.forEachChild(node, holding, holdingIn)) chain.push(node);
  return chain.slice(chain.findLastIndex((node) => node.getStart(file) < offset) + 1);
}

function isTypeArgument(node: ts.Node): node is ts.TypeNode {
  return isTypeReference(node.parent) && (node.parent.typeArguments?.includes(node as ts.TypeNode) ?? false);
}

function meetsConstraint(argument: ts.TypeNode, checker: ts.TypeChecker): boolean {
  const constraint = plainConstraintOf(argument, checker) ?? constraintOfArgument(checker, argument);
  return constraint !== undefined && checker.isTypeAssignableTo(checker.getTypeFromTypeNode(argument), constraint);
}

/** A constraint that mentions no type parameter can be had without instantiating the type that it belongs to. */
function plainConstraintOf(argument: ts.TypeNode, checker: ts.TypeChecker): ts.Type | undefined {
  const { parent: reference } = argument;
  if (!ts.isTypeReferenceNode(reference)) return undefined;
  const parameters = declarationsAt(reference.typeName, checker).find(isNamedType)?.typeParameters ?? [];
  const written = parameters[reference.typeArguments!.indexOf(argument)]?.constraint;
  const isVariable = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.ThisType || parameters.some(({ name }) => name.text === referencedName(node));
  return written && !contains(written, isVariable) ? checker.getTypeFromTypeNode(written) : undefined;
}

/** Whether a member is assignable to the one in its single base. It cannot tell if that one mentions `this`. */
function fitsInherited(member: ts.NamedDeclaration, checker: ts.TypeChecker): boolean {
  const own = member.name && checker.getSymbolAtLocation(member.name);
  if (!own || hasModifier(member, ts.SyntaxKind.StaticKeyword)) return false;
  const [base] = checker.getBaseTypes(checker.getTypeAtLocation(member.parent) as ts.InterfaceType);
  const inherited =
    base && checker.getPropertiesOfType(base).find(({ escapedName }) => escapedName === own.escapedName);
  if (!inherited) return false;

  const mentionsThis = (node: ts.Node): boolean => contains(node, ({ kind }) => kind === ts.SyntaxKind.ThisType);
  const isMethodOverProperty =
    (own.flags & ts.SymbolFlags.Method) !== 0 &&
    (inherited.flags & ts.SymbolFlags.Method) === 0 &&
    own.declarations?.some(({ parent }) => ts.isClassDeclaration(parent));
  if (isMethodOverProperty || inherited.declarations?.some(mentionsThis)) return false;
  return checker.isTypeAssignableTo(checker.getTypeOfSymbol(own), checker.getTypeOfSymbol(inherited));
}
