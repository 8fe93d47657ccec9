import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { FrameworkProject } from "./framework.js";

describe("when the checker and our copy of its work disagree", () => {
  let project: FrameworkProject;
  beforeAll(() => {
    project = new FrameworkProject("vue");
    project.run("rewrite");
  });
  afterAll(() => project.dispose());

  test("the checker's errors are left, and adopt fails", () => {
    // Without its language plug-in there is no translation, but the command still has one.
    const core = "node_modules/@vue/language-core/index.js";
    const text = project.read(core);
    project.write({ [core]: `if (!process.argv[1].includes("vue-tsc")) throw new Error("Unknown version");\n${text}` });
    const { status, stdout } = project.run("adopt", "--json");
    project.write({ [core]: text });
    const { left, notCovered } = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(new Set(left.map(({ file, line }) => `${file}:${line}`))).toEqual(new Set(project.markedHoles()));
    expect(notCovered).toMatchObject([{ kind: "Vue component", advice: expect.stringContaining("Unknown version") }]);
  });

  test("a checker that crashes confirms nothing", () => {
    project.write({ "node_modules/vue-tsc/bin/vue-tsc.js": 'throw new Error("Out of order");' });
    const { stdout, stderr } = project.run("adopt");
    expect(stderr).toMatch(/Not checked: 5 Vue components .*could not confirm.*Out of order/);
    expect(stdout).toContain("in the files that were checked");
  });
});

test("a missing module in a package's own component is not blamed on the rewrite", () => {
  const project = new FrameworkProject("vue");
  onTestFinished(() => project.dispose());
  project.write({
    "node_modules/theme/package.json": { name: "theme", version: "1.0.0" },
    "node_modules/theme/Logo.vue": '<script setup lang="ts">\nimport { size } from "absent";\nvoid size;\n</script>\n',
    "src/logo.ts": 'export { default } from "theme/Logo.vue";\n',
  });
  project.run("rewrite");
  expect(project.json("adopt")).toMatchObject({ left: [], confirmedBy: ["vue-tsc"] });
  expect(project.check(project.framework.runs[0]).errors).toEqual(["node_modules/theme/Logo.vue:2"]);
});

test("the checker runs for the largest of alike libraries, and for no tsconfig that adds only tests", () => {
  const project = new FrameworkProject("vue");
  onTestFinished(() => project.dispose());
  const hole =
    '<script setup lang="ts">\nconst port: number = JSON.parse("{}");\n</script>\n<template>{{ port }}</template>\n';
  const library = (name, components, compilerOptions = {}) => ({
    [`libs/${name}/tsconfig.json`]: { extends: "../../tsconfig.base.json", compilerOptions, include: ["**/*.vue"] },
    ...Object.fromEntries(components.map((component) => [`libs/${name}/${component}.vue`, hole])),
  });
  const checker = "node_modules/vue-tsc/bin/vue-tsc.js";
  const logging = `require("fs").appendFileSync(${JSON.stringify(project.path("runs"))}, process.argv.join(" ") + "\\n");`;
  project.write({
    "tsconfig.base.json": project.read("tsconfig.json"),
    ...library("small", ["One"]),
    ...library("large", ["One", "Two"]),
    ...library("stricter", ["One"], { noUnusedLocals: true }),
    ...library("checks", ["test/One"], { noUnusedParameters: true }),
    [checker]: project.read(checker).replace("\n", () => `\n${logging}\n`),
  });
  fs.chmodSync(project.path(checker), 0o755);
  for (const own of ["src", "tsconfig.json"]) project.remove(own);
  project.run("rewrite");
  expect(project.json("adopt")).toMatchObject({ marks: { count: 5 }, left: [], confirmedBy: ["vue-tsc"] });
  expect(project.read("runs").match(/(?<=libs\/)\w+/g)).toEqual(["large", "stricter"]);
  for (const spared of ["small", "checks"]) expect(project.check(["-p", `libs/${spared}`]).errors).toEqual([]);
});
