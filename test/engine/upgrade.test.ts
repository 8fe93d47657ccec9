// After an upgrade, a dependant's results are reused only if they are what a run without a cache gives.
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { plan } from "../../src/engine/plan.js";
import { inMemory } from "../support/engine.js";
import { Scratch } from "../support/project.js";

const PORT = "interface Port { send(x: string): void }";
const FITS = 'interface Port { send(x: "a"): void }';
const narrowing = (base: string) => `export interface Narrow extends ${base} { send(x: "a"): void }`;

/** A dependant, and a dependency before and after a change that matters to it. `DEP` stands for the import. */
const CHANGES = {
  direct: [`import { Port } from DEP; ${narrowing("Port")}`, `export ${FITS}`, `export ${PORT}`],
  "an alias": [
    "import { Json } from DEP; export declare function read(): Json;",
    "export type Json = string",
    "export type Json = any",
  ],
  "a base": [
    `import { Wide } from DEP; ${narrowing("Wide")}`,
    `export ${FITS} export interface Wide extends Port {}`,
    `export ${PORT} export interface Wide extends Port {}`,
  ],
  "a renamed export": [
    `import { Out } from DEP; ${narrowing("Out")}`,
    `${PORT} interface Other {} export { Other as Out }`,
    `${PORT} interface Other {} export { Port as Out }`,
  ],
  "a default export": [`import Any from DEP; ${narrowing("Any")}`, `export default ${FITS}`, `export default ${PORT}`],
  "export =": [
    `import all = require(DEP); ${narrowing("all.Port")}`,
    `declare namespace a { ${PORT} } declare namespace b { ${FITS} } export = b`,
    `declare namespace a { ${PORT} } declare namespace b { ${FITS} } export = a`,
  ],
  "a whole namespace": [
    'import * as all from DEP; export type Size = (typeof all)["value"]["size"]; export type Of = typeof all.other.size',
    "export declare const value: { size: 1 }; export declare const other: { size: 1 }",
    "export declare const value: { size: 1 }; export declare const other: any",
  ],
  "a constant": [
    "import { base } from DEP; export declare enum E { A = 5, B = base }",
    "export declare const base = 7",
    "export declare const base = 9",
  ],
  "another declaration's use": [
    "import { Hooks } from DEP; export interface Mine extends Hooks { on: (x: string) => void }",
    "export interface Hooks { on: (x: any) => void }",
    "export interface Hooks { on: (x: any) => void } export declare function use(hooks: Hooks): void",
  ],
};

const scratch = new Scratch();
afterAll(() => scratch.dispose());
const cache = { directories: [scratch.path("cache")] };

const installOf = (version, textOf) =>
  Object.values(CHANGES).flatMap(([user, ...texts], index) => [
    inMemory(`user${index}`, { "index.d.ts": user.replace("DEP", `"../dep${index}/index.js"`) }),
    { ...inMemory(`dep${index}`, { "index.d.ts": textOf(texts) }), version },
  ]);

async function run(packages, options = {}) {
  const totals = [];
  const onProgress = vi.fn(({ stage, done, total }) => done === 0 && totals.push([stage, total]));
  const { outcomeOf } = await plan({ packages, threads: 0, nativeChecker: false, onProgress, ...options });
  return { totals, texts: packages.map((input) => outcomeOf(input).files[0].output?.toString()) };
}

let before;
beforeAll(async () => {
  before = await run(
    installOf("1.0.0", ([old]) => old),
    { cache },
  );
});

test("a change that a dependant can reach is seen, however it is reached", async () => {
  const upgraded = installOf("1.0.1", ([, changed]) => changed);
  const [incremental, cold] = [await run(upgraded, { cache }), await run(upgraded)];
  expect(incremental.texts).toEqual(cold.texts);
  expect(cold.texts).not.toEqual(before.texts);
});

test("an upgrade costs only the package and its dependants", async () => {
  const upgraded = installOf("1.0.0", ([old]) => old).with(1, installOf("1.0.2", ([, changed]) => changed)[1]);
  const { totals, texts } = await run(upgraded, { cache });
  expect(Math.max(...totals.map(([, total]) => total))).toBe(2);
  expect(texts).toEqual((await run(upgraded)).texts);
});
