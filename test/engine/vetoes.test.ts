// One package must not reopen a hole for the whole application.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { plan } from "../../src/engine/plan.js";
import { isCompilerFailure } from "../../src/engine/program/compiler-failure.js";
import { inMemory } from "../support/engine.js";
import { packageFiles, Scratch, scratch } from "../support/project.js";

const platform = (extra: string) => ({
  "index.d.ts": `declare var host: { name: any; ${extra} };
    interface Bytes { copy(to: string): void }
    declare module "bytes" { export const empty: Bytes }
    declare module "reader" { import "bytes"; export function read(): any }`,
});
const exporting = (name: string, exports: object, files: object) =>
  packageFiles(name, { "package.json": { name, version: "1.0.0", exports }, ...files });
const PORT = "export interface Port { send(x: string): void; close(x: string): void }";
const narrowing = (name: string) =>
  `import type { Port } from "${name}";\nexport interface Narrow extends Port { send(x: "a"): void }`;

const DIRECT = "events mocks tool dual dual-user custom custom-user store @types/platform".split(" ");
const project = new Scratch({
  "package.json": { dependencies: Object.fromEntries(DIRECT.map((name) => [name, "1"])) },
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      module: "nodenext",
      lib: ["es2022"],
      customConditions: ["edge"],
    },
  },
  "app.ts": [
    'import type { Note } from "events";',
    "export const read = (note: Note) => note.data.text;",
    ...DIRECT.slice(1, -1).map((name) => `import "${name}";`),
  ].join("\n"),

  ...packageFiles(
    "events",
    `export interface Note<T = any> { readonly data: T }
    export interface Socket { onnote: ((note: Note) => void) | null; readonly first: Note<string> }`,
  ),
  ...packageFiles(
    "mocks",
    `import type { Note, Socket } from "events";
    type Listener<E> = (event: E) => void;
    export declare class Fake implements Socket { onnote: Listener<Note<string>> | null; first: Note; own(note: Note<number>): void }
    export interface Other extends Socket { onnote: (note: Note<string>) => void; sent: Note<number> }`,
  ),

  ...packageFiles("@types/platform", platform("modern: true"), { version: "2.0.0" }),
  ...packageFiles("@types/platform", platform(""), { folder: "node_modules/tool/node_modules/@types/platform" }),
  ...packageFiles("bytes", "export declare const copied: Bytes;"),
  ...packageFiles("tool", '/// <reference types="platform" />\nexport declare const name: typeof host.name;'),

  ...exporting(
    "dual",
    { node: "./node.js", default: "./web.js" },
    { "web.d.ts": "export interface Port { id: 1 }", "node.d.ts": PORT },
  ),
  ...packageFiles("dual-user", narrowing("dual")),
  ...exporting("custom", { edge: "./edge.js", default: "./web.js" }, { "web.d.ts": "export {}", "edge.d.ts": PORT }),
  ...packageFiles("custom-user", narrowing("custom")),

  ...packageFiles("store", PORT),
  ...packageFiles("unimported", `${narrowing("store")}\nexport declare const value: any;`),
});
afterAll(() => project.dispose());
const read = (file: string) => project.read(`node_modules/${file}.d.ts`);

describe.each([[[]], [["node_modules"]]])("rewrite %s", (paths) => {
  let result;
  beforeAll(() => {
    result = project.json("rewrite", ...paths);
  });

  test("the hole is an error, and no declaration is", () => {
    expect(project.tsc()).toEqual(["app.ts:2 TS18046"]);
  });

  test("a dependant is mended where it needs a default, and nowhere else", () => {
    expect(read("mocks/index")).toContain("onnote: Listener<Note<any>> | null; first: Note<any>; own<_S");
    expect(read("mocks/index")).toContain("(note: Note<any>) => void; sent: Note<number>");
    expect(read("mocks/index")).toContain("note: Note<number> &");
    expect(project.json("diff", "mocks").packages[0].diffs[0].kept).toContainEqual(
      expect.objectContaining({ name: "Fake.first", reason: "mended", detail: "Note" }),
    );
  });

  test("an older copy of a package's globals costs the newer nothing", () => {
    expect(result.packages.filter(({ withdrawnFor }) => withdrawnFor)).toEqual([]);
    expect(read("@types/platform/index")).toMatch(/name: unknown[^]*copy: \(to[^]*read\(\): unknown/);
  });

  test("the files of other export conditions are verified", () => {
    for (const file of ["dual/node", "custom/edge"]) expect(read(file)).toContain("send(x: string): void; close: (x");
  });

  test("a file that the project cannot import has no veto", () => {
    expect(read("store/index")).toContain("send: (x: string) => void");
    expect(read("unimported/index")).toContain(paths.length > 0 ? "value: unknown" : "value: any");
  });
});

test("a package that merges with a built-in type changes its default too", async () => {
  const builtIn = "interface Signal<T = any> { readonly detail: T }\ndeclare var Signal: { new <T>(): Signal<T> };";
  const packages = [
    { ...inMemory("typescript", { "lib.es5.d.ts": builtIn }), kind: "standard-library" },
    inMemory("polyfill", { "index.d.ts": "interface Signal<T = any> { reset(detail: T): void }" }),
  ];
  const { outcomeOf } = await plan({ packages, threads: 0, nativeChecker: false });
  for (const input of packages) expect(String(outcomeOf(input).files[0].output)).toContain("Signal<T = unknown>");
});

test("only the compiler's own failures are put down to a package", () => {
  const thrownIn = (...files: string[]) =>
    Object.assign(new TypeError("oops"), {
      stack: ["oops", ...files.map((file) => `    at f (${file}:1:1)`)].join("\n"),
    });
  const [compiler, ours] = ["/common/dist/typescript.js", "/dist/src/engine/plan.js"];
  expect(isCompilerFailure(thrownIn(compiler, compiler, compiler, compiler, ours))).toBe(true);
  expect(isCompilerFailure(thrownIn(ours, compiler, compiler, compiler))).toBe(false);
  expect(isCompilerFailure(thrownIn(compiler, ours, ours, ours))).toBe(false);
});

test("only a tsconfig without the DOM gives a veto to what breaks without it", () => {
  const hosted = (lib: string[]) => ({
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, skipDefaultLibCheck: true, lib } },
  });
  const own = scratch({
    "package.json": { dependencies: { runtime: "1" } },
    ...hosted(["es5", "dom"]),
    "app.ts": 'import "runtime";',
    ...packageFiles(
      "runtime",
      `interface OwnBlob { put(x: string): void }
      type Fallback = typeof globalThis extends { onmessage: any } ? {} : OwnBlob;
      interface Blob extends Fallback {}
      interface Upload extends Blob { put(x: "a"): void }`,
    ),
  });
  own.run("rewrite");
  expect(own.read("node_modules/runtime/index.d.ts")).toContain("OwnBlob { put<_S");
  expect(own.tsc()).toEqual([]);

  own.write(hosted(["es5"]));
  expect(own.json("status").upToDate).toBe(false);
  own.run("rewrite");
  expect(own.read("node_modules/runtime/index.d.ts")).toContain("put(x: string): void");
  expect(own.tsc()).toEqual([]);
});
