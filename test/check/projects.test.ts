import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { anyEscape } from "../../src/rules/definitions/any-escape.js";
import { SOUND_OPTIONS } from "../../src/project/config/check-rules.js";
import { packageFiles, REPOSITORY } from "../support/project.js";
import { check, escape, OPTIONS, places, project } from "./helpers.js";

const ES5 = fs.readFileSync(path.join(REPOSITORY, "node_modules/typescript/lib/lib.es5.d.ts"), "utf8");
const optionsOff = ({ notices }) => notices.flatMap((notice) => notice.match(/^(\w+) is off/)?.[1] ?? []);

test("references are followed unbuilt, and each file is checked once with its own options", () => {
  const compilerOptions = { ...OPTIONS, composite: true, outDir: "dist" };
  const files = project({
    "tsconfig.json": { files: [], references: [{ path: "app" }, { path: "core/tsconfig.json" }] },
    "app/tsconfig.json": { compilerOptions, references: [{ path: "../core" }] },
    "app/main.ts": 'import { loose } from "core";\nexport const text: string = loose;\n',
    "core/package.json": { name: "core", types: "dist/index.d.ts" },
    "core/tsconfig.json": { compilerOptions: { ...compilerOptions, strictNullChecks: false } },
    "core/index.ts": `export declare const loose: any;\n${escape("a")}`,
  });
  files.link("node_modules/core", "core");
  const report = check(files);
  expect(places(report)).toEqual(["app/main.ts:2 any-escape", "core/index.ts:2 any-escape"]);
  expect(report.notices).toEqual([expect.stringContaining("strictNullChecks is off in core/tsconfig.json,")]);
});

test("references may form a cycle", () => {
  const files = project({
    "tsconfig.json": { compilerOptions: OPTIONS, references: [{ path: "." }] },
    "a.ts": escape("a"),
  });
  expect(places(check(files))).toEqual(["a.ts:1 any-escape"]);
});

test("from a subfolder, the tsconfig above is used and paths are relative to the subfolder", () => {
  const files = project({ "src/a.ts": escape("a"), "b.ts": escape("b") });
  expect(places(check(files, { cwd: files.path("src") }))).toEqual(["../b.ts:1 any-escape", "a.ts:1 any-escape"]);
});

test("an import without types is a notice, and its values are no findings", () => {
  const report = check(project({ "a.ts": 'import { value } from "absent";\nexport const text: string = value;\n' }));
  expect(report.findings).toEqual([]);
  expect(report.notices).toEqual([expect.stringContaining("No types were found for 'absent'")]);
});

test("an expression may nest deeper than the stack", () => {
  const source = `export const sum: number = ${"1 + ".repeat(6000)}JSON.parse("1");\n// soundly-typed-ignore`;
  expect(places(check(project({ "a.ts": source })))).toEqual(["a.ts:1 any-escape", "a.ts:2 invalid-suppression"]);
});

test.each([
  ["malformed JSON", { "tsconfig.json": '{ "compilerOptions": ' }, /^tsconfig.json:1:\d+: .* Correct the tsconfig/],
  ["an unknown option", { "tsconfig.json": { compilerOptions: { strikt: true } } }, /tsconfig.json:3:5: .*'strikt'/],
  ["a missing base", { "tsconfig.json": { extends: "./base.json" } }, /^tsconfig.json: .*base.json/],
  ["no inputs", { "tsconfig.json": { include: ["nothing"] } }, /^tsconfig.json: No inputs/],
  ["a missing file", { "tsconfig.json": { compilerOptions: OPTIONS, files: ["b.ts"] } }, /lists b.ts, which does not/],
  ["a missing reference", { "tsconfig.json": { references: [{ path: "gone" }] } }, /references gone, which does not/],
])("%s is a clear error", (_, files, message) => {
  expect(() => check(project({ "a.ts": "", ...files }))).toThrow(
    expect.objectContaining({ name: "UserError", message: expect.stringMatching(message) }),
  );
});

describe("a file that cannot be checked", () => {
  test("is named, and the other files' findings stand", () => {
    const { status, stdout, stderr } = project({ "a.ts": "const = ;", "b.ts": escape("b") }).run("check", "--json");
    expect(places(JSON.parse(stdout))).toEqual(["b.ts:1 any-escape"]);
    expect(stderr).toMatch(/a.ts:1:7: .* Correct the syntax error/);
    expect(status).toBe(2);
  });

  test("because a rule throws keeps its entries in the baseline", () => {
    const files = project({ "a.ts": escape("a"), "b.ts": escape("b") });
    check(files, { updateBaseline: true });
    const baseline = files.read("soundly-typed.baseline.json");
    const rule = vi.spyOn(anyEscape, "inFlow").mockImplementationOnce(() => {
      throw new TypeError("broken");
    });
    onTestFinished(() => rule.mockRestore());

    expect(check(files, { updateBaseline: true })).toMatchObject({
      failures: [{ file: "a.ts", message: expect.stringMatching(/^a.ts could not be checked: TypeError: broken/) }],
      checkedFiles: 1,
    });
    expect(files.read("soundly-typed.baseline.json")).toBe(baseline);
  });
});

describe("the installed compiler", () => {
  const usesAmbient = {
    "tsconfig.json": { compilerOptions: { lib: ["es5"], baseUrl: "." } },
    "a.ts": "export const text: string = ambient;\n",
    ...packageFiles("@types/ambient", "declare const ambient: any;"),
  };

  test("5 is not strict by default, and includes every @types package", () => {
    const report = check(project({ ...usesAmbient, ...packageFiles("typescript", {}, { version: "5.9.3" }) }));
    expect(places(report)).toEqual(["a.ts:1 any-escape"]);
    expect(optionsOff(report)).toEqual(Object.keys(SOUND_OPTIONS));
  });

  test("6 is strict by default, and includes none", () => {
    const report = check(project({ ...usesAmbient, ...packageFiles("typescript", {}, { version: "6.0.3" }) }));
    expect(places(report)).toEqual([]);
    expect(optionsOff(report)).toEqual(["noUncheckedIndexedAccess", "exactOptionalPropertyTypes"]);
  });

  test("lends its library, which may have been rewritten", () => {
    const rewritten = ES5.replace(/(parse\(text: string, reviver.*): any;/, "$1: unknown;");
    const compiler = packageFiles("typescript", { "lib/lib.es5.d.ts": rewritten }, { version: "6.0.3" });
    const files = project({ ...compiler, "a.ts": `${escape("a")}export const b: number = eval("1");` });
    expect(places(check(files))).toEqual(["a.ts:2 any-escape"]);
  });

  test("7 may have libraries and options that the bundled one has not heard of", () => {
    const report = check(
      project({
        ...packageFiles("typescript", {}, { version: "7.1.0" }),
        ...packageFiles(`@typescript/typescript-${process.platform}-${process.arch}`, {
          "lib/lib.es5.d.ts": ES5,
          "lib/lib.esnext.d.ts": '/// <reference lib="es2099" />',
          "lib/lib.es2099.d.ts": '/// <reference lib="es5" />\ndeclare const future: any;',
        }),
        "tsconfig.json": { compilerOptions: { ...OPTIONS, target: "es2099", lib: ["es2099"], futureOption: true } },
        "a.ts": "export const text: string = future;\n",
      }),
    );
    expect(places(report)).toEqual(["a.ts:1 any-escape"]);
    expect(report.notices).toHaveLength(3);
  });
});

test("the preset resolves from an installed package, and leaves no notice", () => {
  const manifest = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
  const files = project({
    "tsconfig.json": { extends: "soundly-typed/tsconfig", compilerOptions: { lib: ["es5"], noEmit: true } },
    "a.ts": "export const first: number = [1][0];\n",
    "node_modules/soundly-typed/package.json": manifest,
  });
  for (const entry of manifest.files.filter((each) => !each.startsWith("dist"))) {
    fs.cpSync(path.join(REPOSITORY, entry), files.path(`node_modules/soundly-typed/${entry}`), { recursive: true });
  }
  expect(files.tsc()).toEqual(["a.ts:1 TS2322"]);
  expect(check(files).notices).toEqual([]);
});

test.each([
  ["an ES module", "a.mts", { module: "nodenext" }],
  ["a CommonJS module", "a.cts", { module: "node16" }],
  ["a project that ignores `exports`", "a.ts", { module: "commonjs", moduleResolution: "node10" }],
])("soundly-typed/types needs nothing else, in %s", (_, file, options) => {
  const shipped = (name) => [`node_modules/soundly-typed/${name}`, fs.readFileSync(path.join(REPOSITORY, name))];
  const files = project({
    ...Object.fromEntries(["package.json", "dist/src/types.d.cts"].map(shipped)),
    "tsconfig.json": { compilerOptions: { ...OPTIONS, ...options } },
    [file]:
      'import type { Exact } from "soundly-typed/types";\nexport const copy = (all: { a: 1 }): Exact<{ a: 1 }> => all;\n',
  });
  expect(places(check(files))).toEqual([`${file}:2 inexact`]);
});

test("a bundle counts as the standard library", () => {
  const files = project({
    "tsconfig.json": { compilerOptions: { ...OPTIONS, lib: undefined, noLib: true } },
    "es5.sound.lib.d.ts": ES5,
    "main.ts": "declare const names: string[];\nconst values: (string | number)[] = names;\nvalues.push(1);\n",
  });
  expect(places(check(files))).toEqual(["main.ts:2 mutable-covariance"]);
});

test("a test file gets only the rules for tests, unless its folder asks for another", () => {
  const text = `${escape("a")}export const point: () => { x: number } = () => ({ x: 0, z: 0 });\n`;
  const files = project({ "src/a.spec.ts": text, "test/b.ts": text });
  const settings = { folders: { test: { rules: { "any-escape": true } } } };
  expect(places(check(files, { settings }))).toEqual([
    "src/a.spec.ts:2 excess-property",
    "test/b.ts:1 any-escape",
    "test/b.ts:2 excess-property",
  ]);
});

test("one place has one finding, and a notice never replaces a finding", () => {
  const files = project({
    "a.ts": "declare const work: Promise<void>;\nwork.catch((fault: Error) => fault.message);\n",
  });
  expect(places(check(files))).toEqual(["a.ts:2 any-escape"]);
  expect(places(check(files, { allRules: true }))).toEqual(["a.ts:2 unchecked-claim"]);
  files.write({ "a.ts": files.read("a.ts").replace("\n", "\n// soundly-typed-ignore any-escape: always an Error\n") });
  expect(places(check(files, { allRules: true }))).toEqual([]);
});

test("components that cannot be read are no error, and the notice names what reads them", () => {
  const files = project({ "App.vue": "<template />" });
  const notices = [
    "1 Vue component could not be read. That takes the language tools of vue-tsc, so install or upgrade it.",
  ];
  expect(check(files)).toMatchObject({ checkedFiles: 0, notices });
  files.write({ "main.ts": 'import App from "./App.vue";\nexport const app: { name: string } = App;\n' });
  expect(check(files)).toMatchObject({ findings: [], notices });
});
