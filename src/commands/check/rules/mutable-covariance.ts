import { ts } from "ts-morph";
import { endsInHarmlessCallee, type Tolerance } from "../flow/callees.js";
import { isShared } from "../flow/sharing.js";
import { insertsNothing } from "../flow/uses.js";
import type { Rule } from "../rule.js";
import { containerOf, pairContents, underlyingContainerOf } from "../types/collections.js";
import { quote } from "../types/inspect.js";

const ONLY_READING: Tolerance = {
  allowsUse: insertsNothing,
  // Packages seldom say `readonly`. A function that has a result computes it; one with none acts on its arguments.
  trustsPackage: (signature) => !(signature.getReturnType().flags & ts.TypeFlags.Void),
};

/** `const animals: Animal[] = dogs` */
export const mutableCovariance: Rule = {
  inFlow(flow, context) {
    const { source, target, value, path } = flow;
    const { checker } = context;
    const seenAs = containerOf(target, context);
    const held = seenAs?.isMutable && underlyingContainerOf(source, context);
    if (!held) return [];

    // `any[]` is how a declaration says "whatever array", and a never[] holds nothing that could be misread.
    const isWidened = ([narrow, wide]: [ts.Type, ts.Type]): boolean =>
      !(narrow.flags & ts.TypeFlags.Never) &&
      !(wide.flags & ts.TypeFlags.Any) &&
      checker.isTypeAssignableTo(narrow, wide) &&
      !checker.isTypeAssignableTo(wide, narrow);
    if (!pairContents(held, seenAs).some(isWidened)) return [];

    // Whether a function's result is fresh is not in its type.
    if (path.some(({ kind }) => kind === "result")) return [];
    if ((value && !isShared(value, context)) || endsInHarmlessCallee(flow, ONLY_READING, context)) return [];
    return [{ message: `An existing ${quote(checker, source)} is aliased as a mutable ${quote(checker, target)}.` }];
  },
};
