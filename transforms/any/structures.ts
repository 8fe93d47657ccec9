// What a declaration must look like for a row of `conventions.ts` to apply, beside its name.
import type { ts } from "ts-morph";
import { resolvedAlternatives } from "../aliases.js";
import type { Analysis } from "../contract.js";
import {
  findAncestor,
  isArrayTypeNode,
  isCallSignatureDeclaration,
  isFunctionDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isInterfaceDeclaration,
  isTypePredicateNode,
  isTypeReferenceNode,
  isVariableDeclaration,
  SyntaxKind,
} from "../nodes.js";
import { alternativesOf, contains, isMethod, isText, isTypeReference, mentionsOf, valueParameters } from "../syntax.js";
import { returnerOf } from "./decorators.js";

type Signature = ts.SignatureDeclaration;

/** Its value or result is `any` as a whole, written or implied. */
export function allAny(node: ts.Node, analysis: Analysis): boolean {
  const { type } = node as Signature;
  return !type || analysis.isAny(type);
}

export function anyOrListOfAny(node: ts.Node, analysis: Analysis): boolean {
  const { type } = node as ts.PropertySignature;
  return type !== undefined && analysis.isAny(isArrayTypeNode(type) ? type.elementType : type);
}

export function anyVariable(node: ts.Node, analysis: Analysis): boolean {
  return isVariableDeclaration(node) && allAny(node, analysis);
}

export function anyProperty(node: ts.Node, analysis: Analysis): boolean {
  return allAny(node, analysis) && (node.kind === SyntaxKind.GetAccessor || !isFunctionLike(node));
}

/** A function that is no member of an object, or the function that it returns. */
export function standaloneAny(node: ts.Node, analysis: Analysis): boolean {
  return allAny(node, analysis) && isStandalone(returnerOf(node as Signature) ?? node);
}

/** `(target: object, key: string, descriptor)`, or `sealed(): (target: any) => any`. */
export function decoratingObject(node: ts.Node): boolean {
  const [target, key, ...others] = valueParameters(node as Signature);
  return !isText(target?.type) && others.length < 2 && (key ?? returnerOf(node as Signature)) !== undefined;
}

/** In `Guard<Start = Handler, Each = any>`, each type parameter is nothing but the whole result of some methods. */
export function besideHandlerResult(node: ts.Node, analysis: Analysis): boolean {
  const isOnlyResult = (parameter: ts.TypeParameterDeclaration): boolean => {
    const { produced, consumed } = analysis.varianceOf(parameter);
    const inMembers = mentionsOf(parameter, node.parent).filter(
      ({ pos }) => pos >= (node.parent as ts.InterfaceDeclaration).members?.pos,
    );
    return produced && !consumed && inMembers.length > 0 && inMembers.every(({ parent }) => isMethod(parent));
  };
  const isCallable = (type: ts.TypeNode): boolean =>
    isFunctionTypeNode(type) ||
    (isTypeReference(type) &&
      analysis
        .declarationsOf(type)
        .filter(isInterfaceDeclaration)
        .flatMap((named) => [named, ...analysis.ancestorsOf(named)])
        .some(({ members }) => members.some(isCallSignatureDeclaration)));
  const isHandler = (other: ts.TypeParameterDeclaration): boolean =>
    other.default !== undefined &&
    resolvedAlternatives(other.default, analysis).every(isCallable) &&
    isOnlyResult(other);
  return (
    (node.parent as Signature).typeParameters!.some(isHandler) && isOnlyResult(node as ts.TypeParameterDeclaration)
  );
}

/** `ref<T = any>(): Ref<T>`: a function without parameters, whose type parameter only fills the type that it gives. */
export function fillingEmptyHolder(node: ts.Node): boolean {
  const signature = node.parent;
  if (!isFunctionLike(signature) || signature.parameters.length > 0 || !isStandalone(signature)) return false;
  const isHeld = (mention: ts.Node): boolean => findAncestor(mention.parent, isTypeReferenceNode) !== undefined;
  return mentionsOf(node as ts.TypeParameterDeclaration, signature).every(isHeld);
}

/** `merge(...parts: object[]): any` and `labelOf(choice: any): any` */
export function reshapingArgument(node: ts.Node, analysis: Analysis): boolean {
  const { type: result, typeParameters } = node as Signature;
  const [first] = valueParameters(node as Signature);
  // Without its argument, `toObject(settings?: any)` gives what the library has.
  if (!first?.type || first.questionToken || !result || isTypePredicateNode(result)) return false;
  // A type argument that the caller may choose describes what comes from elsewhere, as a cursor's rows do.
  if (typeParameters?.some((parameter) => parameter.default)) return false;
  const isAnyValue = (type: ts.TypeNode): boolean =>
    isArrayTypeNode(type)
      ? isAnyValue(type.elementType)
      : type.kind === SyntaxKind.ObjectKeyword || analysis.isAny(type) || analysis.isAnyDictionary(type);
  // The methods of an object that it makes, such as a client, are judged by their own parameters.
  return alternativesOf(first.type).some(isAnyValue) && !contains(result, isFunctionLike);
}

function isStandalone(signature: ts.Node): boolean {
  return isFunctionDeclaration(signature) || isVariableDeclaration(signature.parent);
}
