import { ts } from "ts-morph";
import { acceptsEverything, constraintOf, quoteApart } from "../../program/types/inspect.js";
import { isMethod, onlySignature, parametersOf } from "../../program/types/signatures.js";
import { endsInHarmlessCallee, type Tolerance } from "../flow/callees.js";
import type { Rule } from "../rule.js";
import { wrapInArrow } from "../suggestions.js";

const ONLY_CALLING: Tolerance = {
  allowsUse: (use) => ts.isCallExpression(use.parent) && use.parent.expression === use,
  // A package is trusted to pass a callback only the arguments that its type lists.
  trustsPackage: () => true,
  allowsPassing: (use, checker) =>
    arityOf(checker.getContextualType(use), checker) <= arityOf(checker.getTypeAtLocation(use), checker),
};

/** `const handler: () => void = (text?: string) => {}` */
export const hiddenParameter: Rule = {
  inFlow(flow, context) {
    const { source, target } = flow;
    const { checker } = context;
    const expected = onlySignature(target);
    // A method is called on its object and seldom passed on, and overrides add optional parameters by design.
    const given = expected && !isMethod(expected) && onlySignature(source);
    if (!given) return [];

    const passed = parametersOf(checker, expected);
    if (!passed || passed.at(-1)?.isRest) return [];
    const hidden = parametersOf(checker, given)
      ?.filter(({ isRest }, index) => isRest || index >= passed.length)
      .filter(({ isOptional, isRest }) => isOptional || isRest)
      .find(({ type }) => !acceptsEverything(checker, constraintOf(checker, type)));
    if (!hidden || endsInHarmlessCallee(flow, ONLY_CALLING, context)) return [];
    const message = `Parameter '${hidden.name}' of ${quoteApart(checker, source, target).join(" is hidden by ")}.`;
    const isHarmless = endsInHarmlessCallee(flow, { ...ONLY_CALLING, followsFields: true }, context);
    return [{ message, isHarmless, suggestion: wrapInArrow(flow, passed, checker) }];
  },
};

/** How many arguments a function of this type can be given. */
function arityOf(type: ts.Type | undefined, checker: ts.TypeChecker): number {
  const signature = type && onlySignature(checker.getNonNullableType(type));
  const parameters = (signature && parametersOf(checker, signature)) ?? [];
  return parameters.at(-1)?.isRest
    ? Infinity
    : parameters.filter(({ type }) => !(type.flags & ts.TypeFlags.Void)).length;
}
