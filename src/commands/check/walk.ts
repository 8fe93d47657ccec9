import { ts } from "ts-morph";
import type { RuleName } from "../../project/config/check-rules.js";
import { withParts } from "./flow/parts.js";
import { flowsAt } from "./flow/places.js";
import type { Context, Hole, Rule, Step } from "./rule.js";
import { anyEscape } from "./rules/any-escape.js";
import { enumFromNumber } from "./rules/enum-from-number.js";
import { excessProperty } from "./rules/excess-property.js";
import { hiddenParameter } from "./rules/hidden-parameter.js";
import { methodBivariance } from "./rules/method-bivariance.js";
import { mutableCovariance } from "./rules/mutable-covariance.js";
import { unsafeAssertion } from "./rules/unsafe-assertion.js";
import { findAll } from "./syntax.js";

const IMPLEMENTATIONS: Record<RuleName, Rule> = {
  "mutable-covariance": mutableCovariance,
  "method-bivariance": methodBivariance,
  "hidden-parameter": hiddenParameter,
  "excess-property": excessProperty,
  "any-escape": anyEscape,
  "unsafe-assertion": unsafeAssertion,
  "enum-from-number": enumFromNumber,
};

export interface FoundHole extends Required<Hole> {
  rule: RuleName;
}

/** Offers each flow and assertion in a file to the rules. A rule reports a node once, for its shallowest hole. */
export function findHoles(file: ts.SourceFile, rules: RuleName[], context: Context): FoundHole[] {
  const found = new Map<string, FoundHole>();
  const record = (rule: RuleName, node: ts.Node, message: string): void => {
    const key = `${rule} ${node.pos} ${node.end}`;
    if (!found.has(key)) found.set(key, { rule, node, message });
  };

  for (const node of rules.length > 0 ? findAll(file, isCompound) : []) {
    for (const flow of flowsAt(node, context.checker).flatMap((each) => withParts(each, context))) {
      for (const rule of rules) {
        for (const hole of IMPLEMENTATIONS[rule].inFlow?.(flow, context) ?? []) {
          record(rule, hole.node ?? flow.node, describePath(flow.path) + hole.message);
        }
      }
    }
    if (ts.isAssertionExpression(node)) {
      for (const rule of rules) {
        for (const hole of IMPLEMENTATIONS[rule].inAssertion?.(node, context) ?? []) record(rule, node, hole.message);
      }
    }
  }
  return [...found.values()];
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
