import fs from "node:fs";
import { expect, test } from "vitest";
import { REPOSITORY, scratch, typesPackage } from "../support/project.js";
import { SHARED_CACHE, TOOLS } from "./framework.js";

const OLDER_TOOLS = `${import.meta.dirname}/older-tools`;
const MAIN = [
  'import { prefix } from "./names";',
  "",
  "export const port = (text: string): number => JSON.parse(text).port + prefix;",
  "export const calm = (work: Promise<void>) =>",
  "\twork.catch((error: Error) => error.message);",
  "",
].join("\n");

/** The tool must accept the sources before `adopt` and after it. */
function expectToPass(files, installed, [bin, ...args], env = {}) {
  const project = scratch({
    ...typesPackage(),
    "package.json": { private: true, dependencies: { typescript: "*" } },
    "tsconfig.json": {
      compilerOptions: { strict: true, lib: ["es2022"], types: [], module: "preserve", noEmit: true },
      include: ["src"],
    },
    "src/names.ts": "export const prefix = 1;\n",
    "src/main.ts": MAIN,
    ...files,
  });
  project.env = SHARED_CACHE;
  fs.cpSync(`${TOOLS}/node_modules/typescript`, project.path("node_modules/typescript"), { recursive: true });
  project.link(installed.slice(installed.lastIndexOf("node_modules/")), installed);
  const run = () => project.exec(process.execPath, [`node_modules/${bin}`, ...args], { env });
  expect(run()).toMatchObject({ status: 0 });
  const { marks, warnings } = project.json("adopt");
  expect([marks.count, warnings.filter(({ code }) => code === "formatter-failed")]).toEqual([2, []]);
  expect(run()).toMatchObject({ status: 0 });
}

test.each(["biome.json", ".biome.json"])("marks pass Biome's formatter, import order and rules under %s", (name) => {
  const command = ["@biomejs/biome/bin/biome", "check", "--error-on-warnings", "src"];
  expectToPass({ [name]: "{}\n" }, `${TOOLS}/node_modules/@biomejs`, command);
});

test("marks pass oxfmt", () => {
  const files = { ".oxfmtrc.json": { useTabs: true, printWidth: 80 } };
  expectToPass(files, `${TOOLS}/node_modules/oxfmt`, ["oxfmt/bin/oxfmt", "--check", "src"]);
});

test("marks pass ESLint 9 with an .eslintrc", () => {
  const parser = `${REPOSITORY}/node_modules/@typescript-eslint/parser/dist/index.js`;
  const files = {
    ".eslintrc.json": { root: true, parser, plugins: ["import"], rules: { "import/order": "error" } },
    // A stand-in for the plug-in, whose order is the opposite of ours: types come last.
    "node_modules/eslint-plugin-import/index.js": `exports.rules = { order: {
      meta: { fixable: "code" },
      create: ({ sourceCode, report }) => ({
        "ImportDeclaration[importKind=type] + ImportDeclaration"(node) {
          const above = node.parent.body[node.parent.body.indexOf(node) - 1];
          const swap = (fixer) => [fixer.replaceText(above, sourceCode.getText(node)), fixer.replaceText(node, sourceCode.getText(above))];
          report({ node, message: "Types come last.", fix: swap });
        },
      }),
    } };`,
  };
  const command = ["eslint/bin/eslint.js", "src/main.ts"];
  expectToPass(files, `${OLDER_TOOLS}/node_modules/eslint`, command, { ESLINT_USE_FLAT_CONFIG: "false" });
});

test("the new files of fix pass the layout rules of typed linting", () => {
  const parser = `${REPOSITORY}/node_modules/@typescript-eslint/parser/dist/index.js`;
  const project = scratch({
    "package.json": { private: true, dependencies: { valibot: "*" } },
    "tsconfig.json": {
      compilerOptions: { strict: true, lib: ["es2022"], types: [], module: "preserve", noEmit: true },
    },
    "src/main.ts": 'export const port = JSON.parse("1") as number;\n',
    ".eslintrc.json": {
      root: true,
      parser,
      parserOptions: { project: "tsconfig.json" },
      plugins: ["style"],
      rules: { "style/indent": ["error", "tab"] },
    },
    "node_modules/eslint-plugin-style/index.js":
      'exports.rules = { indent: require("eslint/use-at-your-own-risk").builtinRules.get("indent") };',
  });
  project.env = SHARED_CACHE;
  project.link("node_modules/eslint", `${OLDER_TOOLS}/node_modules/eslint`);
  project.link("node_modules/valibot", `${TOOLS}/node_modules/valibot`);
  expect(project.json("fix").fixed).toHaveLength(1);
  const lint = ["node_modules/eslint/bin/eslint.js", "src/main.ts", "src/checked.ts"];
  expect(project.exec(process.execPath, lint, { env: { ESLINT_USE_FLAT_CONFIG: "false" } })).toMatchObject({
    status: 0,
  });
});
