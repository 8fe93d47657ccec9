import path from "node:path";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { layers } from "../../scripts/layers.js";
import { REPOSITORY } from "../support/project.js";

function lint(file, text) {
  const config = {
    files: ["**/*.ts"],
    languageOptions: { parser: tseslint.parser },
    plugins: { local: { rules: { layers } } },
    rules: { "local/layers": "error" },
  };
  return new Linter({ cwd: REPOSITORY })
    .verify(text, config, path.join(REPOSITORY, file))
    .map(({ message }) => message);
}

test.each([
  'import { plan } from "../engine/plan.js";',
  'import type { Plan } from "../engine/plan.js";',
  'export { plan } from "../engine/plan.js";',
  'await import("../engine/plan.js");',
])("the linter lets %s run downwards only", (text) => {
  expect(lint("src/base/new.ts", text)).toEqual([
    "src/base/ may not import from src/engine/, which is a higher layer.",
  ]);
  expect(lint("src/store/new.ts", text)).toEqual([]);
});

test("the linter refuses a circle inside a layer", () => {
  expect(lint("src/base/errors.ts", 'import "./json.js";')).toEqual(["src/base/json.ts leads back to this file."]);
});

test("the linter keeps everyone out of a command's insides, and lets only a few call it", () => {
  expect(lint("src/cli/new.ts", 'import "../commands/init/init.js";')).toEqual([]);
  expect(lint("src/commands/adopt/new.ts", 'import "../rewrite/rewrite.js";')).toEqual([]);
  expect(lint("src/cli/new.ts", 'import "../commands/init/hook.js";')).toEqual([
    "src/commands/init/hook.ts is private to the init command.",
  ]);
  expect(lint("src/commands/status/new.ts", 'import "../rewrite/rewrite.js";')).toEqual([
    "src/commands/status/new.ts may not call the rewrite command.",
  ]);
  expect(lint("src/eslint/new.ts", 'import "../commands/check/check.js";')).toEqual([
    "src/eslint/new.ts may not call the check command.",
  ]);
});
