import { ts } from "ts-morph";
import { findAll } from "../program/syntax.js";
import type { RuleName } from "../project/config/check-rules.js";
import { anyEscape } from "./definitions/any-escape.js";
import { distributedTest } from "./definitions/distributed-test.js";
import { enumFromNumber } from "./definitions/enum-from-number.js";
import { excessProperty } from "./definitions/excess-property.js";
import { hiddenParameter } from "./definitions/hidden-parameter.js";
import { impossibleClaim } from "./definitions/impossible-claim.js";
import { impossibleIntersection } from "./definitions/impossible-intersection.js";
import { inexact } from "./definitions/inexact.js";
import { methodBivariance } from "./definitions/method-bivariance.js";
import { mutableCovariance } from "./definitions/mutable-covariance.js";
import { overloadImplementation } from "./definitions/overload-implementation.js";
import { uncheckedClaim } from "./definitions/unchecked-claim.js";
import { uncheckedRead } from "./definitions/unchecked-read.js";
import { unsafeAssertion } from "./definitions/unsafe-assertion.js";
import { withParts } from "./flow/parts.js";
import { flowsAt } from "./flow/places.js";
import type { Context, Hole, Rule, Step } from "./rule.js";

const IMPLEMENTATIONS: Record<RuleName, Rule> = {
  "mutable-covariance": mutableCovariance,
  "method-bivariance": methodBivariance,
  "hidden-parameter": hiddenParameter,
  "excess-property": excessProperty,
  "any-escape": anyEscape,
  "unsafe-assertion": unsafeAssertion,
  "enum-from-number": enumFromNumber,
  "overload-implementation": overloadImplementation,
  "impossible-intersection": impossibleIntersection,
  inexact,
  "unchecked-claim": uncheckedClaim,
  "impossible-claim": impossibleClaim,
  "unchecked-read": uncheckedRead,
  "distributed-test": distributedTest,
};

export interface FoundHole extends Hole {
  rule: RuleName;
  node: ts.Node;
}

/** Offers each node and flow in a file to the rules. A rule reports a node once, for its shallowest hole. */
export function findHoles(file: ts.SourceFile, rules: RuleName[], context: Context): FoundHole[] {
  const found = new Map<string, FoundHole>();
  const record = (hole: FoundHole): void => {
    const key = `${hole.rule} ${hole.node.pos} ${hole.node.end}`;
    const earlier = found.get(key);
    if (!earlier || weightOf(hole) > weightOf(earlier)) found.set(key, hole);
  };

  for (const node of rules.length > 0 ? findAll(file, isCompound) : []) {
    for (const flow of flowsAt(node, context.checker).flatMap((each) => withParts(each, context))) {
      for (const rule of rules) {
        for (const hole of IMPLEMENTATIONS[rule].inFlow?.(flow, context) ?? []) {
          record({ ...hole, rule, node: hole.node ?? flow.node, message: describePath(flow.path) + hole.message });
        }
      }
    }
    for (const rule of rules) {
      for (const hole of IMPLEMENTATIONS[rule].atNode?.(node, context) ?? []) record({ node, ...hole, rule });
    }
  }
  for (const rule of rules)
    for (const hole of IMPLEMENTATIONS[rule].inFile?.(file, context) ?? []) record({ ...hole, rule });
  return [...found.values()];
}

/** A harmless hole must not hide a real one at the same node, nor may a notice hide one that fails the run. */
function weightOf({ isHarmless, since }: Hole): number {
  return isHarmless ? 0 : since ? 1 : 2;
}

function isCompound(node: ts.Node): node is ts.Node {
  return !ts.isToken(node);
}

/** "In the elements of property 'pets': " */
function describePath(path: readonly Step[]): string {
  const names = path.map((step) =>
    "name" in step ? `${step.kind} '${step.name}'` : step.kind === "element" ? "the elements" : "the result",
  );
  return names.length > 0 ? `In ${names.reverse().join(" of ")}: ` : "";
}
