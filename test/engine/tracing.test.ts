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
    "named-union",
    `export declare class Table { rows: 1 }\nexport declare class View { query: 1 }
    export interface Base { put(x: Table | View | string): void }
    export declare class Heir implements Base { put(x: Table | string): void }`,
    "methods",
    "Base.put",
  ],
  [
    "never-argument",
    `export declare class Box<T> { item: T | null; take(): Box<T>; constructor(item: T) }
    ${override("x: Box<any>", "x: Box<never>")}`,
    "methods",
    "Base.put",
  ],
  ["optional-members", override("x?: Object", "x?: { quiet?: boolean }"), "methods", "Base.put"],
  ["index-signature", override("x: Object", "x: { [key: string]: number }"), "methods", "Base.put"],
  [
    "same-instance",
    `export interface Sink<T> { push(x: Stream<T>, y: T): void }
    export declare class Stream<T> { sink: Sink<T>; last: T }
    export declare class Base { put<T>(x: string): Stream<T> }
    export declare class Heir extends Base { put<T>(x: "a"): Stream<T> }`,
    "methods",
    "Base.put",
  ],
  [
    "constrained-class",
    `export interface Options { quiet: boolean }
    export declare class Base { static options: Record<string, any>; constructor(all: Job<typeof Base>[]) }
    export declare class Loud { static options: Options; constructor(all: Job<typeof Loud>[]); level: 1 }
    export declare class Job<R extends typeof Base> { kind: R; level: R extends typeof Loud ? 1 : 2 }
    export type Heir = Job<typeof Loud>`,
    "any",
    "Base.options",
  ],
  [
    "table-entry",
    `export interface Base { put?(x: unknown): void }
    type Checked<T extends { [name: string]: Base }> = T;
    export type Heir = Checked<{ size: { put: (x: number) => void } }>`,
    "methods",
    "Base.put",
  ],
  [
    "this-parameter",
    `export declare class Pipe { open: 1 }\nexport declare class Duct extends Pipe { wide: 1 }
    export interface Base { put?(this: Pipe, size: number): void }
    export interface Heir extends Base { put?(this: Duct, size: number): void }`,
    "methods",
    "Base.put",
  ],
  [
    "generic-result",
    "export interface Base { get<T>(): Promise<T>[] }\nexport declare class Heir implements Base { get(): Promise<any>[] }",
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
