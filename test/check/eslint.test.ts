import fs from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { describe, expect, test } from "vitest";
// The build, because the plugin starts one of its own files as a child process.
import plugin from "../../dist/src/eslint/plugin.js";
import { LiveProgram } from "../../src/eslint/live-program.js";
import { readTsconfigs } from "../../src/program/tsconfig.js";
import { installCompilers, pinned } from "../lib/compilers.js";
import { packageFiles, REPOSITORY } from "../support/project.js";
import { check, escape, OPTIONS, project } from "./helpers.js";

/** Lints as an editor does: one process, one file at a time, with text that may not be on disk. */
function editorOn(files, settings = {}) {
  const overrideConfig = [
    { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser }, settings },
    plugin.configs.recommended,
  ];
  const eslint = new ESLint({ cwd: files.root, overrideConfigFile: true, overrideConfig });
  return async (file, text = files.read(file)) => (await eslint.lintText(text, { filePath: file }))[0].messages;
}

const lines = (messages) => messages.map(({ line, ruleId }) => `${line} ${ruleId?.replace("soundly-typed/", "")}`);

test.each(["5.9", "6.0"])("beside typescript-eslint on TypeScript %s, ESLint reports what check does", (version) => {
  installCompilers();
  const files = project({
    "package.json": { type: "module", workspaces: ["app"] },
    "soundly-typed.config.json": {
      check: { edition: "2", folders: { "app/old": { rules: { "any-escape": false } } } },
    },
    "eslint.config.js": `
      import soundlyTyped from "soundly-typed/eslint";
      import tseslint from "typescript-eslint";
      import ts from "typescript";
      if (ts.versionMajorMinor !== "${version}") throw new Error(ts.version);
      const typed = { languageOptions: { parserOptions: { projectService: true } }, rules: { "@typescript-eslint/await-thenable": "error" } };
      export default [tseslint.configs.base, { files: ["**/*.ts"], ...typed }, soundlyTyped.configs.recommended];`,
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "app/package.json": { type: "module" },
    "app/tsconfig.json": { compilerOptions: { ...OPTIONS, lib: ["es2015"], module: "nodenext", composite: true } },
    "app/old/a.ts": escape("off"),
    "app/a.ts": escape("accepted"),
  });
  // With links preserved, every package finds this project's `typescript`, and not the repository's.
  for (const name of fs.readdirSync(path.join(REPOSITORY, "node_modules"))) {
    const target =
      name === "typescript" ? pinned(`typescript-${version}`) : path.join(REPOSITORY, "node_modules", name);
    files.link(`node_modules/${name}`, target);
  }
  for (const name of ["package.json", "dist"])
    files.link(`node_modules/soundly-typed/${name}`, path.join(REPOSITORY, name));
  check(files, {
    updateBaseline: true,
    project: "app",
    settings: { folders: { "app/old": { rules: { "any-escape": false } } } },
  });
  files.write({
    "app/a.ts": `\uFEFF${escape("added")}${escape("accepted")}// soundly-typed-ignore any-escape: trusted\n${escape("b")}`,
    "app/b.ts": [
      'import type { Exact } from "soundly-typed/types";',
      "export const copy = (point: { x: number }): Exact<{ x: number }> => point;",
      "export type Scores = Record<string, number> & { title: string };",
      "// soundly-typed-ignore inexact: stale",
      "export async function wait() { await 1; }",
    ].join("\r\n"),
  });

  const args = [
    "--preserve-symlinks",
    "--preserve-symlinks-main",
    "node_modules/eslint/bin/eslint.js",
    "-f",
    "json",
    ".",
  ];
  const { stdout, stderr } = files.exec(process.execPath, args);
  expect(stderr).toBe("");
  const reported = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ line, column, ruleId, message }) => ({
      file: path.relative(files.root, filePath),
      line,
      column,
      rule: ruleId,
      message,
    })),
  );
  const { findings } = files.json("check");
  expect(findings.map(({ rule }) => rule)).toEqual([
    "any-escape",
    "inexact",
    "impossible-intersection",
    "stale-suppression",
  ]);
  expect(reported).toEqual([
    ...findings.map((finding) => ({ ...finding, rule: `soundly-typed/${finding.rule}` })),
    expect.objectContaining({ rule: "@typescript-eslint/await-thenable" }),
  ]);
});

describe("in an editor", () => {
  const USES = 'import { value } from "./source";\nexport const text: string = value;\n';

  test("unsaved text is checked, and is forgotten when another file is", async () => {
    const lint = editorOn(project({ "a.ts": USES, "source.ts": 'export const value = "";\n' }));
    expect(await lint("source.ts")).toEqual([]);
    expect(lines(await lint("source.ts", `export declare const value: any;\n${escape("a")}`))).toEqual([
      "2 any-escape",
    ]);
    expect(await lint("a.ts")).toEqual([]);
  });

  test("after each kind of change on disk, the findings are those of a fresh run", async () => {
    const files = project({ "a.ts": `${USES}import { other } from "later";\nexport const count: number = other;\n` });
    const lint = editorOn(files);
    const types = (type) => `export declare const other: ${type};\n`;
    const steps = [
      [{}, []],
      [{ "source.ts": "export declare const value: any;\n" }, [2]],
      [{ "source.ts": "export declare const value: string;\n" }, []],
      [packageFiles("later", { "index.d.ts": types("any"), "other.d.ts": types("number") }), [4]],
      [{ "node_modules/later/package.json": { types: "other.d.ts" } }, []],
      [{ "node_modules/later/other.d.ts": types("Global") }, []],
      [{ "global.d.ts": "type Global = any;\n" }, [4]],
      [{ "tsconfig.json": { compilerOptions: OPTIONS, files: ["a.ts"] } }, []],
    ];
    for (const [change, expected] of steps) {
      files.write(change);
      expect(check(files).findings.map(({ line }) => line)).toEqual(expected);
      expect((await lint("a.ts")).map(({ line }) => line)).toEqual(expected);
    }
  });

  test("the configuration and the baseline are read again, and a broken one is reported once", async () => {
    const files = project({ "a.ts": `${escape("a")}export type S = Record<string, number> & { title: string };\n` });
    const lint = editorOn(files);
    expect(lines(await lint("a.ts"))).toEqual(["1 any-escape"]);
    check(files, { updateBaseline: true });
    files.write({ "soundly-typed.config.json": { check: { edition: "2" } } });
    expect(lines(await lint("a.ts"))).toEqual(["2 impossible-intersection"]);
    files.write({ "soundly-typed.baseline.json": "<<<<<<<" });
    expect(await lint("a.ts")).toMatchObject([{ line: 1, message: expect.stringContaining("cannot be read") }]);
  });

  test("a file is checked if the tsconfig includes or imports it", async () => {
    const files = project({
      "tsconfig.app.json": { compilerOptions: OPTIONS, files: ["a.ts"] },
      "a.ts": 'import "./imported";\n',
      "imported.ts": escape("a"),
      "outside.ts": escape("a"),
    });
    const lint = editorOn(files, { "soundly-typed": { project: "tsconfig.app.json" } });
    expect(lines(await lint("imported.ts"))).toEqual(["1 any-escape"]);
    expect(await lint("outside.ts")).toEqual([]);
    expect(await lint("absent/new.ts", escape("a"))).toEqual([]);
  });

  test("a program serves every saved file, and an edit parses only that file", () => {
    const files = project({ "a.ts": USES, "source.ts": "" });
    const [tsconfig] = readTsconfigs(files.root, String);
    const live = new LiveProgram();
    const programWith = (...request) => live.subjectWith(...request).program;
    const first = programWith(tsconfig, files.path("a.ts"), USES);
    live.forgetChanged();
    expect(programWith(tsconfig, files.path("source.ts"), "") === first).toBe(true);
    const edited = programWith(tsconfig, files.path("a.ts"), `${USES}\n`).getSourceFiles();
    const parsed = edited.filter((file) => !first.getSourceFiles().includes(file));
    expect(parsed.map(({ fileName }) => path.basename(fileName))).toEqual(["a.ts"]);
  });
});

test("a claim is reported, with the originals of a rewritten package", async () => {
  const files = project({
    "soundly-typed.config.json": { profile: "strict", check: { edition: "3" } },
    ...packageFiles("bus", "export declare function on(listener: (name: string, data: any) => void): void;"),
    "a.ts": "",
  });
  expect(files.run("rewrite").status).toBe(0);
  const text = 'import { on } from "bus";\non((_name, data: { id: number }) => data.id);\n';
  expect(lines(await editorOn(files)("a.ts", text))).toEqual(["2 unchecked-claim"]);
});

test("suggestions compile, and remove their findings", async () => {
  const header = [
    "declare const names: string[], tags: Set<string>, pair: [string];",
    "declare const greet: (name?: string) => void, pad: (text: string, width?: number) => void;",
    "declare const fallback: (() => void) | undefined;",
  ];
  const cases = [
    ["const a: unknown[] | undefined = names;", "const a: readonly unknown[] | undefined = names;"],
    ["const b: unknown[][] = [names];"],
    ["const c: Set<unknown> = tags;", "const c: ReadonlySet<unknown> = tags;"],
    ["const d = (): [unknown] => pair;", "const d = (): readonly [unknown] => pair;"],
    [
      "declare function e(all: unknown[][]): void; e([names]);",
      "declare function e(all: (readonly unknown[])[]): void; e([names]);",
    ],
    ["const f: () => void = greet;", "const f: () => void = () => greet();"],
    ["const g: (pad: string) => void = pad;", "const g: (pad: string) => void = (argument1) => pad(argument1);"],
    ["const h: { greet: () => void } = { greet };", "const h: { greet: () => void } = { greet: () => greet() };"],
    ["const i: () => void = fallback ?? greet;", "const i: () => void = fallback ?? (() => greet());"],
  ];
  const source = (side) => [...header, ...cases.map((each) => each[side] ?? "")].join("\n");
  const files = project({
    "tsconfig.json": { compilerOptions: { ...OPTIONS, lib: ["es2015"], noEmit: true } },
    "a.ts": source(0),
  });
  const lint = editorOn(files);
  const applied = (await lint("a.ts")).map(({ line, suggestions = [] }) =>
    suggestions.map(
      ({ fix: { range, text } }) =>
        (source(0).slice(0, range[0]) + text + source(0).slice(range[1])).split("\n")[line - 1],
    ),
  );
  expect(applied).toEqual(cases.map((each) => each.slice(1)));

  files.write({ "a.ts": source(1) });
  expect(files.tsc()).toEqual([]);
  expect(await lint("a.ts")).toEqual([]);
});
