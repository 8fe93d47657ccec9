// No edit of a source may change what it does.
import fs from "node:fs";
import fc from "fast-check";
import { format } from "prettier";
import ts from "typescript";
import { expect, test } from "vitest";
import { adopt } from "../../dist/src/commands/adopt/adopt.js";
import { rewrite } from "../../dist/src/index.js";
import { IMPORT, projectMaker } from "./support.js";

const makeProject = projectMaker();
const LIBRARY = 'import { parse } from "library";\n';
const HOLE = 'export const port = parse("{}").port;\n';

/** The emitted JavaScript in one layout. It shares no code with the comparison that `adopt` makes. */
async function programOf(text) {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, removeComments: true };
  const { outputText } = ts.transpileModule(text, { compilerOptions });
  return (await format(outputText, { parser: "babel", objectWrap: "collapse" })).replace(/\n+/g, "\n");
}

const value = fc.constantFrom(
  'parse("1")',
  '(parse("1"))',
  "(shelf as Shelf).open()",
  'parse("1")!',
  "shelves[0].open()",
);
const gap = fc.constantFrom("", " ", " /* why */ ");
const USES = [
  (v) => `${v}.sort()`,
  (v) => `${v}.count++`,
  (v) => `${v}.name = "a"`,
  (v) => `${v}?.a.b()`,
  (v) => `${v}\`text\``,
  (v) => `[${v}.a].forEach(take)`,
  (v) => `take(${v})`,
  (v) => `take(-${v} + ${v}.b)`,
  (v) => `take(flag ? ${v} : 2)`,
  (v) => `take(<number>${v}.size)`,
  (v) => `new (${v}.Maker)(1)`,
  (v) => `delete ${v}.a`,
  (v) => `\`\${${v}.a}\`.trim()`,
  (v, g) => `if (flag) return${g}(${v})`,
  (v, g) => `if (flag) take(1)\nelse${g}(${v}).run()`,
  (v, g) => `void${g}(${v}).a`,
  (v, g) => `for (const each of${g}(${v})) take(each)`,
  (v, g) => `switch (total) { case${g}(${v}).a: break }`,
  (v) => `while (flag) ${v}.step()`,
  (v) => `total = ${v}`,
  () => "total = shelves.length",
  () => "total++",
  () => "take(function () {}.length)",
];
const statement = fc.tuple(fc.constantFrom(...USES), value, gap).map(([use, v, g]) => use(v, g));
const STYLES = {
  semicolons: (line) => `${line};`,
  guarded: (line) => (/^[([`]/.test(line) ? `;${line}` : line),
  // A guard that is not needed is the user's all the same.
  cautious: (line) => (/^(\w+\b(?!\()|take)/.test(line) ? line : `;${line}`),
};
const source = fc
  .tuple(
    fc.array(statement, { minLength: 2, maxLength: 5 }),
    fc.constantFrom(...Object.values(STYLES)),
    fc.constantFrom("\n", "\r\n"),
  )
  .map(([statements, spell, lineEnd]) =>
    [
      spell('import { parse } from "library"'),
      spell("type Shelf = { open(): ReturnType<typeof parse> }"),
      spell("declare const shelf: unknown, shelves: Shelf[], flag: boolean, take: (size: number) => void"),
      "export function run(total: number): number {",
      ...[...statements, "return total"].map(spell),
      "}\n",
    ]
      .join("\n")
      .replaceAll("\n", lineEnd),
  );

test("marking and unmarking keep the emitted program", async () => {
  const texts = fc.sample(source, { seed: 1, numRuns: 120 });
  const names = texts.map((_, index) => `src/case${index}.ts`);
  const project = makeProject(Object.fromEntries(names.map((name, index) => [name, texts[index]])));
  const programs = () => Promise.all(names.map((name) => programOf(project.read(name))));
  const before = await programs();
  expect(project.tsc()).toEqual([]);
  await rewrite({ cwd: project.root });

  const marked = await adopt({ cwd: project.root });
  expect(marked).toMatchObject({ left: [], leftAlone: [], settings: [] });
  expect(marked.files.length).toBeGreaterThan(100);
  expect(await programs()).toEqual(before);
  expect(project.tsc()).toEqual([]);

  expect(await adopt({ cwd: project.root, remove: true })).toMatchObject({ leftAlone: [], marks: { count: 0 } });
  expect(await programs()).toEqual(before);
});

test("taking a mark out leaves the user's own semicolon and parentheses", async () => {
  const files = {
    "src/guard.ts": [
      'import { parse } from "library"',
      "declare const shelf: unknown, settings: { verbose: any }",
      "export const verbose = settings.verbose",
      ";(shelf as { open(): ReturnType<typeof parse> }).open().sort()",
      "",
    ].join("\n"),
    "src/tight.ts": `${LIBRARY}export function name(): string {\n  return(parse("1"));\n}\n`,
  };
  const project = makeProject(files);
  expect((await adopt({ cwd: project.root })).files).toHaveLength(2);
  await adopt({ cwd: project.root, remove: true });
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
});

test("a source that is linked in twice is marked once", async () => {
  const project = makeProject({ "src/common/a.ts": LIBRARY + HOLE });
  project.link("src/again", "src/common");
  project.link("src/b.ts", "src/common/a.ts");
  await rewrite({ cwd: project.root });
  expect(await adopt({ cwd: project.root })).toMatchObject({ marks: { count: 1 }, left: [] });
  expect(project.tsc()).toEqual([]);
  expect(fs.lstatSync(project.path("src/b.ts")).isSymbolicLink()).toBe(true);
});

test("the import goes below what is about the whole file, and above what is about the next line", async () => {
  const read = "export const port = data.port;\n";
  const headers = [
    "// Copyright 2026 Example\n// All rights reserved.\n",
    "/*! Example 1.0 */\n",
    "// @generated\n",
    "/* eslint-disable no-console */\n",
    '#!/usr/bin/env node\n"use client";\n',
  ];
  const comments = ["/** The port. */\n", "// eslint-disable-next-line\n"];
  const project = makeProject({
    "src/globals.d.ts": 'declare const data: ReturnType<typeof import("library").parse>;\n',
    ...Object.fromEntries([...headers, ...comments].map((top, index) => [`src/${index}.ts`, top + read])),
  });
  await adopt({ cwd: project.root });
  const starts = [...headers.map((top) => top + IMPORT), ...comments.map((top) => `${IMPORT}\n\n${top}`)];
  expect(starts.map((start, index) => project.read(`src/${index}.ts`).slice(0, start.length))).toEqual(starts);
});

test.runIf(process.getuid?.() === 0)("a file keeps its owner", async () => {
  const project = makeProject({ "src/a.ts": LIBRARY + HOLE });
  fs.chownSync(project.path("src/a.ts"), 1234, 5678);
  expect((await adopt({ cwd: project.root })).files).toHaveLength(1);
  expect(fs.statSync(project.path("src/a.ts"))).toMatchObject({ uid: 1234, gid: 5678 });
});
