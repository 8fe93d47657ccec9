import { beforeAll, expect, test } from "vitest";
import { planPackages } from "../support/engine.js";

const KNOWN = [
  ["a sibling", "export declare enum E { A = 5, B = A + 2 }", 7],
  ["a quoted member", 'export declare enum E { A = 5, B = E["A"] * 3 }', 15],
  ["a constant", "declare const base = 40;\nexport declare enum E { A = 5, B = base + 1 }", 41],
  ["a counted member", "declare const enum C { X = 8, Y, Z }\nexport declare enum E { A = 5, B = C.Z }", 10],
  ["another package", 'import { Far as F } from "../far/index.js";\nexport declare enum E { A = 5, B = -F.X }', -9],
] as const;
const UNKNOWN = [
  ["itself", "export declare enum E { A = 5, B = B }"],
  ["a variable", "declare const base: number;\nexport declare enum E { A = 5, B = base }"],
  ["a member without a value", "declare enum Open { X }\nexport declare enum E { A = 5, B = Open.X }"],
] as const;

let outcomes;
beforeAll(async () => {
  const texts = Object.fromEntries([...KNOWN, ...UNKNOWN].map(([name, text]) => [name, text]));
  outcomes = await planPackages({ ...texts, far: "export declare enum Far { X = 9 }" });
});

test.each(KNOWN)("a member's value is worked out from %s", (name, _, value) => {
  expect(outcomes[name].text).toContain(`type E = 5 | ${value};`);
});

test.each(UNKNOWN)("an enum is kept if a member's value comes from %s", (name) => {
  expect(outcomes[name].kept).toContainEqual(expect.objectContaining({ name: "E", reason: "computed-value" }));
});
