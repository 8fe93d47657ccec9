// Under "scope": "imported", a rewrite covers what the project leads to, and says when that has changed.
import { expect, test } from "vitest";
import { packageFiles } from "../support/project.js";
import { contentsOf, holeIn, isRewritten, rewriteIn, sample } from "./sample.js";

const CONFIG = "soundly-typed.config.json";
const listing = (...names) => ({
  "package.json": { dependencies: Object.fromEntries(["typescript", ...names].map((name) => [name, "1"])) },
});
const tsconfig = (compilerOptions = {}) => ({
  "tsconfig.json": { compilerOptions: { lib: ["es5"], types: [], module: "preserve", ...compilerOptions } },
});
const importing = (files) =>
  sample({
    ...listing("alpha", "beta"),
    ...tsconfig(),
    [CONFIG]: { scope: "imported" },
    "src/main.ts": 'import "alpha";',
    ...files,
  });

test("a first import is open until the next rewrite, and every command names the importing file", async () => {
  const project = importing({ "node_modules/alpha/raw.d.ts": holeIn("raw") });
  await rewriteIn(project);
  const closed = () => ["alpha", "node_modules/alpha/raw.d.ts", "beta"].map((file) => isRewritten(project, file));
  expect(closed()).toEqual([true, false, false]);
  expect(project.run("diff", "beta").stderr).toContain("the project does not import it");

  project.write({ "src/more.ts": 'import "alpha/raw";' });
  expect(project.json("status").problems).toEqual([
    expect.objectContaining({ cause: "imports-changed", package: "alpha", file: "src/more.ts" }),
  ]);
  const said = "What src/more.ts now imports of alpha is not rewritten yet.";
  for (const command of ["check", "explain", "adopt --dry-run"])
    expect(project.run(...command.split(" ")).stderr).toContain(said);

  await rewriteIn(project);
  expect(closed()).toEqual([true, true, false]);
  expect(project.run("check").stderr).not.toContain(said);
  await rewriteIn(project, { paths: ["node_modules"] });
  expect(closed()).toEqual([true, true, true]);
});

test("a new dependency is closed before its first import, and stays so while others come", async () => {
  const project = importing({});
  await rewriteIn(project);
  for (const added of [["gamma"], ["gamma", "delta"]]) {
    const name = added.at(-1);
    project.write({ ...listing("alpha", "beta", ...added), ...packageFiles(name, holeIn(name)) });
    await rewriteIn(project);
  }
  expect(["beta", "gamma", "delta"].map((name) => isRewritten(project, name))).toEqual([false, true, true]);
  project.write({ "src/more.ts": 'import "gamma";' });
  expect(project.json("status").upToDate).toBe(true);
});

test("a new dependency that nothing imports changes no file that a fresh install would rewrite", async () => {
  const project = importing(packageFiles("alpha", "export interface Store { put(x: string): void }\n"));
  await rewriteIn(project);
  const fresh = contentsOf(project, "node_modules/alpha");
  expect(project.read("node_modules/alpha/index.d.ts")).toContain("put: (x");

  const heir = `import type { Store } from "alpha";\nexport declare const Base: new () => Store;\n${holeIn("heir")}`;
  project.write({ ...listing("alpha", "beta", "heir"), ...packageFiles("heir", heir) });
  await rewriteIn(project);
  expect(isRewritten(project, "heir")).toBe(true);
  expect(contentsOf(project, "node_modules/alpha")).toEqual(fresh);

  project.write({ "src/more.ts": 'import "heir";' });
  await rewriteIn(project);
  expect(contentsOf(project, "node_modules/alpha")).not.toEqual(fresh);
});

test.each([
  ["a script that no tsconfig includes", { "lint.config.js": 'import "beta";' }, false],
  ["a script that one includes", { "tool.js": 'import "beta";', ...tsconfig({ allowJs: true }) }, true],
  ["a script that a source imports", { "tool.js": 'import "beta";', "src/a.ts": 'import "../tool.js";' }, true],
  ["a source deep in a dot folder among the sources", { "src/.server/db/user/a.ts": 'import "beta";' }, true],
])("what is imported by %s", async (_, files, isCovered) => {
  const project = importing(files);
  await rewriteIn(project);
  expect(isRewritten(project, "beta")).toBe(isCovered);
});

test("a bundler's project leaves the copy for CommonJS alone", async () => {
  const exports = { import: "./esm.mjs", require: "./cjs.cjs" };
  const project = importing(
    packageFiles("alpha", { "package.json": { exports }, "esm.d.mts": holeIn("esm"), "cjs.d.cts": holeIn("cjs") }),
  );
  await rewriteIn(project);
  expect(["esm.d.mts", "cjs.d.cts"].map((file) => isRewritten(project, `node_modules/alpha/${file}`))).toEqual([
    true,
    false,
  ]);
});

test("a component covers its framework, and a listed replacement library is covered", async () => {
  const project = importing({
    ...listing("alpha", "svelte", "@typescript/lib-dom"),
    "src/App.svelte": "<p />",
    ...packageFiles("svelte", { "elements.d.ts": holeIn("elements") }),
    ...packageFiles("@typescript/lib-dom", holeIn("dom")),
  });
  await rewriteIn(project);
  expect(
    ["node_modules/svelte/elements.d.ts", "@typescript/lib-dom"].map((file) => isRewritten(project, file)),
  ).toEqual([true, true]);
});

test.each([
  ["nothing", {}, []],
  ["the default lib", tsconfig({ lib: undefined }), ["dom"]],
  ["a tsconfig", tsconfig({ lib: ["ES5", "WebWorker"] }), ["webworker"]],
  ["a source", { "src/worker.ts": '/// <reference lib="webworker" />' }, ["webworker"]],
  ["a package", packageFiles("alpha", '/// <reference lib="dom" />\nexport {};'), ["dom"]],
])("the host libraries that %s asks for are covered", async (_, files, expected) => {
  const fileOf = (host) => `node_modules/typescript/lib/lib.${host}.d.ts`;
  const hosts = ["dom", "webworker"];
  const project = importing({
    ...files,
    ...Object.fromEntries(hosts.map((host) => [fileOf(host), `declare var ${host}: any;`])),
  });
  await rewriteIn(project);
  expect(hosts.filter((host) => project.read(fileOf(host)).includes(": unknown"))).toEqual(expected);
});

test("init gives a new configuration the scope, and only tells an existing one of it", () => {
  const fresh = sample(listing("alpha"));
  expect(fresh.run("init").stdout).not.toContain("scope");
  expect(JSON.parse(fresh.read(CONFIG)).scope).toBe("imported");

  const existing = sample({ ...listing("alpha"), [CONFIG]: {} });
  expect(existing.run("init").stdout).toContain('Add "scope": "imported"');
  expect([JSON.parse(existing.read(CONFIG)).scope, isRewritten(existing, "alpha")]).toEqual([undefined, true]);
});
