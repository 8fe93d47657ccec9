import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { REPOSITORY, scratch } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";
import { BROWSER, CompilerProject, installCompilers, VERSIONS } from "./compilers.js";
import { describeSites } from "./kept-sites.js";

const expectSnapshot = snapshotsIn(
  "lib/compilers",
  VERSIONS.map((version) => `typescript-${version}.txt`),
);

/** A part of the matrix for each compiler, beside the browser case that they all get. `npm run test:matrix` has the rest. */
const MATRIX = {
  "5.0": [{ lib: ["es5"] }, { lib: ["es2017", "webworker"], reset: true }],
  "5.9": [{ lib: ["es2015"] }, { lib: ["es2023"], reset: true }],
  "6.0": [{ lib: ["es2020", "webworker"], reset: true }],
  "7.1": [
    { lib: ["es5"] },
    { lib: ["es2016", "dom"] },
    { lib: ["es2022"], node: true },
    { lib: ["esnext", "webworker"], node: true },
    { lib: ["es2024", ...BROWSER], node: true, reset: true },
  ],
};

beforeAll(installCompilers);

// Planning a library takes seconds, so the tests of one compiler share a project and build on each other.
describe.each(VERSIONS)("TypeScript %s", (version) => {
  // `@types/node` doubles that time, so here only the fastest compiler has it.
  const node = version === "7.1";
  let project: CompilerProject;
  beforeAll(() => void (project = new CompilerProject(version, { node })));
  afterAll(() => project.dispose());

  test("accepts the holes and the everyday code to begin with", () => {
    const files = ["everyday.ts", "holes.ts"];
    expect(project.compile({ lib: ["esnext", ...BROWSER], files, options: { skipLibCheck: true } })).toEqual([]);
  });

  if (node) {
    test("bundles compile beside packages that are not rewritten, or say what to keep", () => {
      const { warnings } = project.json("lib", "--out", "bundles");
      project.expectOnlyHoles({ bundles: ["es2022", "dom"] });
      expect(project.compile({ bundles: ["esnext"], node: true, reset: true })).toEqual([]);

      const errors = project.compile({ bundles: ["esnext", "dom"], node: true, reset: true });
      expect(warnings).toEqual([{ code: "lib-merge", message: expect.stringContaining('"ReadableStream"') }]);
      // Each of the named declarations is reported in the bundle and in @types/node, and nothing else is.
      const named = JSON.parse(/\[.*\]/.exec(warnings[0].message)[0]);
      const declaredAt = (error) => {
        const [, file, line] = /^(.+):(\d+) TS2428$/.exec(error);
        return /interface (\w+)/.exec(project.read(file).split("\n")[line - 1])[1];
      };
      expect([...new Set(errors.map(declaredAt))].sort()).toEqual(named);
    });
  }

  test("a rewrite closes the holes, and everyday code does not notice", () => {
    project.json("rewrite");
    project.expectOnlyHoles({ lib: ["esnext", ...BROWSER], node });
  });

  test.each(MATRIX[version])("compiles %j", (compilation) => {
    expect(project.compile(compilation)).toEqual([]);
  });

  test("counts and kept sites", () => {
    const library = project.json("diff", "typescript").packages.find(({ kind }) => kind === "standard-library");
    expectSnapshot(`typescript-${version}.txt`, describeSites(library));
  });

  test("replacement packages give an untouched compiler the same errors", () => {
    project.json("lib", "--install");
    const options = { ...project.replacing, skipLibCheck: !node };
    project.expectOnlyHoles({ lib: ["esnext", ...BROWSER], node, editor: true, options });
  });

  // The bundled compiler is a 6.0, and has a test below.
  if (version === "6.0") return;
  test("bundles compile beside rewritten packages, and a rewrite does not change them", () => {
    const { filesWritten, bundles, warnings } = project.json("lib", "--out", "bundles");
    expect(filesWritten).toBe(node ? 0 : bundles.length);
    expect(warnings).toEqual([]);
    project.expectOnlyHoles({ bundles: ["esnext", "dom"], node, editor: true });
  });

  if (node) {
    test("the oldest edition goes with a host, and an edition takes added features", () => {
      expect(project.compile({ bundles: ["es2015", "webworker"] })).toEqual([]);
      const { bundles } = project.json("lib", "--out", "bundles", "--lib", "es2022,esnext.disposable,esnext.float16");
      expect(project.compile({ bundles: bundles.map(({ name }) => name), node: true })).toEqual([]);
    });

    test("iterator helpers, whose library is a module, work from a bundle", () => {
      const source = "export class Ones extends Iterator<number> { next() { return { value: 1 }; } }\n";
      project.write({ "helpers.ts": `${source}new Ones().take(2).toArray()[0].toFixed();\nnew Iterator();\n` });
      expect(project.compile({ bundles: ["esnext"], files: ["helpers.ts"] })).toEqual(["helpers.ts:3 TS2511"]);
    });

    test("the manual's examples of narrowing compile, and reject bad data when run", () => {
      project.install("zod");
      const manual = fs.readFileSync(path.join(REPOSITORY, "docs/check.md"), "utf8");
      const examples = [...manual.matchAll(/```ts\n([^]*?)```/g)]
        .map(([, code]) => code)
        .filter((code) => code.includes("readServer"));
      expect(examples).toHaveLength(2);
      const files = examples.map((code, index) => {
        project.write({ [`example${index}.ts`]: code });
        return `example${index}.ts`;
      });
      const options = { noEmit: false, skipLibCheck: true };
      expect(project.compile({ lib: ["es2022", "dom"], files, options })).toEqual([]);
      project.write({ "examples.json": { compilerOptions: { module: "preserve", types: [] }, files } });
      expect(project.json("check", "--all-rules", "-p", "examples.json")).toMatchObject({
        findings: [],
        checkedFiles: 2,
      });

      for (const file of files) {
        const read = (json) => {
          const script = `import { readServer } from "./${file.replace(".ts", ".js")}"; console.log(readServer('${json}').port)`;
          return project.exec(process.execPath, ["--input-type=module", "-e", script]);
        };
        expect(read('{"host":"a","port":80}')).toMatchObject({ status: 0, stdout: "80\n" });
        expect(read('{"host":"a","port":"80"}')).toMatchObject({ status: 1, stdout: "" });
      }
    });
  }
});

test("without a compiler, bundles come from the bundled one, with its licence notice", () => {
  const project = scratch({ "package.json": {}, "use.ts": 'export const port: number = JSON.parse("1");\n' });
  const { compiler, warnings, bundles } = project.json("lib", "--out", "types", "--lib", "esnext", "webworker");
  expect(compiler.source).toBe("bundled");
  expect(warnings).toEqual([{ code: "bundled-compiler", message: expect.stringContaining(compiler.version) }]);
  const files = bundles.map((bundle) => bundle.path);
  for (const file of files) expect(project.read(file)).toMatch(/^\/\*![^]{0,400}Apache License/);
  expect(project.tsc(["--noLib", "--noEmit", "use.ts", ...files])).toEqual(["use.ts:1 TS2322"]);
  expect(project.exists("node_modules")).toBe(false);
});
