// A form that a transform gets wrong must be caught, even in a statement whose original compares no types.
import { ts } from "ts-morph";
import { expect, test, vi } from "vitest";
import { planPackages } from "../support/engine.js";

vi.mock("../../transforms/index.js", () => {
  // `(data: any)` becomes `<Any>(data: Any)`, which is wrong where a type predicate names `data`.
  const transform = (statements) =>
    statements
      .filter((each) => ts.isFunctionDeclaration(each) && each.name.text.startsWith("is"))
      .map(({ name, parameters: [{ type }] }) => ({
        node: type,
        effect: "unknown",
        patches: [
          [name.end, name.end, "<Any>"],
          [type.getStart(), type.end, "Any"],
        ],
      }));
  return { transforms: [["any", transform]] };
});

test.each([undefined, false] as const)("a faulty form is withdrawn (native checker: %s)", async (nativeChecker) => {
  const guards = [
    "export declare function isText(data: any): data is string;",
    "export declare function isEmpty(data: any): boolean;",
  ];
  const { checks } = await planPackages({ checks: guards.join("\n") }, { nativeChecker });
  expect(checks.text.split("\n")).toEqual([guards[0], "export declare function isEmpty<Any>(data: Any): boolean;"]);
});
