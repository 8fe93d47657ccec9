import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { describeFramework, FrameworkProject, TOOLS } from "./framework.js";

describeFramework("svelte");

const OLDER_TOOLS = `${TOOLS}/../older-tools/node_modules`;

function expectHolesFound(arrange) {
  const project = new FrameworkProject("svelte");
  onTestFinished(() => project.dispose());
  arrange(project, (name) => {
    project.remove(`node_modules/${name}`);
    fs.cpSync(`${OLDER_TOOLS}/${name}`, project.path(`node_modules/${name}`), { recursive: true });
  });
  const { causes, notCovered } = JSON.parse(project.run("explain", "--json").stdout);
  const places = causes.flatMap(({ errors }) => errors.map(({ file, line }) => `${file}:${line}`));
  expect([new Set(places), notCovered]).toEqual([new Set(project.markedHoles()), []]);
}

test("svelte-check before 4.8, which is one file, translates too", () => {
  expectHolesFound((_, install) => install("svelte-check"));
});

test("the project's own svelte2tsx translates, whatever svelte-check's bundle looks like", () => {
  expectHolesFound((project, install) => {
    ["svelte2tsx", "dedent-js", "scule"].forEach(install);
    project.write({ "node_modules/svelte-check/dist/src/index.js": "" });
  });
});
