// What `adopt` says of a project must hold for the compiler that the project runs.
import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { installCompilers, pinned } from "../lib/compilers.js";
import { CLI, packageFiles } from "../support/project.js";
import { CONFIG, OPTIONS, projectMaker, smallCompiler } from "./support.js";

const makeProject = projectMaker();
const HOLE = 'export const port: number = JSON.parse("{}");\n';
beforeAll(installCompilers);

/** Copies a real compiler, with the ES5 library alone. */
function install(project, version, folder = "node_modules/typescript") {
  const filter = (file) => !file.endsWith(".d.ts") || /lib(\.es5|\.decorators.*)?\.d\.ts$/.test(file);
  fs.cpSync(pinned(`typescript-${version}`), project.path(folder), { recursive: true, filter });
  if (version === "7.1")
    fs.cpSync(pinned("@typescript"), project.path("node_modules/@typescript"), { recursive: true, filter });
  return () => project.tsc([], project.path(`${folder}/bin/tsc`));
}

const withOptions = (options) => ({
  "tsconfig.json": { compilerOptions: { ...OPTIONS, ...options }, include: ["src"] },
});

test.each(["5.9", "7.1"])("TypeScript %s confirms the result", (version) => {
  const project = makeProject({ "src/a.ts": HOLE, "src/old.ts": 'export const old: number = "wrong before";\n' });
  const tsc = install(project, version);
  project.run("rewrite");
  expect(project.json("adopt")).toMatchObject({ marks: { count: 1 }, left: [], confirmedBy: ["tsc"] });
  expect(tsc()).toEqual(["src/old.ts:1 TS2322"]);
});

test("TypeScript 4.9 is named as unsupported once, and its build is green after adopt", () => {
  const project = makeProject({
    ...withOptions({ module: "commonjs" }),
    "src/a.ts": "export function size(text: string): number {\n  return text ? JSON.parse(text) : null;\n}\n",
  });
  const tsc = install(project, "4.9");
  expect(tsc()).toEqual([]);
  expect(project.run("init").stderr.match(/TypeScript 4\.9\.5 is not supported/g)).toHaveLength(1);
  expect(project.run("rewrite", "--quiet").stderr).not.toContain("not supported");
  expect(tsc()).toEqual(["src/a.ts:2 TS2322"]);
  expect(project.json("adopt")).toMatchObject({ left: [], confirmedBy: ["tsc"] });
  expect(tsc()).toEqual([]);
});

test("an error that only the project's tsc finds is listed, and adopt fails", () => {
  const project = makeProject({ "src/a.ts": HOLE });
  install(project, "5.9");
  project.run("rewrite");
  project.write({
    "node_modules/typescript/bin/tsc": 'console.log("src/a.ts(1,1): error TS2322: Only here."); process.exit(2);',
  });
  const { status, stdout } = project.run("adopt");
  expect([status, stdout]).toEqual([1, expect.stringMatching(/1 new error is left:[^]*Only here/)]);
  expect(stdout).not.toContain("settles");
});

test("a tsc that crashes confirms nothing", () => {
  const project = makeProject({ "src/a.ts": HOLE });
  install(project, "5.9");
  project.run("rewrite");
  project.write({ "node_modules/typescript/bin/tsc": 'throw new Error("Out of order");' });
  expect(project.json("adopt")).toMatchObject({
    confirmedBy: [],
    warnings: [{ code: "not-confirmed", message: expect.stringContaining("Out of order") }],
  });
});

test("a package that only re-exports a compiler is followed to it, in pnpm's layout", () => {
  const store = "node_modules/.pnpm";
  const [wrapper, real] = [`${store}/wrapper@6/node_modules`, `${store}/typescript@6/node_modules/typescript`];
  const project = makeProject({
    "package.json": {
      private: true,
      devDependencies: { typescript: "npm:@typescript/typescript6", native: "npm:typescript@7" },
    },
    "src/a.ts": HOLE,
    [`${wrapper}/@typescript/typescript6/package.json`]: {
      name: "@typescript/typescript6",
      version: "6.0.2",
      dependencies: { "@typescript/old": "npm:typescript@^6" },
    },
    [`${wrapper}/@typescript/typescript6/lib/typescript.js`]: 'module.exports = require("@typescript/old");',
  });
  install(project, "6.0", real);
  const tsc = install(project, "7.1", "node_modules/native");
  project.link(`${wrapper}/@typescript/old`, real);
  project.link("node_modules/typescript", `${wrapper}/@typescript/typescript6`);
  expect(project.json("init").newErrors).toBe(1);
  expect(tsc()).toEqual(["src/a.ts:1 TS2322"]);
  expect(project.json("adopt")).toMatchObject({ compiler: { source: "installed" }, left: [], confirmedBy: ["tsc"] });
  expect(tsc()).toEqual([]);
});

test("with no compiler, init says that the standard library was not counted", () => {
  expect(makeProject({ "src/a.ts": HOLE }).run("init").stderr).toMatch(/standard library is not rewritten/);
});

test("a declaration of the standard library is never kept for one place that no mark fits", () => {
  const project = makeProject({
    ...smallCompiler(),
    "src/a.ts": HOLE,
    "src/b.ts": 'type Parsed = ReturnType<typeof JSON.parse>;\nexport type Name = Parsed["name"];\n',
  });
  project.run("rewrite");
  const { settings, marks, left } = project.json("adopt");
  expect([settings, marks.count, left.map(({ file }) => file)]).toEqual([[], 1, ["src/b.ts"]]);
  expect(project.exists(CONFIG)).toBe(false);
});

test.each(["check", "explain", "adopt"])("%s says in one line that memory ran out", (command) => {
  const members = Array.from({ length: 300_000 }, (_, index) => `a${index}: { b: string }`).join("\n");
  const project = makeProject({
    ...packageFiles("library", "export {};"),
    "src/a.ts": `export interface Vast { ${members} }`,
  });
  const { status, stderr } = project.exec(process.execPath, [CLI, command], {
    env: { NODE_OPTIONS: "--max-old-space-size=100" },
  });
  expect([status, stderr]).toEqual([
    2,
    "error: The 100 MB of memory that are available ran out. Raise --max-old-space-size in NODE_OPTIONS, or choose one tsconfig with -p.\n",
  ]);
});
