import { expect, test } from "vitest";
import { packageFiles } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";
import { codesOf, miniatureCompiler, miniatureProject, NOTICE } from "./miniature.js";

const expectSnapshot = snapshotsIn("lib/replacements", ["transcript.txt"]);
const SCOPE = "node_modules/@typescript";
const DOM = `${SCOPE}/lib-dom/index.d.ts`;
const causesIn = (project) => project.json("status").problems.map(({ cause }) => cause);

test("are installed, kept through a rewrite and removed by restore", () => {
  const project = miniatureProject({ "tsconfig.json": { compilerOptions: { strict: true } } });
  const before = project.tree();
  const transcripts = [project.transcript("lib", "--install")];
  expect(project.read(`${SCOPE}/lib-es5/index.d.ts`)).toMatch(/\): unknown|=> unknown/);
  expect(project.read(`${SCOPE}/lib-es2015/symbol-wellknown.d.ts`)).toContain(NOTICE);
  expect(project.read("node_modules/typescript/lib/lib.es5.d.ts")).not.toContain("unknown");

  transcripts.push(project.transcript("lib", "--install", "--quiet"), project.transcript("lib", "--install", "--json"));
  expect(project.json("rewrite").packages.map(({ name }) => name)).toEqual(["typescript"]);
  expect(project.json("rewrite").filesWritten).toBe(0);
  transcripts.push(
    project.transcript("status"),
    project.transcript("lib", "--install", "--profile", "strict"),
    project.transcript("restore"),
  );
  expectSnapshot("transcript.txt", transcripts.join("\n"));
  expect(project.tree()).toEqual(before);
});

test("follow a new compiler, a new package and a new profile", () => {
  const project = miniatureProject();
  project.json("rewrite");
  project.json("lib", "--install");

  project.write(miniatureCompiler("6.1.0"));
  project.remove("node_modules/typescript/lib/lib.webworker.d.ts");
  expect(causesIn(project)).toContain("lib-packages-stale");
  project.json("rewrite", "--dry-run");
  expect(project.read(DOM)).toContain('Made = "6.0.0"');
  project.json("rewrite");
  expect(project.read(DOM)).toContain('Made = "6.1.0"');
  expect(project.exists(`${SCOPE}/lib-webworker`)).toBe(false);

  expect(project.read(DOM)).toContain("put: (value");
  project.write(packageFiles("plugin", "interface Sink { put(value: number): void; }\n"));
  project.json("rewrite", "--profile", "strict");
  expect(project.read(DOM)).toMatch(/strict profile[^]*put\(value/);
  expect(causesIn(project)).toEqual([]);
});

test("follow the packages when the compiler itself is excluded", () => {
  const project = miniatureProject({ "soundly-typed.config.json": { exclude: ["typescript"] } });
  project.json("lib", "--install");
  expect(project.read(DOM)).toContain("Pipe<T = unknown>");
  project.write(packageFiles("plugin", "interface Pipe<T = any> {}\ndeclare function read(): any;\n"));
  project.json("rewrite");
  expect(project.read("node_modules/plugin/index.d.ts")).toMatch(/Pipe<T = any>[^]*unknown/);
  expect(project.read(DOM)).toContain("Pipe<T = any>");
  expect(causesIn(project)).toEqual([]);
});

test.each([
  ["a package manager prunes them", (project) => project.remove(SCOPE)],
  ["one is edited", (project) => project.write({ [DOM]: "" })],
  ["their record is damaged", (project) => project.write({ "node_modules/.soundly-typed/lib-packages.json": "{" })],
  [
    "a run was killed while it swapped them",
    (project) => {
      project.remove(`${SCOPE}/lib-dom`);
      project.write({ [`${SCOPE}/.soundly-typed/lib-dom/index.d.ts`]: "half" });
    },
  ],
])("status notices and rewrite mends it when %s", (_, damage) => {
  const project = miniatureProject();
  project.json("rewrite");
  project.json("lib", "--install");
  const installed = project.tree(SCOPE);
  damage(project);
  expect(causesIn(project)).toEqual(["lib-packages-stale"]);
  project.json("rewrite");
  expect(project.tree(SCOPE)).toEqual(installed);
  expect(causesIn(project)).toEqual([]);
});

test("another tool's packages are neither overwritten nor removed", () => {
  const project = miniatureProject({
    ...packageFiles("other-es", "interface Theirs {}\n", { folder: `${SCOPE}/lib-es2015` }),
    ...packageFiles("other-dom", "interface TheirDom {}\n"),
  });
  project.link(`${SCOPE}/lib-dom`, "node_modules/other-dom");
  const before = project.tree();
  const result = project.json("lib", "--install");
  expect(result.packages.map(({ name }) => name)).toEqual(["@typescript/lib-webworker"]);
  expect(codesOf(result)).toEqual(["foreign-lib-package"]);
  expect(project.json("restore").removed).toEqual(["@typescript/lib-webworker"]);
  expect(project.tree()).toEqual(before);

  project.write(packageFiles("other-worker", "", { folder: `${SCOPE}/lib-webworker` }));
  expect(project.run("lib", "--install")).toMatchObject({ status: 2, stderr: expect.stringContaining("Another tool") });
  expect(project.exists("node_modules/.soundly-typed")).toBe(false);
});

test("restoring another package leaves them, and naming one removes all", () => {
  const project = miniatureProject(packageFiles("plain", "export declare const value: any;\n"));
  project.json("rewrite");
  const { packages } = project.json("lib", "--install");
  expect(project.json("restore", "node_modules/plain").removed).toEqual([]);
  expect(project.json("restore", `${SCOPE}/lib-dom`).removed).toEqual(packages.map(({ name }) => name).sort());
  project.json("rewrite");
  expect(project.exists(SCOPE)).toBe(false);
});

test("nothing is written through a linked scope, and a rewrite only warns of it", () => {
  const project = miniatureProject({ "../elsewhere/file": "" });
  project.json("lib", "--install");
  project.remove(SCOPE);
  project.link(SCOPE, "../elsewhere");
  expect(project.run("lib", "--install")).toMatchObject({ status: 2, stderr: expect.stringContaining("is a link") });
  expect(codesOf(project.json("rewrite"))).toEqual(["lib-packages-stale"]);
  expect(Object.keys(project.tree("../elsewhere"))).toEqual(["file"]);
});

test.each([
  ["6.0.0", { extends: "./base.json" }, undefined],
  ["6.0.0", { compilerOptions: { libReplacement: false } }, 'turns "libReplacement" off'],
  ["5.9.0", {}, "an editor that runs TypeScript 6 or later ignores the packages. Set"],
  ["5.0.0", {}, "TypeScript 5.0.0 rejects that option"],
])("the libReplacement notice for TypeScript %s and %j", (version, tsconfig, notice) => {
  const base = { compilerOptions: { libReplacement: true } };
  const project = miniatureProject({ ...miniatureCompiler(version), "tsconfig.json": tsconfig, "base.json": base });
  const expected = notice ? [{ code: "lib-replacement-off", message: expect.stringContaining(notice) }] : [];
  expect(project.json("lib", "--install").warnings).toEqual(expected);
});
