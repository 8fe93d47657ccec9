import type { ts } from "ts-morph";
import { resolvedAlternatives } from "../aliases.js";
import type { TypeReference } from "../contract.js";
import {
  findAncestor,
  forEachChild,
  isConditionalTypeNode,
  isFunctionLike,
  isFunctionOrConstructorTypeNode,
  isFunctionTypeNode,
  isIndexedAccessTypeNode,
  isInferTypeNode,
  isIntersectionTypeNode,
  isMappedTypeNode,
  isNamedTupleMember,
  isRestTypeNode,
  isTemplateLiteralTypeNode,
  isTypeAliasDeclaration,
  isTypeElement,
  isTypeLiteralNode,
  isTypeNode,
  isTypeOperatorNode,
  isTypeQueryNode,
  isUnionTypeNode,
  SyntaxKind,
} from "../nodes.js";
import { contains, isBivarianceIdiom, isMethod, isTypeReference, referencedName } from "../syntax.js";
import { closeOmittedArguments, constrains, isOnlyHandedOut, pinOmittedArguments } from "./defaults.js";
import { isOfDecoratorType } from "./decorators.js";
import { closeNamedDictionary, dictionaryFlow } from "./dictionaries.js";
import { type Flow, isMostlyRead, keeping, decide, reversed, type Walk, WILDCARD } from "./flow.js";
import { closeHandlerAlias, describesArguments, handlerArgumentFlow } from "./handlers.js";
import { closeInstantiated } from "./instantiated.js";
import { visitMembers, visitSignature } from "./members.js";
import { byConvention } from "./veto.js";

export function visitType(walk: Walk, type: ts.TypeNode, flow: Flow): void {
  const visitChildren = (inner: Flow): void =>
    forEachChild(type, (child) => {
      if (isTypeNode(child)) visitType(walk, child, inner);
    });

  if (type.kind === SyntaxKind.AnyKeyword) return decide(walk, type, flow, [type.getStart(), type.end, "unknown"]);
  if (isTypeReference(type)) return visitReference(walk, type, flow);
  if (isIndexedAccessTypeNode(type) && closeInstantiated(walk, type, flow)) return;
  if (isTypeLiteralNode(type)) return visitMembers(walk, type, flow);
  const [method] = isBivarianceIdiom(type)
    ? ((type as ts.IndexedAccessTypeNode).objectType as ts.TypeLiteralNode).members
    : [];
  // It stands for a function, and is no object with members.
  if (method && isMethod(method) && (method.parent as ts.TypeLiteralNode).members.length === 1)
    return visitSignature(walk, method, flow);
  if (isFunctionOrConstructorTypeNode(type)) return visitSignature(walk, type, flow);
  if (isConditionalTypeNode(type)) return visitConditional(walk, type, flow);
  if (isMappedTypeNode(type)) {
    if (type.typeParameter.constraint) visitType(walk, type.typeParameter.constraint, WILDCARD);
    if (type.nameType) visitType(walk, type.nameType, WILDCARD);
    if (type.type) visitIndexedValue(walk, type.type, flow);
  } else if (isIntersectionTypeNode(type)) {
    // `A & any` accepts everything, and `A & unknown` only an A.
    for (const part of type.types) visitType(walk, part, walk.analysis.isAny(part) ? WILDCARD : flow);
  } else if (isLoosenedFunction(walk, type)) {
    visitChildren(keeping(flow, "wiring"));
  } else {
    visitChildren(inspectsOperands(type) ? WILDCARD : flow);
  }
}

/** In `Emitter | Callback | any`, the `any` spares users from saying which of the others they hold. */
function isLoosenedFunction({ analysis }: Walk, type: ts.TypeNode): boolean {
  return isUnionTypeNode(type) && analysis.isAny(type) && resolvedAlternatives(type, analysis).some(isFunctionTypeNode);
}

function inspectsOperands(type: ts.TypeNode): boolean {
  if (isTypeOperatorNode(type)) return type.operator === SyntaxKind.KeyOfKeyword;
  if (isIndexedAccessTypeNode(type)) return !isBivarianceIdiom(type);
  // `[A, ...any]` needs an array.
  if (isRestTypeNode(type) || (isNamedTupleMember(type) && type.dotDotDotToken)) {
    return type.type.kind === SyntaxKind.AnyKeyword;
  }
  return isTemplateLiteralTypeNode(type) || isTypeQueryNode(type);
}

/** In a utility type, which users apply to anything, an `any` branch means "do not check". In a result it is a value. */
function visitConditional(walk: Walk, type: ts.ConditionalTypeNode, flow: Flow): void {
  visitType(walk, type.checkType, WILDCARD);
  if (isTypeReference(type.checkType)) pinOmittedArguments(walk, type.checkType);
  visitType(walk, type.extendsType, WILDCARD);
  const extracts = contains(type.extendsType, isInferTypeNode);
  const inUtility = flow.written || flow.matched || extracts || walk.isStandardLibrary;
  const isResult = findAncestor(type, (node) => isFunctionLike(node) || isTypeElement(node)) !== undefined;
  const branchFlow = inUtility && !isResult ? keeping(flow, "utility") : flow;
  for (const branch of [type.trueType, type.falseType]) {
    // A listener that the type asks for is written by users, whatever it is computed from.
    const isListener = isFunctionTypeNode(branch) && branch.type.kind === SyntaxKind.VoidKeyword;
    visitType(walk, branch, isListener ? { ...flow, matched: true } : branchFlow);
  }
}

export function visitIndexedValue(walk: Walk, type: ts.TypeNode, flow: Flow): void {
  visitType(walk, type, walk.analysis.isAny(type) ? dictionaryFlow(walk, flow) : flow);
}

function visitReference(walk: Walk, reference: TypeReference, flow: Flow): void {
  const { analysis } = walk;
  if (analysis.isAny(reference)) return decide(walk, reference, flow, [reference.getStart(), reference.end, "unknown"]);
  if (closeHandlerAlias(walk, reference, flow)) return;
  const isClosedAsWhole = closeInstantiated(walk, reference, flow);
  closeNamedDictionary(walk, reference, flow);
  closeDescriptor(walk, reference, flow);

  const delivery = isClosedAsWhole
    ? undefined
    : referencedName(reference) === "Promise" && flow.delivery === "result"
      ? "promise"
      : flow.delivery;
  const parameters = analysis.parametersOf(reference);
  reference.typeArguments?.forEach((argument, index) =>
    visitType(walk, argument, argumentFlow(walk, argument, parameters[index], { ...flow, delivery })),
  );
  if (isMostlyRead(flow) && !flow.keep && !flow.keepsPlainAny) closeOmittedArguments(walk, reference);
}

/**
 * `PropertyDescriptor` keeps its `any` for decorators, so the descriptors that the language hands out are closed here.
 * That is left to the strict profile, since a decorator may return one.
 */
function closeDescriptor(walk: Walk, reference: TypeReference, flow: Flow): void {
  if (!walk.isStandardLibrary || flow.written || referencedName(reference) !== "PropertyDescriptor") return;
  if (!flow.read) return;
  const own = keeping(flow, walk.profile === "strict" ? undefined : "decorator");
  decide(walk, reference, own, [reference.getStart(), reference.end, "TypedPropertyDescriptor<unknown>"]);
}

export function argumentFlow(
  walk: Walk,
  argument: ts.TypeNode,
  parameter: ts.TypeParameterDeclaration | undefined,
  flow: Flow,
): Flow {
  if (!parameter) return keeping(flow, "wildcard");
  const isBare = walk.analysis.isAny(argument);
  if (flow.keep) return flow;
  const { produced, consumed, inspected, indexed, constructed } = walk.analysis.varianceOf(parameter);
  if (isBare && !flow.read) return consumed && !produced ? keeping(flow, "wiring") : flow;
  if (isOfDecoratorType(parameter)) return keeping(flow, "decorator");
  // A component's props may hold a handler, which is judged by itself.
  const named = isBare ? byConvention(walk, "argument", parameter, flow, argument) : flow;
  if (named.keep) return named;
  if (isBare && constrains(parameter)) return keeping(flow, "constrained");

  // `onMessage: Event<(message: any) => void>` names the listener that users write.
  if (isFunctionTypeNode(argument) && consumed && !produced && !flow.matched && isMostlyRead(flow))
    return reversed(flow);
  if (!isMostlyRead(flow) && describesArguments(parameter)) return handlerArgumentFlow(flow);
  // `Partial<{ data: any }>` keeps its shape, while `Partial<any>` does not.
  const isMapped = isTypeAliasDeclaration(parameter.parent) && isMappedTypeNode(parameter.parent.type);
  const keepsShape = isMapped || isTypeLiteralNode(argument);
  if (isBare && !flow.written && flow.delivery && isOnlyHandedOut(walk, parameter) && !indexed) return flow;
  if (inspected && (isBare || consumed || !keepsShape)) return keeping(flow, "computed");
  // What is computed from a literal may be an input too, as a component's props are from its defaults.
  if (inspected) return isMapped || flow.written ? flow : { ...flow, written: true, guessed: true, mostly: "both" };
  if (!produced && !consumed) return keeping(flow, "wildcard");
  if (!produced) return handlerArgumentFlow(flow);
  if (isBare && constructed) return keeping(flow, "class");
  if (consumed) return flow.written || flow.matched || !isBare ? keeping(flow, "invariant") : flow;
  return isBare && indexed ? dictionaryFlow(walk, flow) : flow;
}
