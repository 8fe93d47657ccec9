import { ts } from "ts-morph";
import { packageNameIn } from "../../base/paths.js";
import { entryBehind } from "../../places/places.js";
import { factsAt } from "../../program/flow/facts.js";
import { enclosingFunction, findAll, isFunctionLiteral, unwrapAssertions } from "../../program/syntax.js";
import { acceptsEverything } from "../../program/types/inspect.js";
import { membersOf, quote } from "../../program/types/parts.js";
import { isOn } from "../../project/strict-checks.js";
import { isAsset } from "../flow/assets.js";
import {
  isComputed,
  isEmptyAndNew,
  isLostByLanguage,
  isNarrowedByName,
  lostElementsToNarrowing,
} from "../flow/built-in-any.js";
import { isLookup } from "../flow/callees.js";
import { provenType, provenTypeof } from "../flow/proofs.js";
import type { Context, Rule, Step, ValueFlow } from "../rule.js";

/** `const pet: Animal = JSON.parse(text)` */
export const anyEscape: Rule = {
  inFlow(flow, context) {
    const { checker } = context;
    // The compiler has other anys, which stand for an error that it has reported already.
    if (flow.source !== checker.getAnyType()) return [];
    // Nobody reads a void, or a property that is declared `?: undefined` to tell the members of a union apart.
    const isIgnored =
      membersOf(flow.target).some(({ flags }) => flags & ts.TypeFlags.Void) ||
      (flow.path.length > 0 && membersOf(flow.target).every(({ flags }) => flags & ts.TypeFlags.Undefined));
    if (isIgnored || acceptsEverything(checker, flow.target)) return [];
    if (isLookup(flow.argument, context) || isWildcard(flow) || isKnownToFit(flow, context)) return [];
    const message = `A value of type 'any' flows into ${quote(checker, flow.target)}.`;
    // For a callback's parameter, the value is what the callback is given.
    const {
      value,
      path: [step],
    } = flow;
    const parameter =
      step?.kind === "parameter" && value && isFunctionLiteral(ts, value)
        ? parameterOf(value, step, context)
        : undefined;
    const entry = value && entryBehind(context.original(), parameter ?? value, true);
    return [{ message, isHarmless: isHarmless(flow, context), entry, parameter }];
  },
};

function parameterOf(
  callback: ts.SignatureDeclaration,
  { name }: { name: string },
  { checker }: Context,
): ts.Node | undefined {
  return checker.getSignatureFromDeclaration(callback)?.parameters.find((each) => each.name === name)?.valueDeclaration;
}

function isHarmless(
  { value, target, path, argument, isInferredResult, isOfMock }: ValueFlow,
  context: Context,
): boolean {
  const { checker } = context;
  if (isOfMock || (value && (isNarrowedByName(value, context) || isWidenedNull(value, context)))) return true;
  if (staysInOnePackage(path.at(-1), context)) return true;
  if (!value || path.length > 0) return false;
  if (isComputed(value, context) || isLostByLanguage(value, context)) return true;
  if (takesAllData(target, checker) || isTranslation(value)) return true;
  // A list's key is only turned into text.
  if (argument?.keys.join() === "key" && ts.isJsxExpression(value.parent)) return true;
  // `Object.keys(input ?? {})`: the operator has ruled out null and undefined, and `{}` takes everything else.
  const hasFallback = ts.isBinaryExpression(value.parent) && value.parent.left === value;
  if (hasFallback && takesEveryObject(target, checker) && checker.isTypeAssignableTo(checker.getStringType(), target))
    return true;

  // `validateIf((input) => input.url)`: a library only tests what its callback answers.
  const call =
    isInferredResult && target === checker.getBooleanType() ? enclosingFunction(ts, value)?.parent : undefined;
  const callee = call && ts.isCallExpression(call) ? checker.getResolvedSignature(call) : undefined;
  const isGivenBack = callee?.declaration?.typeParameters !== undefined;
  if (callee?.declaration && !isGivenBack && context.authorOf(callee.declaration) !== "project") return true;
  return isAsset(value, checker);
}

/** `field({ validate: required() })`: one package declares the `any` and the property that takes it, so the user can mend neither. */
function staysInOnePackage(step: Step | undefined, { authorOf }: Context): boolean {
  if (step?.kind !== "property") return false;
  const [from, to] = [step.declaration, step.slot].map((each) =>
    each && authorOf(each) === "package" ? packageNameIn(each.getSourceFile().fileName) : undefined,
  );
  return from !== undefined && from === to;
}

/** Without `strictNullChecks`, the compiler takes the `null` of `Promise.resolve(null)` for an `any`. */
function isWidenedNull(value: ts.Expression, { compilerOptions }: Context): boolean {
  const call = ts.isAwaitExpression(value) ? value.expression : value;
  const isNothing = (argument: ts.Expression): boolean => /^(null|undefined|\[\])$/.test(argument.getText());
  const given = ts.isCallExpression(call) && !call.typeArguments ? call.arguments : [];
  return !isOn("strictNullChecks", compilerOptions) && given.length > 0 && given.every(isNothing);
}

/** Whether a property is `any` only through a type argument. `Box<any>` means "any kind of box", not unchecked data. */
function isWildcard({ path }: ValueFlow): boolean {
  const property = path.findLast((step) => step.kind === "property");
  if (!property) return false;
  const written = (property.declaration as ts.HasType | undefined)?.type;
  if (!written) return !property.declaration;
  const isAny = (node: ts.Node): node is ts.TypeNode => node.kind === ts.SyntaxKind.AnyKeyword;
  return findAll(written, isAny).length === 0;
}

function isKnownToFit({ value, target, path }: ValueFlow, context: Context): boolean {
  const { checker } = context;
  if (!value) return false;
  if (isEmptyAndNew(value, path.length > 0, context)) return true;
  if (path.length > 0) return path[0]?.kind === "element" && lostElementsToNarrowing(value, checker);

  // `fits as any` is needless but safe.
  const inner = unwrapAssertions(ts, value);
  const facts = factsAt(ts, value);
  const known = [checker.getTypeAtLocation(inner), ...facts.map((fact) => provenType(inner, fact, checker))];
  if (known.some((type) => type && type !== checker.getAnyType() && checker.isTypeAssignableTo(type, target)))
    return true;

  const isAnObject =
    ts.isObjectLiteralExpression(inner) ||
    (ts.isCallExpression(inner) && inner.expression.getText() === "Object.create") ||
    facts.some((fact) => provenTypeof(inner, fact) === "object");
  return isAnObject && membersOf(target).some((member) => takesEveryObject(member, checker));
}

/** `t("save")`, `$t.get("save")` and `this.translate.instant("save")` look up the project's own texts. */
function isTranslation(value: ts.Expression): boolean {
  return (
    ts.isCallExpression(value) &&
    /^(?:this\.)?\$?(?:t|i18n|translate(?:Service)?)(?:\.\w+)?$/.test(value.expression.getText())
  );
}

/** `string | number | boolean | object | undefined` lists whatever there is. */
function takesAllData(type: ts.Type, checker: ts.TypeChecker): boolean {
  const kinds = [
    checker.getStringType(),
    checker.getNumberType(),
    checker.getBooleanType(),
    checker.getNonPrimitiveType(),
    checker.getUndefinedType(),
  ];
  return kinds.every((kind) => checker.isTypeAssignableTo(kind, type));
}

/** `object` and `{}`. */
function takesEveryObject(type: ts.Type, checker: ts.TypeChecker): boolean {
  return type.getProperties().length === 0 && checker.isTypeAssignableTo(checker.getNonPrimitiveType(), type);
}
