// The compiler takes a decorator's result, and accepts only `void`, `any` or the decorated thing itself.
import type { ts } from "ts-morph";
import {
  findAncestor,
  isCallSignatureDeclaration,
  isConstructSignatureDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isIdentifier,
  isIntersectionTypeNode,
  isParameter,
  isTypeElement,
  isTypeLiteralNode,
  isTypeReferenceNode,
  SyntaxKind,
} from "../nodes.js";
import { alternativesOf, contains, isThisParameter, referencedName, withoutParentheses } from "../syntax.js";
import type { Owner } from "../contract.js";
import { callableName, isCapitalised, isStandalone, promisesData } from "./names.js";

const DECORATOR_NAME = /[dD]ecorator(?:Factory|Function|Fn)?$/;
const TARGET_PARAMETER = /^_?(?:target|proto|constructor|ctor)/;
const KEY_PARAMETER = /^_?(?:(?:property|prop|method|member|target)(?:Key|Name)?|key|name)$/;
const THIRD_PARAMETER = /descriptor|^_?(?:desc|(?:parameter|param)?index)$/i;

/** Whether a signature is that of a decorator, legacy or standard. */
export function isDecorator(signature: ts.SignatureDeclaration): boolean {
  const [target, key, third, ...others] = signature.parameters.filter((parameter) => !isThisParameter(parameter));
  // (value: V, context: ClassFieldDecoratorContext)
  if (key?.type && !third && contains(key.type, isDecoratorContext)) return true;

  // Whatever its parameters are called, it hands back the descriptor that it may have been given.
  if (signature.type && others.length === 0 && returnsOpenDescriptor(signature.type)) return true;

  const factory = returnerOf(signature);
  if (factory && isDecoratorFactory(factory)) return true;
  if (!TARGET_PARAMETER.test(nameOf(target)) || others.length > 0) return false;
  // sealed(): (target: Function) => any
  if (!key) return factory !== undefined;
  // (target: object, key: string, descriptor?: PropertyDescriptor), but not get(target: object, key: string)
  if (!KEY_PARAMETER.test(nameOf(key))) return false;
  return (
    (!third || THIRD_PARAMETER.test(nameOf(third))) && (factory !== undefined || !promisesData(callableName(signature)))
  );
}

/**
 * Whether a signature's result may be a decorator, as far as it does not say otherwise. Functions with capitalised
 * names are decorator factories or JSX components, and the compiler takes the results of both.
 */
export function isDecoratorFactory(signature: ts.SignatureDeclaration): boolean {
  const name = callableName(signature);
  if (DECORATOR_NAME.test(name) || hasConstructingTwin(signature)) return true;
  return isStandalone(signature) && isCapitalised(name);
}

/** Whether a signature says that it returns a decorator. */
export function makesDecorator(signature: ts.SignatureDeclaration): boolean {
  const { type } = signature;
  if (!type || signature.parameters.length === 0) return false;
  if (DECORATOR_NAME.test(callableName(signature)) || hasConstructingTwin(signature)) return true;
  const isDecoratorType = (part: ts.TypeNode): boolean =>
    isFunctionTypeNode(part)
      ? isDecorator(part)
      : isTypeReferenceNode(part) && DECORATOR_NAME.test(part.typeName.getText());
  return (isIntersectionTypeNode(type) ? type.types : alternativesOf(type))
    .map(withoutParentheses)
    .some(isDecoratorType);
}

function returnsOpenDescriptor(result: ts.TypeNode): boolean {
  return alternativesOf(result).some(
    (choice) =>
      referencedName(choice) === "TypedPropertyDescriptor" &&
      (choice as ts.TypeReferenceNode).typeArguments?.[0]?.kind === SyntaxKind.AnyKeyword,
  );
}

/** `{ (name: string): any; new (name: string): Input }`: called it decorates, and constructed it is the annotation. */
function hasConstructingTwin(signature: ts.SignatureDeclaration): boolean {
  if (!isCallSignatureDeclaration(signature)) return false;
  const parameters = ({ parameters }: ts.SignatureDeclaration): string => parameters.map((one) => one.getText()).join();
  return (signature.parent as Owner).members.some(
    (twin) =>
      isConstructSignatureDeclaration(twin) &&
      twin.type?.kind !== signature.type?.kind &&
      parameters(twin) === parameters(signature),
  );
}

/** The signature whose result is this function type, or an object with this call signature. */
function returnerOf(signature: ts.SignatureDeclaration): ts.SignatureDeclaration | undefined {
  const isLiteralCall = isCallSignatureDeclaration(signature) && isTypeLiteralNode(signature.parent);
  if (!isLiteralCall && !isFunctionTypeNode(signature)) return undefined;
  const start = isLiteralCall ? signature.parent.parent : signature.parent;
  const holder = findAncestor(start, (node) => isFunctionLike(node) || isParameter(node) || isTypeElement(node));
  return holder && isFunctionLike(holder) ? holder : undefined;
}

function isDecoratorContext(node: ts.Node): boolean {
  return referencedName(node)?.endsWith("DecoratorContext") ?? false;
}

function nameOf(parameter: ts.ParameterDeclaration | undefined): string {
  return parameter && isIdentifier(parameter.name) ? parameter.name.text : "";
}
