import fs from "node:fs";
import { expect, test } from "vitest";
import { TINY_COMPILER } from "../install/sample.js";
import { packageFiles, REPOSITORY, scratch } from "../support/project.js";

test("a build with other messages reuses the cache, and one with another rule does not", () => {
  const project = scratch({
    "package.json": {},
    ...TINY_COMPILER,
    ...packageFiles("a", "export declare const a: any;"),
  });
  for (const part of ["dist", "package.json"])
    fs.cpSync(`${REPOSITORY}/${part}`, project.path(`../tool/${part}`), { recursive: true });
  fs.symlinkSync(`${REPOSITORY}/node_modules`, project.path("../tool/node_modules"), "junction");
  const proposesAfterChanging = (...files) => {
    for (const file of files.map((name) => `../tool/dist/${name}`))
      project.write({ [file]: `${project.read(file)}void 0;\n` });
    const { stderr } = project.exec(process.execPath, ["../tool/dist/src/cli/main.js", "rewrite"], {
      env: { NODE_DEBUG: "soundly-typed" },
    });
    return Number(/propose: (\d+) of/.exec(stderr)[1]) > 0;
  };
  expect(proposesAfterChanging()).toBe(true);
  expect(proposesAfterChanging("src/cli/status.js", "src/rules/notices.js", "transforms/any/about.js")).toBe(false);
  for (const file of ["transforms/any/conventions.js", "src/engine/verify/blame/mends.js", "src/base/text/splice.js"])
    expect(proposesAfterChanging(file), file).toBe(true);
});
