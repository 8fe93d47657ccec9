// Test libraries declare an `any` so that a value can stand wherever the test puts it. They share these names.
import type { ts } from "ts-morph";
import { findAncestor, isCallSignatureDeclaration } from "../nodes.js";
import { contains, isNamedType, referencedName } from "../syntax.js";
import { callableName, isStandalone } from "./names.js";

/** `expect.any(Number)` is a member of `Expect`, `ExpectStatic` or `AsymmetricMatchers`. */
const MATCHERS_TYPE = /^Expect(?![a-z])|Matchers/;
/** `anything()`, `anyString()`, `objectContaining()` */
const MATCHER_FUNCTION = /^any(?:thing|[A-Z])|[a-z](?:Containing|Matching)$/;
/** `Mock`, `SpyInstance`, `createSpyObj`, `stubObject` */
const TEST_DOUBLE = /(?:^(?:mock|spy|stub|fake)|Mock|Spy|Stub|Fake)(?:ed)?(?![a-z])/;
/** `Each`, `TestEachFunction`, `TestForFunction` */
const TABLE_TEST = /^(?:each$|Each|Test)(?![a-z])/;

export function isTestDouble(name: string | undefined): boolean {
  return name !== undefined && TEST_DOUBLE.test(name);
}

/** Whether a signature makes an asymmetric matcher or a test double, or is the call of a double. */
export function returnsStandIn(signature: ts.SignatureDeclaration): boolean {
  const name = callableName(signature);
  if (isStandalone(signature)) return isTestDouble(name) || MATCHER_FUNCTION.test(name);
  if (isTestDouble(name)) return true;
  const owner = findAncestor(signature, isNamedType)?.name?.text ?? "";
  return MATCHERS_TYPE.test(owner) && !isCallSignatureDeclaration(signature);
}

/** each`a | b` has rows that the test wrote a few lines above, in a template whose columns no type can describe. */
export function takesTestTable(signature: ts.SignatureDeclaration): boolean {
  const table = signature.parameters[0]?.type;
  if (!table || !TABLE_TEST.test(callableName(signature))) return false;
  return contains(table, (node) => referencedName(node) === "TemplateStringsArray");
}
