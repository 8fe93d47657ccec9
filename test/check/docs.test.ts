import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { FINDING_KINDS, RULE_NAMES } from "../../src/project/config/check-rules.js";
import { REPOSITORY, Scratch } from "../support/project.js";
import { check, places } from "./helpers.js";

const [page, details] = ["check", "rules"].map((name) =>
  fs.readFileSync(path.join(REPOSITORY, `docs/${name}.md`), "utf8"),
);
const sectionOf = (text, rule) => text.split(`## ${rule}\n`)[1]?.split("\n#")[0] ?? "";
/** The code blocks under a rule's heading that have a reported line. */
const examplesOf = (rule) =>
  [...(sectionOf(page, rule) + sectionOf(details, rule)).matchAll(/```ts\n([^]*?)```/g)]
    .map(([, code], index) => ({ rule, file: `${rule}.${index}.ts`, code }))
    .filter(({ code }) => code.includes(" reported"));
const examples = RULE_NAMES.flatMap(examplesOf);

const compilerOptions = {
  strict: true,
  target: "es2022",
  lib: ["es5", "es2015.core"],
  module: "preserve",
  types: [],
  moduleDetection: "force",
  noEmit: true,
};
const project = new Scratch({
  "tsconfig.json": { compilerOptions },
  ...Object.fromEntries(examples.map(({ file, code }) => [file, code])),
});
project.link("node_modules/soundly-typed", REPOSITORY);
afterAll(() => project.dispose());

let found;
beforeAll(() => {
  found = places(check(project, { allRules: true, settings: { rules: { "distributed-test": true } } }));
});

test("tsc accepts every example", () => {
  expect(project.tsc()).toEqual([]);
});

test("every rule has an example", () => {
  expect([...new Set(examples.map(({ rule }) => rule))]).toEqual(RULE_NAMES);
});

test.each(examples)("the example $file is reported, and throws what it says", ({ rule, file, code }) => {
  const line = code.split("\n").findIndex((text) => text.includes(" reported")) + 1;
  expect(found.filter((place) => place.startsWith(file))).toEqual([`${file}:${line} ${rule}`]);

  const script = ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS });
  expect(() => vm.runInNewContext(script, { exports: {} })).toThrow(code.match(/\/\/ TypeError: (.*)/)[1]);
});

test("every page in the catalogue leads to a heading", () => {
  const anchors = [...page.matchAll(/^#+ (.*)$/gm)].map(
    ([, title]) => `docs/check.md#${title.toLowerCase().replaceAll(" ", "-")}`,
  );
  for (const { page } of Object.values(FINDING_KINDS)) expect(anchors).toContain(page);
});
