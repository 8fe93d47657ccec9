// An `any` that only carries the application's own values through a library. No check would make such code safer, so the
// recommended profile leaves it.
import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Context } from "../contract.js";
import {
  findAncestor,
  isArrayTypeNode,
  isFunctionLike,
  isTypeLiteralNode,
  isTypeNode,
  isTypePredicateNode,
  isTypeReferenceNode,
  SyntaxKind,
} from "../nodes.js";
import {
  alternativesOf,
  contains,
  isNamedType,
  isThisParameter,
  mentionsOf,
  ownName,
  referencedName,
} from "../syntax.js";
import { isRequire } from "./assets.js";
import { type Flow, isMostlyRead } from "./flow.js";
import { callableName, isStandalone, promisesData } from "./names.js";

/** A result that comes later has usually been somewhere else. */
const EVENTUAL = /Promise|Observable|Async|Stream/;
/** What turns text or bytes into data, or fetches it, whatever it says that it takes. */
const BRINGS_DATA =
  /parse|decode|decrypt|(?:de|un)serial|unpack|unmarshal|from|read|load|fetch|request|query|find|search|select|aggregate|receive|verify|eval|exec|invoke|call/i;
/** A first parameter that says where to look, or holds encoded data. */
const NAMES_A_SOURCE =
  /(?:key|name|id|index|path|url|uri|text|str|string|json|xml|buf|buffer|bytes|token|sql|file)s?$/i;
const TRANSLATING = /^\$?(?:t|translate)$|Translat(?:e|or|ion)(?![a-z])|I18n/;

function keepsOwnValues({ profile, isStandardLibrary }: Context): boolean {
  return profile !== "strict" && !isStandardLibrary;
}

/** What a test looks at its own subject through, and the schema with which users ask for `any`: `TAny`, `SchemaAny`. */
export function holdsOwnValues(type: ts.Node, context: Context): boolean {
  return (
    keepsOwnValues(context) && /(?:Fixture|Harness|.Any)$|^Debug(?:Element|Node)$|^Test[A-Z]/.test(ownName(type) ?? "")
  );
}

/** `TableProps<Row = any>` and `ComponentRef<any>` describe the application's components, and what it gives them. */
export function describesComponent(type: ts.Node, context: Context): boolean {
  return keepsOwnValues(context) && isNamedType(type) && /Props$|Component(?![a-z])/.test(ownName(type) ?? "");
}

/** The reason to keep every `any` in a result, if the application supplied what it is made of. */
export function reasonToKeepOwnResult(
  signature: ts.SignatureDeclaration,
  flow: Flow,
  context: Context,
): Reason | undefined {
  if (!keepsOwnValues(context)) return undefined;
  if (
    isRequire(signature) ||
    isTranslation(signature) ||
    (signature.kind === SyntaxKind.GetAccessor && holdsComponent(signature, context)) ||
    readsInjectedResponse(signature)
  )
    return "own-value";
  // A function that users write may return anything, so `unknown` costs them nothing.
  return isMostlyRead(flow) && reshapesArgument(signature, context) ? "own-value" : undefined;
}

/** `items?: any[]` in a component's props. The functions there are the user's, and are judged by what they are given. */
export function isUntypedProp(
  { type, parent }: ts.PropertySignature | ts.PropertyDeclaration,
  context: Context,
): boolean {
  const owner = isTypeLiteralNode(parent) ? findAncestor(parent, (node) => !isTypeNode(node))! : parent;
  return (
    /Props$/.test(ownName(owner) ?? "") &&
    keepsOwnValues(context) &&
    !!type &&
    context.analysis.isAny(isArrayTypeNode(type) ? type.elementType : type)
  );
}

/** `Application<TServer = any>` is about the server that the application runs on, which it only hands on. */
export function namesPlatformObject({ name }: ts.TypeParameterDeclaration, context: Context): boolean {
  return keepsOwnValues(context) && /^T?(?:Server|Instance|Adapter|Driver)$/.test(name.text);
}

/** `componentInstance: any` is one of the application's own components. */
export function holdsComponent(member: ts.Node, context: Context): boolean {
  const { type } = member as ts.PropertySignature | ts.GetAccessorDeclaration;
  const isNamedSo = /(?:^c|C)omponent(?:Instance|Ref)?$/.test(ownName(member) ?? "");
  return isNamedSo && keepsOwnValues(context) && !!type && context.analysis.isAny(type);
}

/** `ref<T = any>(): Ref<T>` and `createQueue<T = any>(size: number): Queue<T>` hold only what the application puts in. */
export function makesEmptyHolder(
  parameter: ts.TypeParameterDeclaration,
  signature: ts.SignatureDeclaration,
  context: Context,
): boolean {
  const { type, parameters } = signature;
  const name = callableName(signature);
  if (!keepsOwnValues(context) || !type || comesLater(type) || promisesData(name) || BRINGS_DATA.test(name))
    return false;
  // One that a parameter mentions may be what a callback is given.
  const isHeld = mentionsOf(parameter, signature).every(
    (mention) => mention.pos >= type.pos && findAncestor(mention.parent, isTypeReferenceNode) !== undefined,
  );
  const isMaker = /^(?:create|make|new)(?![a-z])/.test(name) || (isStandalone(signature) && parameters.length === 0);
  // A holder that is opened by name, such as a client for a URL, is filled from there.
  return isHeld && isMaker && !parameters.some((one) => one.type && contains(one.type, isString));
}

/** `merge(...parts: object[]): any` and `labelOf(choice: any): any` */
function reshapesArgument(signature: ts.SignatureDeclaration, context: Context): boolean {
  const first = signature.parameters.find((parameter) => !isThisParameter(parameter));
  if (!first?.type || !signature.type || isTypePredicateNode(signature.type) || comesLater(signature.type))
    return false;
  // Without its argument, `toObject(settings?: any)` gives what the library has.
  if (first.questionToken) return false;
  if (NAMES_A_SOURCE.test(first.name.getText()) || BRINGS_DATA.test(callableName(signature))) return false;
  // A type argument that the caller may choose describes what comes from elsewhere, as a cursor's rows do.
  if (signature.typeParameters?.some((parameter) => parameter.default)) return false;
  const isAnyValue = (type: ts.TypeNode): boolean =>
    isArrayTypeNode(type)
      ? isAnyValue(type.elementType)
      : type.kind === SyntaxKind.ObjectKeyword ||
        context.analysis.isAny(type) ||
        context.analysis.isAnyDictionary(type);
  // The methods of an object that it makes, such as a client, are judged by their own parameters.
  return alternativesOf(first.type).some(isAnyValue) && !contains(signature.type, isFunctionLike);
}

/** A body from the network takes time. A response that gives its JSON at once was made in the same process, for a test. */
function readsInjectedResponse(signature: ts.SignatureDeclaration): boolean {
  const isOfResponse =
    callableName(signature) === "json" && findAncestor(signature, isNamedType)?.name?.text === "Response";
  return isOfResponse && signature.parameters.length === 0 && !!signature.type && !comesLater(signature.type);
}

function isTranslation(signature: ts.SignatureDeclaration): boolean {
  const owner = findAncestor(signature, isNamedType)?.name?.text ?? "";
  return TRANSLATING.test(callableName(signature)) || (TRANSLATING.test(owner) && !/Client$/.test(owner));
}

function comesLater(type: ts.TypeNode): boolean {
  return contains(type, (node) => EVENTUAL.test(referencedName(node) ?? ""));
}

function isString({ kind }: ts.Node): boolean {
  return kind === SyntaxKind.StringKeyword;
}
