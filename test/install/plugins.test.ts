import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { plan } from "../../src/engine/plan.js";
import { loadConfig } from "../../src/project/config/load.js";
import { settingsFor } from "../../src/project/config/settings.js";
import { inMemory } from "../support/engine.js";
import { packageFiles, REPOSITORY, Scratch, scratch } from "../support/project.js";

const CONFIG = "soundly-typed.config.json";

describe("the example of docs/plugins.md", () => {
  const page = fs.readFileSync(`${REPOSITORY}/docs/plugins.md`, "utf8");
  const block = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(page)[1];
  const declarations = `\ufeffexport interface User { name: string }\n${block("ts")}`;
  const project = new Scratch({
    "package.json": { type: "module" },
    [CONFIG]: block("json"),
    "sound/nullable.mjs": block("js"),
    "main.ts": 'import { Users } from "user-store";\nnew Users().find("1").name;\n',
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, lib: ["es5"], types: [] }, files: ["main.ts"] },
    ...packageFiles("user-store", declarations),
    ...packageFiles("other", declarations),
  });
  afterAll(() => project.dispose());
  const installed = () => project.read("node_modules/user-store/index.d.ts");

  test("closes its hole in the named package, and is counted and shown", () => {
    expect(project.run("rewrite").stdout).toMatch(/1 +edits by the plug-in nullable +\(0 kept\)/);
    expect(project.tsc()).toEqual(["main.ts:2 TS2531"]);
    expect(project.read("node_modules/other/index.d.ts")).not.toContain("| null");
    expect(project.run("diff").stdout).toContain("nullable closed");
    const [{ closed, patch }] = project.json("diff", "user-store").packages[0].diffs;
    expect(closed).toContainEqual({ transform: "nullable", name: "Users.find", line: 4 });
    expect(patch).toContain("(User) | null;");
    expect(project.run("status").status).toBe(0);
  });

  test("runs again when it changes, writes nothing when it fails, and is restored", () => {
    project.write({ "sound/nullable.mjs": block("js").replace("| null`", "| undefined`") });
    expect(project.run("status").status).toBe(1);
    project.run("rewrite");
    expect(installed()).toContain("(User) | undefined;");

    const before = project.tree();
    project.write({ "sound/nullable.mjs": block("js").replace("| null`", "|`") });
    const { status, stderr } = project.run("rewrite");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/"nullable".*user-store\/index.d.ts:4.*not parse/)]);
    expect(project.tree()).toEqual({ ...before, "sound/nullable.mjs": expect.any(String) });

    project.remove("sound");
    project.run("restore");
    expect(installed()).toBe(declarations);
  });
});

describe("the configuration", () => {
  const pluginsOf = (root, name) => settingsFor({ name, aliases: [] }, loadConfig(root).config)?.plugins;

  test("adds lists up, finds packages, and needs no built-in transform", () => {
    const { root } = scratch({
      [CONFIG]: {
        transforms: { methods: false, any: false, enums: false },
        overrides: { "a*": { plugins: ["./one.mjs"] }, ab: { plugins: ["one.mjs", "shared"] } },
      },
      "one.mjs": "",
      ...packageFiles("shared", { "index.js": "" }),
    });
    expect(pluginsOf(root, "ab").map(({ file }) => file)).toEqual(["one.mjs", "node_modules/shared/index.js"]);
    expect(pluginsOf(root, "b")).toBeUndefined();
  });

  test("notices a change to a file that a plug-in imports", () => {
    const project = scratch({
      [CONFIG]: { plugins: ["./one.mjs"] },
      "one.mjs": 'export { default } from "./two.mjs";',
      "two.mjs": 'import "./one.mjs";',
    });
    const before = pluginsOf(project.root, "a");
    project.write({ "two.mjs": "export default {};" });
    expect(pluginsOf(project.root, "a")).not.toEqual(before);
  });

  test("names a plug-in that is missing", () => {
    const { root } = scratch({ [CONFIG]: { plugins: ["./gone.mjs"] } });
    expect(() => loadConfig(root)).toThrow(`${root}/${CONFIG}: the plug-in "./gone.mjs" does not exist.`);
  });
});

const folder = new Scratch();
afterAll(() => folder.dispose());
const GLOBALS = "Array<T> Boolean CallableFunction Function IArguments NewableFunction Number Object RegExp String";
let pluginCount = 0;

/** Plans one-file packages on this thread, with a plug-in for all but those whose names start with `plain`. */
async function planWith(source, texts, options = {}) {
  const file = `${++pluginCount}.mjs`;
  folder.write({ [file]: source });
  const packages = Object.entries(texts).map(([name, text]) => inMemory(name, { "index.d.ts": text }));
  for (const { name, settings } of packages) if (!name.startsWith("plain")) settings.plugins = [{ file, hash: file }];
  const lib = { "lib.es5.d.ts": GLOBALS.replace(/\S+/g, "interface $& {}") };
  const library = { ...inMemory("typescript", lib), kind: "standard-library", settings: undefined };
  const input = { packages: [library, ...packages], projectRoot: folder.root, threads: 0, ...options };
  const { outcomeOf } = await plan(input);
  return Object.fromEntries(packages.map((pkg) => [pkg.name, outcomeOf(pkg).files[0]]));
}

describe.each([
  ["with the native checker", undefined],
  ["without it", false],
])("verification %s", (_, nativeChecker) => {
  // `/*A=>B*/` replaces the next node whose text is A.
  const REPLACER = `export default { name: "mine", transform: (file) =>
    [...file.getFullText().matchAll(/\\/\\*(.*?)=>(.*?)\\*\\//g)].map(({ 1: from, 2: text, index }) => ({
      node: file.getDescendants().find((node) => node.getStart() > index && node.getText() === from &&
        !node.getKindName().endsWith("List")), text })) };`;
  const TEXTS = {
    good: "export declare function f(): /*string=>string | null*/ string;",
    sameText: "export declare function f(): /*any=>number*/ any;\nexport declare function g(): any;",
    nested: "export interface I { m(x: /*string=>number*/ string): void; m(x: boolean): /*any=>1*/ any }",
    addsStatement: "/*export type A = 1;=>export type A = B; export type B = 2;*/ export type A = 1;",
    unknownName: "export declare function f(): /*string=>Missing*/ string;\nexport type B = /*1=>2*/ 1;",
    oldError: "export declare function f(x: Missing): /*string=>1*/ string;",
    override: `export interface A { m(x: string | 1): void }
      export interface B extends A { m(x: /*string | 1=>string*/ string | 1): void }`,
    parameter: "export interface Box</*T=>U*/ T> { value: T }",
    renamed: "export interface /*Old=>New*/ Old {}",
    plainImporter: 'export { Old } from "../renamed";',
    unexported: "interface A {} interface B {}\nexport { /*A=>A as C*/ A, /*B=>B, B as D*/ B };",
    plainUser: 'import { A } from "../unexported";\nexport declare const a: A;',
    namespace:
      "/*declare namespace N {}=>declare namespace N { type T = Missing }*/ declare namespace N {}\nexport {};",
    modifier: "/*declare=>*/ declare function f(): void;\nexport {};",
    // Both edits compile together. Once the first is withdrawn for a dependant, the second no longer does.
    chain: `export interface Base { a: /*1=>1 | 2*/ 1 }
      export interface Holder { base: Base }
      export interface Sub extends Holder { base: { a: /*1=>2*/ 1 } }`,
    plainNeedy: 'type One<T extends { a: 1 }> = T;\nexport type Use = One<import("../chain").Base>;',
  };
  let outcomes;
  beforeAll(async () => {
    outcomes = await planWith(REPLACER, TEXTS, { nativeChecker });
  });

  test.each([
    ["good", ["mine"], []],
    ["sameText", ["mine", "any"], ["any plug-in"]],
    ["nested", ["methods", "mine", "mine"], ["any plug-in"]],
    ["addsStatement", ["mine"], []],
    ["unknownName", ["mine"], ["mine needed-by"]],
    ["oldError", ["mine"], []],
    ["override", ["methods", "methods"], ["mine needed-by"]],
    ["parameter", [], ["mine needed-by"]],
    ["renamed", [], ["mine needed-by"]],
    ["unexported", ["mine"], ["mine needed-by"]],
    ["namespace", [], ["mine needed-by"]],
    ["modifier", [], ["mine needed-by"]],
    ["chain", [], ["mine needed-by", "mine needed-by"]],
  ])("%s closes %j and keeps %j", (name, closed, kept) => {
    expect(outcomes[name].closed.map(({ transform }) => transform)).toEqual(closed);
    expect(outcomes[name].kept.map(({ transform, reason }) => `${transform} ${reason}`)).toEqual(kept);
  });

  test("a plug-in's text stands inside a built-in edit", () => {
    expect(outcomes.nested.output.toString().replace(/\/\*.*?\*\/ /g, "")).toBe(
      "export interface I { m: { (x: number): void; (x: boolean): 1; }; }",
    );
  });
});

const named = (body) =>
  `export default { name: "mine", transform(file) { const f = file.getFunction("f"); ${body} } };`;
test.each([
  ["does not load", "export default {", "cannot be loaded"],
  ["exports nothing", "export const name = 1;", "is not a plug-in"],
  ["takes a built-in name", 'export default { name: "any", transform: () => [] };', "as another transform is"],
  ["has a space in its name", 'export default { name: "a b", transform: () => [] };', 'is named "a b"'],
  ["throws", named('file.getClassOrThrow("C");'), "threw on /packages/a/index.d.ts: Expected to find class"],
  ["mutates", named('f.setReturnType("1"); return [];'), "changed the syntax tree of /packages/a/index.d.ts"],
  ["deletes the file", named("file.delete(); return [];"), "changed the syntax tree"],
  ["is asynchronous", named("return Promise.reject(new Error());"), "other than edits for /packages/a/index.d.ts"],
  ["returns no node", named('return [{ node: undefined, text: "" }];'), "other than edits"],
  ["returns bad text", named('return [{ node: f, text: "type =" }];'), '/packages/a/index.d.ts:1 the text "type ="'],
  ["overlaps", named('return [{ node: f, text: "" }, { node: f.getNameNode(), text: "g" }];'), "same text twice"],
])("a plug-in that %s is named in an error", async (_, source, message) => {
  const error = await planWith(source, { a: "export declare function f(): void;" }).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: "UserError", message: expect.stringContaining(message) });
  expect(error.message).toContain(`${pluginCount}.mjs`);
});
