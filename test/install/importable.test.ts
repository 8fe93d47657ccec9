import { expect, test } from "vitest";
import { discover } from "../../src/project/discover/discover.js";
import { findProject } from "../../src/project/discover/project.js";
import { Importable } from "../../src/project/importable/importable.js";
import { needsOf } from "../../src/project/importable/needs.js";
import { packageFiles, scratch } from "../support/project.js";
import { sample } from "./sample.js";

const ANY = "export declare const value: any;\n";
const pkg = (name, fields, files) =>
  packageFiles(name, { "package.json": { name, version: "1.0.0", ...fields }, ...files });
const listing = (...names) => ({
  "package.json": { dependencies: Object.fromEntries(names.map((name) => [name, "1"])) },
});
const options = (compilerOptions) => ({ "tsconfig.json": { compilerOptions } });

async function importableIn(files) {
  const { root } = scratch(files);
  const project = await findProject(root);
  const discovery = discover(project);
  return [...new Importable(project, discovery, needsOf(project, discovery)).files.keys()]
    .filter((file) => file.includes("node_modules/"))
    .map((file) => file.replace(/.*?node_modules\//, "").replace(".d.ts", ""))
    .sort();
}

const SEALED = pkg(
  "a",
  { exports: { ".": { import: "./esm.mjs", require: "./main.js", browser: "./web.js" }, "./parts/*": "./lib/*.js" } },
  { "esm.d.mts": ANY, "main.d.ts": ANY, "web.d.ts": ANY, "lib/x.d.ts": ANY, "hidden.d.ts": ANY },
);
const B = packageFiles("b", { "index.d.ts": ANY, "deep.d.ts": ANY });

test.each([
  ["every file of a package without exports", { ...listing("b"), ...B }, ["b/deep", "b/index"]],
  ["only what exports exposes", { ...listing("a"), ...SEALED }, ["a/esm.d.mts", "a/lib/x", "a/main"]],
  [
    "what a custom condition exposes",
    {
      ...listing("a"),
      ...pkg("a", { exports: { web: "./w.js" } }, { "w.d.ts": ANY }),
      ...options({ customConditions: ["web"] }),
    },
    ["a/w"],
  ],
  [
    "every file, where exports is not read",
    { ...listing("a"), ...SEALED, ...options({ module: "commonjs" }) },
    ["a/esm.d.mts", "a/hidden", "a/lib/x", "a/main", "a/web"],
  ],
  [
    "what a dependency imports, but not its examples",
    { ...listing("a"), ...B, ...packageFiles("a", 'import "b";\n/**\n * import "b/deep";\n */') },
    ["a/index", "b/index"],
  ],
  [
    "private imports, references and odd names",
    {
      ...listing("a"),
      ...pkg(
        "a",
        { exports: "./i.js", imports: { "#x/*": "./x/*.js" } },
        {
          "i.d.ts": '/// <reference path="r.d.ts" />\nimport "#x/y"; import "./api.d.js";',
          "r.d.ts": "",
          "x/y.d.ts": "",
          "api.d.d.ts": "",
        },
      ),
    },
    ["a/api.d", "a/i", "a/r", "a/x/y"],
  ],
  [
    "what a package's .ts sources import",
    { ...listing("a"), ...B, ...pkg("a", { types: "src/main.ts" }, { "src/main.ts": 'export * from "b";' }) },
    ["a/src/main.ts", "b/index"],
  ],
  [
    "no folder for compilers that are not installed",
    {
      ...listing("a"),
      ...pkg("a", { typesVersions: { "<4.0": { "*": ["old/*"] } } }, { "index.d.ts": "", "old/index.d.ts": "" }),
    },
    ["a/index"],
  ],
  [
    "no export for compilers that are not installed",
    {
      ...listing("a"),
      ...pkg(
        "a",
        { exports: { "types@<=5.0": "./old.d.ts", types: "./new.d.ts" } },
        { "old.d.ts": "", "new.d.ts": "" },
      ),
    },
    ["a/new"],
  ],
  ...[
    [">=4.1", ["a/new"]],
    [">=99.0", ["a/new", "a/old"]],
  ].map(([range, expected]) => [
    `what typesVersions gives for ${range}`,
    {
      "src/a.ts": 'import "a";',
      ...pkg(
        "a",
        { types: "old.d.ts", typesVersions: { [range]: { "old.d.ts": ["new.d.ts"] } } },
        { "old.d.ts": "", "new.d.ts": "" },
      ),
    },
    expected,
  ]),
  ["what a component imports", { ...B, "src/App.vue": '<script>import x from "b/deep"</script>' }, ["b/deep"]],
  ["what generated types import", { ...B, ".gen/types/x.d.ts": 'import("../../node_modules/b")' }, ["b/index"]],
  ["what paths names", { ...B, ...options({ paths: { "x/*": ["./node_modules/b/*"] } }) }, ["b/deep", "b/index"]],
  ["the @types that are loaded", { ...packageFiles("@types/x", ANY), ...options({}) }, ["@types/x/index"]],
  [
    "only the @types that are listed",
    { ...packageFiles("@types/x", ANY), ...B, ...options({ types: ["b"] }) },
    ["b/index"],
  ],
  [
    "the @types of a dependency",
    { ...listing("@s/x"), ...pkg("@s/x", {}, {}), ...packageFiles("@types/s__x", ANY), ...options({ types: [] }) },
    ["@types/s__x/index"],
  ],
])("a project can import %s", async (_, files, expected) => {
  expect(await importableIn({ "package.json": {}, ...files })).toEqual(expected);
});

test("a skipped package is rewritten once it is imported or named, and stays so when named", () => {
  const project = sample({ ...listing("a"), ...packageFiles("a", ANY), ...B, ...packageFiles("c", ANY) });
  const closed = () =>
    ["a/index", "b/index", "b/deep", "c/index"].filter((file) =>
      project.read(`node_modules/${file}.d.ts`).includes("unknown"),
    );
  project.run("rewrite");
  expect(closed()).toEqual(["a/index"]);
  expect(project.run("diff", "b").stderr).toContain("the project cannot import it");

  project.write({ "src/app.ts": 'import "b";' });
  expect(project.json("status").problems).toEqual([
    expect.objectContaining({ cause: "imports-changed", package: "b" }),
  ]);
  project.run("rewrite");
  expect(closed()).toEqual(["a/index", "b/index"]);

  project.run("rewrite", "node_modules/c");
  project.run("rewrite");
  expect(closed()).toEqual(["a/index", "b/index", "c/index"]);
  expect(project.json("status").upToDate).toBe(true);
});

test("a package that only tests and tools import keeps its any, until the application imports it", () => {
  const names = ["runner", "helper", "bundler", "shared", "runtime", "unused", "@types/node"];
  const project = sample({
    "package.json": {
      dependencies: { runtime: "1" },
      devDependencies: { runner: "1", bundler: "1", shared: "1", unused: "1", "@types/node": "1" },
    },
    ...Object.assign({}, ...names.map((name) => packageFiles(name, `// ${name}\n${ANY}`))),
    ...packageFiles("runner", `/// <reference types="node" />\nimport "helper";\n${ANY}`),
    ...packageFiles("@types/node", "declare const value: any;\n"),
    "src/app.ts": 'import "shared";',
    "src/app.test.ts": 'import "runner"; import "shared"; import "runtime";',
    "bundler.config.ts": 'import "bundler";',
  });
  const open = () => names.filter((name) => project.read(`node_modules/${name}/index.d.ts`).includes("value: any"));
  project.run("rewrite");
  expect(open()).toEqual(["runner", "helper", "bundler"]);
  expect(project.run("diff", "runner").stdout).toContain("only tests and the settings of tools import");

  project.write({ "src/more.ts": 'import "helper";' });
  expect(project.json("status").upToDate).toBe(false);
  project.run("rewrite");
  expect(open()).toEqual(["runner", "bundler"]);

  project.write({ "soundly-typed.config.json": { overrides: { runner: { profile: "strict" } } } });
  project.run("rewrite", "node_modules/bundler");
  project.run("rewrite");
  expect(open()).toEqual([]);
});
