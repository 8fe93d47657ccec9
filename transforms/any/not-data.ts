import type { ts } from "ts-morph";
import type { Reason } from "../catalogue.js";
import type { Analysis } from "../contract.js";
import { isIdentifier } from "../nodes.js";
import { isConstructing, isNamedType, isTypeReference } from "../syntax.js";
import { isDecorator, isDecoratorFactory } from "./decorators.js";
import { callableName } from "./names.js";
import { returnsStandIn, takesTestTable } from "./stand-ins.js";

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
  if (isConstructing(signature)) return "base-class";
  if (takesProps(signature)) return "component";
  if (isDecoratorFactory(signature)) return "decorator";
  return returnsStandIn(signature) ? "stand-in" : undefined;
}

/** JSX rejects a component whose result is `unknown`. */
function takesProps(signature: ts.SignatureDeclaration): boolean {
  const name = signature.parameters[0]?.name;
  return (
    name !== undefined && isIdentifier(name) && /^_*props$/.test(name.text) && !/^[a-z]/.test(callableName(signature))
  );
}
