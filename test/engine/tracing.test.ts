// An error that is not traced is still repaired, but by a search that compiles the package again and again.
import { afterAll, beforeAll, expect, test } from "vitest";
import { packageFiles, Scratch } from "../support/project.js";

const override = (wide: string, narrow: string) =>
  `export declare class Base { put(${wide}): void }\nexport declare class Heir<T> extends Base { put(${narrow}): void }`;

const CASES = [
  ["union", override("x: string", 'x: "a" | "b"'), "methods", "Base.put"],
  ["optional", override("x?: { a: 1 }", "x?: { a: 1; b: 2 }"), "methods", "Base.put"],
  ["array", override("x: ({ a: 1 } | { b: 2 })[]", "x: { a: 1 }[]"), "methods", "Base.put"],
  ["top", override("x: unknown", "x: T"), "methods", "Base.put"],
  [
    "generic-result",
    "export interface Base { get<T>(): Promise<T> }\nexport declare class Heir implements Base { get(): Promise<any> }",
    "any",
    "Heir.get",
  ],
  [
    "static-side",
    `export interface Wide { take(x: string): void }
    export interface Narrow { take(x: "a"): void }
    export declare class Base { static shared: Wide }
    export declare class Heir extends Base { static shared: Narrow }`,
    "methods",
    "Wide.take",
  ],
  [
    "initializer",
    "export declare enum Kind { A = 0, B = 5 }\nexport declare class Heir { readonly kind = Kind.B }",
    "enums",
    "Kind",
  ],
];

const project = new Scratch(
  Object.assign({ "package.json": {} }, ...CASES.map(([name, text]) => packageFiles(name, text))),
);
let log;
beforeAll(() => {
  project.env = { NODE_DEBUG: "soundly-typed" };
  log = project.run("rewrite").stderr;
});
afterAll(() => project.dispose());

test.each(CASES)("the first round names the edit behind an error: %s", (name, _, transform, declaration) => {
  const first = log.split("\n").find((line) => line.includes(` ${name}#Heir needs`));
  expect(first).toContain(`needs [${transform} ${name}#${declaration} 0]`);
});
