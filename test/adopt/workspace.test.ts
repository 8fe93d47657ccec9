import { expect, test } from "vitest";
import { adopt } from "../../dist/src/commands/adopt/adopt.js";
import { explain } from "../../dist/src/commands/explain/explain.js";
import { readTsconfigs } from "../../dist/src/program/tsconfig.js";
import { findProject } from "../../dist/src/project/discover/project.js";
import { strictChecksOf } from "../../dist/src/project/strict-checks.js";
import { tsconfigsBehind, workspaceTsconfigs } from "../../dist/src/project/tsconfigs.js";
import { Workspace } from "../../dist/src/project/workspace.js";
import { packageFiles, scratch } from "../support/project.js";
import { OPTIONS, projectMaker, smallCompiler } from "./support.js";

const HOLE = 'export const port: number = JSON.parse("{}");\n';
const member = (name) => ({
  [`packages/${name}/package.json`]: { name, private: true },
  [`packages/${name}/tsconfig.json`]: { extends: "../../tsconfig.base.json", include: ["src"] },
  [`packages/${name}/src/main.ts`]: HOLE,
});

const project = projectMaker()({
  ...smallCompiler(),
  "package.json": { private: true, workspaces: ["packages/*"] },
  "tsconfig.base.json": { compilerOptions: OPTIONS },
  ".gitignore": "generated\n",
  ...member("api"),
  ...member("web"),
  "packages/api/tsconfig.build.json": { extends: "./tsconfig.json" },
  "packages/api/test/main.test.ts": HOLE,
  "packages/api/generated/client.ts": HOLE,
  "packages/web/src/App.vue": "<template />",
  "packages/web/fixtures/tsconfig.json": { extends: "./absent.json" },
  "scripts/release.ts": HOLE,
  "examples/demo/package.json": { name: "demo" },
  "examples/demo/package-lock.json": {},
  "examples/demo/main.ts": HOLE,
});
project.remove("tsconfig.json");

const CHECKED = [
  "packages/api/src/main.ts",
  "packages/api/test/main.test.ts",
  "packages/web/src/main.ts",
  "scripts/release.ts",
];
const filesIn = ({ causes }) => causes.flatMap(({ errors }) => errors.map(({ file }) => file));

test("without -p every tsconfig is covered, and so are the sources in none", async () => {
  const result = await explain({ cwd: project.root });
  expect(filesIn(result)).toEqual(CHECKED);
  expect(result.tsconfigs).not.toContain("packages/api/tsconfig.build.json");
  expect(result.notCovered).toMatchObject([
    {
      kind: "tsconfig",
      files: ["packages/web/fixtures/tsconfig.json"],
      advice: expect.stringContaining("absent.json"),
    },
    { kind: "Vue component", files: ["packages/web/src/App.vue"], advice: expect.stringContaining("Install vue-tsc") },
  ]);
  expect((await explain({ cwd: project.path("packages/api") })).errorCount).toBe(CHECKED.length);
  expect(project.json("init").newErrors).toBe(CHECKED.length);
});

test("-p covers that tsconfig alone", async () => {
  const result = await explain({ cwd: project.root, project: "packages/api" });
  expect([filesIn(result), result.notCovered]).toEqual([["packages/api/src/main.ts"], []]);
});

test("adopt marks all of them in one run", async () => {
  const { files, left } = await adopt({ cwd: project.root });
  expect([files.map(({ file }) => file), left]).toEqual([CHECKED, []]);
  for (const name of ["api", "web"]) expect(project.tsc(["-p", `packages/${name}`])).toEqual([]);
});

test("a source with no tsconfig above it is named", async () => {
  project.remove("tsconfig.base.json");
  for (const name of ["api", "web"])
    project.write({ [`packages/${name}/tsconfig.json`]: { compilerOptions: OPTIONS } });
  const { notCovered } = await explain({ cwd: project.root });
  expect(notCovered).toContainEqual(expect.objectContaining({ kind: "source", files: ["scripts/release.ts"] }));
});

test("a tsconfig that repeats another's sources is covered if it checks them more strictly", async () => {
  const app = projectMaker()({
    ...smallCompiler(),
    "package.json": { private: true },
    "tsconfig.json": { compilerOptions: { ...OPTIONS, strict: false }, include: ["src"] },
    "tsconfig.app.json": { extends: "./tsconfig.json", compilerOptions: { strict: true }, include: ["src/main.ts"] },
    "tsconfig.build.json": { extends: "./tsconfig.app.json", compilerOptions: { strictNullChecks: false } },
    "tsconfig.templates.json": { extends: "./tsconfig.json", vueCompilerOptions: { strictTemplates: true } },
    "src/main.ts": 'export * from "./settings.js";\n',
    // Without strictNullChecks an `unknown` fits `{}`.
    "src/settings.ts": 'import { parse } from "library";\nexport const settings: {} = parse("{}");\n',
  });
  expect(app.run("rewrite").status).toBe(0);
  expect([app.tsc([]), app.tsc(["-p", "tsconfig.app.json"])]).toEqual([[], ["src/settings.ts:2 TS2322"]]);
  const { tsconfigs, left } = await adopt({ cwd: app.root });
  expect([tsconfigs.toSorted(), left]).toEqual([["tsconfig.app.json", "tsconfig.json", "tsconfig.templates.json"], []]);
  expect(app.tsc(["-p", "tsconfig.app.json"])).toEqual([]);
});

test.each(["1.8.27", "2.0.29"])("vue-tsc %s is named as too old", async (version) => {
  const app = projectMaker()({
    ...smallCompiler(),
    ...packageFiles("vue-tsc", {}, { version }),
    "src/main.ts": "export {};\n",
    "src/App.vue": '<script setup lang="ts"></script>\n',
  });
  expect((await explain({ cwd: app.root })).notCovered).toMatchObject([
    { files: ["src/App.vue"], advice: expect.stringContaining(`2.1 or later, and ${version} is installed`) },
  ]);
});

test.each([
  ["21.2.0", []],
  ["22.0.0", ["strictTemplates"]],
])("under Angular %s, a tsconfig that does not name strictTemplates has %j", (version, expected) => {
  const app = scratch({
    ...packageFiles("@angular/compiler-cli", {}, { version }),
    ...packageFiles("@angular/core", {}, { version }),
    "tsconfig.json": { compilerOptions: { strict: false } },
    "main.ts": "",
    "tsconfig.lax.json": { extends: "./tsconfig.json", angularCompilerOptions: { strictTemplates: false } },
  });
  const checksOf = (file) => strictChecksOf(readTsconfigs(app.path(file), String)[0]);
  expect([checksOf("tsconfig.json"), checksOf("tsconfig.lax.json")]).toEqual([expected, []]);
});

test("libraries with the same settings share a program, which finds what each would alone", async () => {
  const library = (name, source, compilerOptions = {}) => ({
    [`libs/${name}/tsconfig.json`]: { extends: "../../tsconfig.base.json", compilerOptions, include: ["*.ts"] },
    [`libs/${name}/index.ts`]: source,
  });
  const names = ["ports", "server", "loose"];
  const many = projectMaker()({
    ...smallCompiler(),
    "package.json": { private: true },
    "tsconfig.base.json": { compilerOptions: OPTIONS },
    ...library("ports", `${HOLE}export const raw = JSON.parse("{}");\n`),
    ...library("server", 'import { raw } from "../ports/index.js";\nexport const host: string = raw.host;\n'),
    // Without strictNullChecks an `unknown` fits `{}`.
    ...library("loose", 'export const settings: {} = JSON.parse("{}");\n', { strictNullChecks: false }),
  });
  many.remove("tsconfig.json");
  const alone = await Promise.all(names.map((name) => explain({ cwd: many.root, project: `libs/${name}` })));
  const together = await explain({ cwd: many.root });
  expect(filesIn(together)).toEqual(["libs/ports/index.ts", "libs/server/index.ts"]);
  expect(new Set(alone.flatMap(filesIn))).toEqual(new Set(filesIn(together)));
  expect(together.tsconfigs.toSorted()).toEqual(names.map((name) => `libs/${name}/tsconfig.json`).sort());

  const sizes = async () => {
    const { tsconfigs } = workspaceTsconfigs(many.root, new Workspace(await findProject(many.root)), String);
    return tsconfigs.map((each) => tsconfigsBehind(each).length).sort();
  };
  expect(await sizes()).toEqual([1, 2]);

  // A framework's settings count too, in the tsconfig itself or in a base.
  const strict = { extends: "../../tsconfig.base.json", angularCompilerOptions: { strictTemplates: true } };
  many.write({ "libs/ports/tsconfig.json": { ...strict, include: ["*.ts"] } });
  expect(await sizes()).toEqual([1, 1, 1]);
  many.write({
    "libs/server/strict.json": strict,
    "libs/server/tsconfig.json": { extends: "./strict.json", include: ["*.ts"] },
  });
  expect(await sizes()).toEqual([1, 2]);
});
