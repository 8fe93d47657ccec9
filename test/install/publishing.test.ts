import { expect, test } from "vitest";
import { publishesDeclarations } from "../../src/project/publishing.js";
import { scratch } from "../support/project.js";

const emitting = { compilerOptions: { declaration: true } };

test.each([
  ["`types`", { "package.json": { types: "dist/index.d.ts" } }, true],
  ["a condition of `exports`", { "package.json": { exports: { ".": { import: { types: "./a.d.mts" } } } } }, true],
  ["`publishConfig`", { "package.json": { publishConfig: { typings: "dist/index.d.ts" } } }, true],
  ["declarations beside `main`", { "package.json": { main: "dist/index.js" }, "tsconfig.json": emitting }, true],
  ["a tsconfig for the build", { "package.json": { exports: "./a.js" }, "tsconfig.build.json": emitting }, true],
  ["a public member", { "package.json": { private: true }, "member/package.json": { types: "a.d.ts" } }, true],
  ["a private package", { "package.json": { private: true, types: "a.d.ts" }, "tsconfig.json": emitting }, false],
  ["no entry point", { "package.json": { name: "app" }, "tsconfig.json": emitting }, false],
  ["no declarations", { "package.json": { main: "index.js" }, "tsconfig.json": {} }, false],
  [
    "a tsconfig that only checks",
    { "package.json": { main: "index.js" }, "tsconfig.json": { compilerOptions: { composite: true, noEmit: true } } },
    false,
  ],
  ["no package.json", {}, false],
])("whether a project publishes declarations, with %s", (_, files, expected) => {
  const { root } = scratch(files);
  expect(publishesDeclarations({ root, members: [`${root}/member`] })).toBe(expected);
});
