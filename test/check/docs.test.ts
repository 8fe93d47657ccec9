import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { FINDING_KINDS, RULE_NAMES } from "../../src/project/config/check-rules.js";
import { REPOSITORY, Scratch } from "../support/project.js";
import { check, places } from "./helpers.js";

const page = fs.readFileSync(path.join(REPOSITORY, "docs/check.md"), "utf8");
const exampleOf = (rule) => page.split(`### ${rule}\n`)[1].match(/```ts\n([^]*?)```/)[1];

const compilerOptions = {
  strict: true,
  target: "es2022",
  lib: ["es5"],
  types: [],
  moduleDetection: "force",
  noEmit: true,
};
const project = new Scratch({
  "tsconfig.json": { compilerOptions },
  ...Object.fromEntries(RULE_NAMES.map((rule) => [`${rule}.ts`, exampleOf(rule)])),
});
afterAll(() => project.dispose());

let found;
beforeAll(() => {
  found = places(check(project));
});

test("tsc accepts every example", () => {
  expect(project.tsc()).toEqual([]);
});

test.each(RULE_NAMES)("the example of %s is reported, and throws what it says", (rule) => {
  const example = exampleOf(rule);
  const line = example.split("\n").findIndex((text) => text.includes(" reported")) + 1;
  expect(found.filter((place) => place.startsWith(rule))).toEqual([`${rule}.ts:${line} ${rule}`]);

  const script = ts.transpile(example, { target: ts.ScriptTarget.ES2022 });
  expect(() => vm.runInNewContext(script)).toThrow(example.match(/\/\/ TypeError: (.*)/)[1]);
});

test("every page in the catalogue leads to a heading", () => {
  const anchors = [...page.matchAll(/^#+ (.*)$/gm)].map(
    ([, title]) => `docs/check.md#${title.toLowerCase().replaceAll(" ", "-")}`,
  );
  for (const { page } of Object.values(FINDING_KINDS)) expect(anchors).toContain(page);
});
