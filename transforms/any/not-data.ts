import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis } from "../contract.js";
import {
  isComputedPropertyName,
  isIdentifier,
  isPropertyDeclaration,
  isVariableDeclaration,
  SyntaxKind,
} from "../nodes.js";
import { hasModifier, isConstructing, isNamedType, isTypeReference, ownName } from "../syntax.js";
import { isDecorator, isDecoratorFactory } from "./decorators.js";
import { callableName, isCapitalised, isStandalone } from "./names.js";
import { returnsStandIn, takesTestTable } from "./stand-ins.js";

/** JSX reads these from a component's class, to work out which attributes it takes. */
const COMPONENT_STATICS = ["propTypes", "defaultProps", "contextType", "contextTypes", "childContextTypes"];

/**
 * A template's type checker writes calls such as `__helper_any()` into code that users never see, and cannot correct.
 * A name that also ends in two underscores, such as `__STATE__`, is a global that holds data.
 */
export function isForGeneratedCode(declaration: ts.Node): boolean {
  return /^__[a-zA-Z].*[^_]$/.test(ownName(declaration) ?? "");
}

/** The reason to keep every `any` of a signature, if nothing that passes through it is data. */
export function reasonToKeepSignature(signature: ts.SignatureDeclaration): Reason | undefined {
  if (isDecorator(signature)) return "decorator";
  return takesTestTable(signature) ? "stand-in" : undefined;
}

/** The reason to keep a result that its caller does not read, and only hands to the compiler or to the library. */
export function reasonToKeepResult(signature: ts.SignatureDeclaration, analysis: Analysis): Reason | undefined {
  const { type } = signature;
  if (type && !analysis.isAny(type)) {
    const returned = isTypeReference(type) ? analysis.declarationsOf(type).find(isNamedType) : undefined;
    return returned && analysis.isHandle(returned) ? "handle" : undefined;
  }
  if (isConstructing(signature)) return "class";
  if (isMacro(signature)) return "generated";
  if (takesProps(signature)) return "component";
  if (isDecoratorFactory(signature)) return "decorator";
  return returnsStandIn(signature) ? "stand-in" : undefined;
}

/** The reason to keep a variable or property that is all `any`: `const Button: any`, `static propTypes: any`, `$$slots: any`. */
export function reasonToKeepValue(
  value: ts.VariableDeclaration | ts.PropertyDeclaration | ts.PropertySignature,
  analysis: Analysis,
): Reason | undefined {
  if (value.type && !analysis.isAny(value.type)) return undefined;
  const name = ownName(value) ?? "";
  if (name.startsWith("$$")) return "generated";
  // `[bodyType]: any` brands a class so that its instances fit every such type, and holds nothing.
  if (isPropertyDeclaration(value) && isComputedPropertyName(value.name) && isIdentifier(value.name.expression))
    return "wildcard";
  if (!isVariableDeclaration(value) && !hasModifier(value, SyntaxKind.StaticKeyword)) return undefined;
  return isCapitalised(name) || COMPONENT_STATICS.includes(name) ? "component" : undefined;
}

/** `$props()` is no function: a framework's compiler replaces it, and gives it the type that the code writes beside it. */
function isMacro(signature: ts.SignatureDeclaration): boolean {
  return isStandalone(signature) && signature.parameters.length === 0 && /^\$[a-z]/.test(callableName(signature));
}

/** JSX rejects a component whose result is `unknown`. */
function takesProps(signature: ts.SignatureDeclaration): boolean {
  const name = signature.parameters[0]?.name;
  return (
    name !== undefined && isIdentifier(name) && /^_*props$/.test(name.text) && !/^[a-z]/.test(callableName(signature))
  );
}
