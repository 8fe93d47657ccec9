import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { restore, status } from "../../dist/src/index.js";
import { CLI, packageFiles, REPOSITORY } from "../support/project.js";
import { codesOf, contentsOf, holeIn, isRewritten, LOOSE, rewriteIn, sample, STATE } from "./sample.js";

const ALPHA = "node_modules/alpha/index.d.ts";
const CONFIG = "soundly-typed.config.json";
const SHELTER = "export interface Shelter {\n  adopt(name: string): void;\n}\n";
const AUGMENTATION =
  'import "shelter";\ndeclare module "shelter" {\n  interface Shelter {\n    adopt(id: number): void;\n  }\n}\n';

const causesIn = async (project) => (await status({ cwd: project.root })).problems.map(({ cause }) => cause);

test.each([
  ["an upgrade", packageFiles("alpha", holeIn("two"), { version: "2.0.0" }), "package-changed"],
  ["a patch of the same size", { [ALPHA]: holeIn("ALPHA") }, "package-changed"],
  ["a reinstall", { [ALPHA]: holeIn("alpha") }, "not-rewritten"],
  ["a new package", packageFiles("gamma", holeIn("gamma")), "not-rewritten"],
  ["a package that augments another", packageFiles("plugin", AUGMENTATION), "not-rewritten"],
  ["the user's augmentation", { "src/more.ts": AUGMENTATION }, "augmentation-changed"],
  ["an exclusion", { [CONFIG]: { exclude: ["alpha"] } }, "settings-changed"],
  ["a transform turned off", { [CONFIG]: { overrides: { beta: { transforms: { any: false } } } } }, "settings-changed"],
  ["a kept declaration", { [CONFIG]: { overrides: { beta: { keep: ["parse"] } } } }, "settings-changed"],
  ["a profile", { [CONFIG]: { overrides: { beta: { profile: "strict" } } } }, "settings-changed"],
])("after %s, status names the cause and a rewrite gives what a fresh one gives", async (_, change, cause) => {
  const base = { ...packageFiles("shelter", SHELTER), "src/main.ts": "export {};\n" };
  const [project, fresh] = [sample(base), sample({ ...base, ...change })];
  await rewriteIn(project);
  expect(await causesIn(project)).toEqual([]);

  project.write(change);
  expect(await causesIn(project)).toEqual([cause]);
  const [again, first] = [await rewriteIn(project), await rewriteIn(fresh)];
  expect(contentsOf(project)).toEqual(contentsOf(fresh));
  expect(again.packages).toEqual(first.packages);
  expect(await causesIn(project)).toEqual([]);
});

test("a removed package is noticed, and a moved one is still restored", async () => {
  const project = sample();
  await rewriteIn(project);
  project.remove("node_modules/beta");
  expect(await causesIn(project)).toEqual(["package-changed"]);
  fs.mkdirSync(project.path("node_modules/host/node_modules"), { recursive: true });
  fs.renameSync(project.path("node_modules/alpha"), project.path("node_modules/host/node_modules/alpha"));

  expect((await rewriteIn(project)).filesWritten).toBe(0);
  await restore({ cwd: project.root });
  expect(project.read("node_modules/host/node_modules/alpha/index.d.ts")).toBe(holeIn("alpha"));
});

test("generated declarations are rewritten, and again once they are generated again", async () => {
  const [client, data] = ["node_modules/.orm/client/index.d.ts", "node_modules/orm/data.d.json.ts"];
  const project = sample({
    "package.json": { dependencies: { orm: "*" } },
    ...packageFiles("orm", { "package.json": { name: "orm", exports: { types: "./index.d.ts" } } }),
    "node_modules/orm/index.d.ts": 'export * from ".orm/client";\nexport { parse as read } from "./data.json";\n',
    [client]: holeIn("first"),
    [data]: LOOSE,
  });
  await rewriteIn(project);
  expect([isRewritten(project, client), isRewritten(project, data)]).toEqual([true, true]);
  fs.writeFileSync(project.path(client), holeIn("second"));
  expect(await causesIn(project)).toEqual(["package-changed"]);
  await rewriteIn(project);
  expect(isRewritten(project, client)).toBe(true);
  await restore({ cwd: project.root });
  expect([project.read(client), project.read(data)]).toEqual([holeIn("second"), LOOSE]);
});

test.each([{ bundleDependencies: true }, { bundledDependencies: ["alpha"] }])(
  "with %j, a rewritten package gets its originals back, which is said once",
  async (bundling) => {
    const project = sample();
    await rewriteIn(project);
    project.write({ "package.json": { dependencies: { alpha: "*" }, devDependencies: { beta: "*" }, ...bundling } });
    expect(codesOf(await rewriteIn(project))).toEqual(["bundled-package"]);
    expect([project.read(ALPHA), isRewritten(project, "beta")]).toEqual([holeIn("alpha"), true]);
    expect([codesOf(await rewriteIn(project)), await causesIn(project)]).toEqual([[], []]);
  },
);

test("a version that an isolated store no longer links gets its originals back", async () => {
  const stored = "node_modules/.pnpm/c@1/node_modules/c";
  const project = sample(packageFiles("c", LOOSE, { folder: stored }));
  project.link("node_modules/c", stored);
  await rewriteIn(project);
  fs.unlinkSync(project.path("node_modules/c"));
  await rewriteIn(project);
  expect(project.read(`${stored}/index.d.ts`)).toBe(LOOSE);
});

test("status accepts an edit to an augmentation that changes no rewrite, and the last run's --profile", async () => {
  const project = sample({ "src/env.d.ts": "declare const A: 1;\n" });
  await rewriteIn(project, { profile: "strict" });
  project.write({ "src/env.d.ts": "declare const B: 2;\n" });
  expect(await causesIn(project)).toEqual([]);
  expect((await rewriteIn(project)).packages.map(({ profile }) => profile)).toEqual(Array(3).fill("recommended"));
});

test("another build of the tool makes the rewrite stale", async () => {
  const project = sample();
  await rewriteIn(project);
  for (const part of ["dist", "package.json"])
    fs.cpSync(`${REPOSITORY}/${part}`, project.path(`../tool/${part}`), { recursive: true });
  project.link("../tool/node_modules", `${REPOSITORY}/node_modules`);
  const run = (command) => project.exec(process.execPath, [project.path("../tool/dist/src/cli/main.js"), command]);
  expect(run("status").status).toBe(0);

  fs.appendFileSync(project.path("../tool/dist/transforms/catalogue.js"), "\n");
  expect(run("status")).toMatchObject({ status: 1, stdout: expect.stringContaining("another build") });
  run("rewrite");
  expect(run("status").status).toBe(0);
});

test("a run with nothing to do loads no compiler, even after the tree was copied or a source edited", async () => {
  const project = sample({ "src/main.ts": "export {};\n" });
  // The compiler runs in worker threads.
  const probe = `
    let isLoaded = false;
    process.on("worker", () => (isLoaded = true));
    const isCompiler = (id) => id.includes("ts-morph");
    process.on("exit", () => console.error(isLoaded || Object.keys(require.cache).some(isCompiler)));`;
  project.write({ "../probe.cjs": probe });
  const loadsCompiler = (cwd) =>
    project.exec(process.execPath, ["-r", project.path("../probe.cjs"), CLI, "rewrite", "--no-cache"], { cwd }).stderr;

  expect(loadsCompiler(".")).toBe("true\n");
  project.write({ "src/main.ts": "export const edited = 1;\n" });
  expect(loadsCompiler(".")).toBe("false\n");
  fs.cpSync(project.root, project.path("../copy"), { recursive: true });
  expect(loadsCompiler("../copy")).toBe("false\n");
});

describe("a newer file", () => {
  test("from an upgrade is not replaced by the old original", async () => {
    const project = sample();
    await rewriteIn(project);
    project.write({ [ALPHA]: holeIn("two") });
    expect((await restore({ cwd: project.root })).filesRestored).toBe(1);
    expect(project.read(ALPHA)).toBe(holeIn("two"));
    expect(project.exists(STATE)).toBe(false);
  });

  test.each([
    ["below", (text) => `${text}export declare const mine: any;\n`],
    ["above", (text) => `export declare const mine: any;\n${text}`],
  ])("with an edit %s the marker is left as it is by every command", async (_, edit) => {
    const project = sample();
    await rewriteIn(project);
    const edited = edit(project.read(ALPHA));
    fs.writeFileSync(project.path(ALPHA), edited);

    expect(codesOf(await rewriteIn(project))).toEqual(["edited-file"]);
    expect(await causesIn(project)).toEqual(["edited-file"]);
    expect(codesOf(await restore({ cwd: project.root }))).toEqual(["edited-file"]);
    expect(project.read(ALPHA)).toBe(edited);
  });

  test("that arrives while the run is planning stops the run", async () => {
    const project = sample();
    const onProgress = ({ stage }) =>
      stage === "write" && project.write({ "node_modules/beta/index.d.ts": holeIn("BETA") });
    await expect(rewriteIn(project, { onProgress })).rejects.toThrow(/beta\/index\.d\.ts changed/);
    expect(project.tree()).toEqual(sample({ "node_modules/beta/index.d.ts": holeIn("BETA") }).tree());
  });
});

test("a manifest of a newer format is refused", async () => {
  const project = sample();
  await rewriteIn(project);
  const file = `${STATE}/manifest.json`;
  project.write({ [file]: project.read(file).replace('"format":1', '"format":2') });
  const before = project.tree();
  await expect(rewriteIn(project)).rejects.toThrow("has format 2");
  await expect(restore({ cwd: project.root })).rejects.toThrow("has format 2");
  expect(project.tree()).toEqual(before);
});
