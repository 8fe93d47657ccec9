// Only the commit decides how a package is treated, and the file that decides it is named.
import { expect, test } from "vitest";
import { discover } from "../../src/project/discover/discover.js";
import { findProject } from "../../src/project/discover/project.js";
import { packageFiles, scratch } from "../support/project.js";
import { contentsOf, holeIn, isRewritten, rewriteIn, sample } from "./sample.js";

const BASE = {
  "package.json": { devDependencies: { typescript: "1", alpha: "1", beta: "1" } },
  ".gitignore": "dist\n/tmp/\n*.gen.ts\n!kept.gen.ts\n",
  "tsconfig.json": { compilerOptions: { strict: true, paths: { "@/*": ["./src/*"] } }, include: ["src/*.ts"] },
  "src/main.ts": 'import "beta";',
  "src/main.test.ts": 'import "alpha";',
};

async function discoveryOf(project, folder = ".") {
  const { sources, tsconfigs } = discover(await findProject(project.path(folder)));
  const named = ({ path }) => path.slice(project.root.length + 1);
  return {
    roles: Object.fromEntries(sources.map((source) => [named(source), source.role])),
    tsconfigs: tsconfigs.map(named),
  };
}

test("what git ignores changes no byte", async () => {
  const listener = "export declare function on(listener: (id: string, data: any) => void): void;\n";
  const store = "export interface Store { put(x: string): void }\n";
  const project = sample({ ...BASE, ...packageFiles("beta", listener + store) });
  await rewriteIn(project);
  const clean = contentsOf(project, "node_modules");
  const leftovers = {
    "dist/seed.js": 'import "alpha";',
    "tmp/trial/tsconfig.json": { compilerOptions: { strict: false }, include: ["none"] },
    "dist/old.d.ts": 'import "beta";\ndeclare module "beta" { interface Store { put(x: number): void } }',
  };
  project.write(leftovers);
  expect(project.json("status").upToDate).toBe(true);
  await rewriteIn(project);
  expect(contentsOf(project, "node_modules")).toEqual(clean);

  // Each would have, if it counted.
  project.write({ ".gitignore": "" });
  for (const file of Object.keys(leftovers)) project.remove(file);
  for (const [file, text] of Object.entries(leftovers)) {
    project.write({ [file]: text });
    await rewriteIn(project);
    expect(contentsOf(project, "node_modules"), file).not.toEqual(clean);
    project.remove(file);
  }
});

test("an ignored file counts if a tsconfig includes or references it, or a source imports it", async () => {
  const project = scratch({
    ...BASE,
    "package.json": { workspaces: ["db"] },
    "tsconfig.json": { ...BASE["tsconfig.json"], references: [{ path: "./tmp/generated" }] },
    "src/main.ts": 'import "../dist/a.js"; import "@/deep/aliased.gen"; import "db";',
    "src/included.gen.ts": "",
    "src/deep/aliased.gen.ts": "",
    "src/deep/kept.gen.ts": "",
    "src/deep/unused.gen.ts": "",
    "src/deep/.gitignore": "local.ts",
    "src/deep/local.ts": "",
    "dist/a.d.ts": 'import "./b";',
    "dist/b/index.d.ts": "",
    "dist/unused.d.ts": "",
    "db/package.json": { name: "db", types: "dist/client.d.ts" },
    "db/dist/client.d.ts": "",
    "db/dist/unused.d.ts": "",
    "tmp/generated/tsconfig.json": { include: ["*.ts"] },
    "tmp/generated/routes.ts": "",
    "tmp/other/tsconfig.json": {},
  });
  project.link("node_modules/db", "db");
  const { roles, tsconfigs } = await discoveryOf(project);
  expect(tsconfigs).toEqual(["tsconfig.json", "tmp/generated/tsconfig.json"]);
  expect(Object.keys(roles).sort()).toEqual([
    "db/dist/client.d.ts",
    "dist/a.d.ts",
    "dist/b/index.d.ts",
    "src/deep/aliased.gen.ts",
    "src/deep/kept.gen.ts",
    "src/included.gen.ts",
    "src/main.test.ts",
    "src/main.ts",
    "tmp/generated/routes.ts",
  ]);
});

test.each([
  ["dist", ["web/a.ts"]],
  ["*", ["web/a.ts", "web/dist/b.ts"]],
])("the repository's `%s` above a project holds unless it ignores the project", async (rule, expected) => {
  const project = scratch({
    ".git/HEAD": "",
    ".gitignore": rule,
    "web/package.json": {},
    "web/a.ts": "",
    "web/dist/b.ts": "",
  });
  expect(Object.keys((await discoveryOf(project, "web")).roles)).toEqual(expected);
});

test("what the application imports, and a route, is no test and no tool's settings", async () => {
  const exporting = "export const value = 1;";
  const expected = {
    "src/app.config.ts": "application",
    "src/ab-test.ts": "application",
    "src/mocks/index.ts": "application",
    "src/mocks/behind.ts": "application",
    "app/api/test/route.ts": "application",
    "src/routes/test/+page.svelte": "application",
    "pages/ab-test.tsx": "application",
    "src/app/test/helper.ts": "test",
    "src/app/test/plain.ts": "test",
    "src/app/test/a.spec.ts": "test",
    "test/global-setup.ts": "test",
    "vite.config.ts": "tool",
  };
  const project = scratch({
    ...BASE,
    ...Object.fromEntries(Object.keys(expected).map((file) => [file, exporting])),
    "src/main.ts": 'import "./app.config.js"; import "@/ab-test"; await import("./mocks");',
    "src/mocks/index.ts": 'import "./behind";',
    "src/app/test/plain.ts": 'import "./helper";',
    "vite.config.ts": 'import "./test/global-setup";',
  });
  expect((await discoveryOf(project)).roles).toMatchObject(expected);
});

test("check holds such a file to the application's rules", () => {
  const hole = "const names: string[] = [];\nexport const cells: unknown[] = names;\nexport { names };\n";
  const project = scratch({
    ...BASE,
    "tsconfig.json": { compilerOptions: { strict: true, lib: ["es5"], types: [] } },
    "src/main.ts": 'import "./ab-test";',
    "src/ab-test.ts": hole,
    "src/other-test.ts": hole,
  });
  expect(project.json("check", "--all-rules").findings.map(({ file }) => file)).toEqual(["src/ab-test.ts"]);
});

test("globals from @types are the application's, though only a test references them", async () => {
  const project = sample({
    ...BASE,
    "src/main.test.ts": '/// <reference types="host" />\nimport "client";',
    ...packageFiles("@types/host", "declare function stored(key: string): any;\n"),
    ...packageFiles("@types/client", holeIn("client")),
  });
  await rewriteIn(project);
  expect(project.read("node_modules/@types/host/index.d.ts")).toContain("string): unknown");
  expect(isRewritten(project, "@types/client")).toBe(false);
});

test("status and diff name the file that decides", async () => {
  const project = sample(BASE);
  await rewriteIn(project);
  const note = "note: `any` stays in alpha, which only tests and tools import, such as src/main.test.ts.";
  for (const command of [["status"], ["diff"], ["diff", "alpha"]])
    expect(project.run(...command).stdout).toContain(note);
  expect(project.json("diff", "beta").notes).toEqual([]);

  project.write({ "src/seed.ts": 'import "alpha";', "scripts/tsconfig.json": { compilerOptions: { strict: false } } });
  const { problems, notes } = project.json("status");
  expect(problems.map(({ file }) => file)).toEqual(["src/seed.ts", "scripts/tsconfig.json"]);
  expect(notes.map(({ file }) => file)).toEqual(["scripts/tsconfig.json"]);
});
