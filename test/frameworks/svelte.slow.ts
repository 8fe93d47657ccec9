import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { describeFramework, FrameworkProject, TOOLS } from "./framework.js";

describeFramework("svelte");

test("svelte-check before 4.8, which is one file, translates too", () => {
  const project = new FrameworkProject("svelte");
  onTestFinished(() => project.dispose());
  project.remove("node_modules/svelte-check");
  fs.cpSync(`${TOOLS}/../older-tools/node_modules/svelte-check`, project.path("node_modules/svelte-check"), {
    recursive: true,
  });
  const { causes, notCovered } = JSON.parse(project.run("explain", "--json").stdout);
  const places = causes.flatMap(({ errors }) => errors.map(({ file, line }) => `${file}:${line}`));
  expect([new Set(places), notCovered]).toEqual([new Set(project.markedHoles()), []]);
});
