import type { ts } from "ts-morph";
import { isClassDeclaration } from "../nodes.js";
import { ownName } from "../syntax.js";
import { constrains, reasonToKeepDefault } from "./defaults.js";
import type { Walk } from "./flow.js";

const HAS_INSTANCE = "[Symbol.hasInstance]";
/** What `new` gives for the class or a subclass. A private constructor does not match `new`. */
const INSTANCE =
  "_C extends abstract new (...args: never) => infer _I ? _I : _C extends { prototype: infer _I } ? _I : never";

/**
 * class HttpError<Body = any> extends Error { body: Body }
 *
 * `error instanceof HttpError` narrows to `HttpError<any>`, whatever the default is. From TypeScript 5.3 on, a static
 * `[Symbol.hasInstance]` decides instead, and the one added here gives `HttpError<unknown>`.
 */
export function closeCaughtError(walk: Walk, type: ts.ClassDeclaration): void {
  const { analysis } = walk;
  if (!type.typeParameters || walk.isStandardLibrary) return;
  const family = [type, ...analysis.ancestorsOf(type)];
  if (!family.some((one) => one.name?.text === "Error" && analysis.isBuiltIn(one))) return;
  if (family.some(({ members }) => members.some((member) => ownName(member) === HAS_INSTANCE))) return;
  // A subclass inherits it.
  if (family.slice(1).some((base) => isClassDeclaration(base) && base.typeParameters && holdsData(walk, base))) return;
  if (!holdsData(walk, type)) return;

  const opening = type.members.pos;
  const member = ` static ${HAS_INSTANCE}<_C>(this: _C, value: unknown): value is ${INSTANCE};`;
  walk.decisions.push({
    node: type.typeParameters[0]!,
    patches: [[opening - 1, opening, `{${member}`]],
    effect: "unknown",
  });
}

/** Whether a bare reference to the class has an `unknown`, and none of its arguments has a bound to fall back to. */
function holdsData(walk: Walk, { typeParameters }: ts.ClassDeclaration): boolean {
  const isClosed = (parameter: ts.TypeParameterDeclaration): boolean =>
    parameter.default !== undefined && !reasonToKeepDefault(walk, parameter);
  return typeParameters!.some(isClosed) && !typeParameters!.some(constrains);
}
