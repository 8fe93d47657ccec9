// The compiler takes a decorator's result, and accepts only `void`, `any` or the decorated thing itself.
import type { ts } from "ts-morph";
import type { Owner } from "../contract.js";
import {
  findAncestor,
  isCallSignatureDeclaration,
  isConstructSignatureDeclaration,
  isFunctionLike,
  isFunctionTypeNode,
  isParameter,
  isTypeElement,
  isTypeLiteralNode,
} from "../nodes.js";
import { alternativesOf, callsOf, contains, isNamedType, isText, referencedName, valueParameters } from "../syntax.js";

/** Whether the types of a signature show that it is a decorator, legacy or standard. */
export function isDecorator(signature: ts.SignatureDeclaration): boolean {
  const [target, key, third, ...others] = valueParameters(signature);
  if (!target || isText(target.type) || others.length > 0) return false;
  // (value: V, context: ClassFieldDecoratorContext)
  if (key && !third && contains(key, (node) => referencedName(node)?.endsWith("DecoratorContext") ?? false))
    return true;
  // (owner, key, slot: TypedPropertyDescriptor<T>) => TypedPropertyDescriptor<T>
  if (isDescriptor(third?.type) && (isDescriptor(signature.type) || isText(key!.type))) return true;
  // inject(token): (target: object, key: string) => any
  return isText(key?.type) && returnerOf(signature) !== undefined;
}

/** `type OnMethod<T> = (target: object, key: string, slot: TypedPropertyDescriptor<T>) => void` */
export function isOfDecoratorType({ parent }: ts.TypeParameterDeclaration): boolean {
  return isNamedType(parent) && callsOf(parent).some(isDecorator);
}

/** `{ (name: string): any; new (name: string): Input }`: called it decorates, and constructed it is the annotation. */
export function hasConstructingTwin(signature: ts.SignatureDeclaration): boolean {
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
export function returnerOf(signature: ts.SignatureDeclaration): ts.SignatureDeclaration | undefined {
  const isLiteralCall = isCallSignatureDeclaration(signature) && isTypeLiteralNode(signature.parent);
  if (!isLiteralCall && !isFunctionTypeNode(signature)) return undefined;
  const start = isLiteralCall ? signature.parent.parent : signature.parent;
  const holder = findAncestor(start, (node) => isFunctionLike(node) || isParameter(node) || isTypeElement(node));
  return holder && isFunctionLike(holder) ? holder : undefined;
}

function isDescriptor(type: ts.TypeNode | undefined): boolean {
  return type !== undefined && alternativesOf(type).some((one) => referencedName(one)?.endsWith("PropertyDescriptor"));
}
