// typescript-eslint takes a type for the built-in `Error` or `Promise` only if the compiler says its file is a library.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { REPOSITORY } from "../support/project.js";
import { CompilerProject, installCompilers } from "./compilers.js";

const SOURCE = `export function fail(): never { throw new RangeError("A built-in error may be thrown"); }
export function complain(): never { throw "A string may not"; }
export const link = \`See \${new URL("https://example.com")}\`;
Promise.resolve();
`;
const FINDINGS = ["2 only-throw-error", "4 no-floating-promises"];

// `restrict-template-expressions` allows the library's `URL`, which is in the host's bundle.
const CONFIG = `import tseslint from "typescript-eslint";
export default {
  ...tseslint.configs.base,
  files: ["src/*.ts"],
  languageOptions: { parser: tseslint.parser, parserOptions: { project: process.env.TSCONFIG } },
  rules: {
    "@typescript-eslint/no-floating-promises": "error",
    "@typescript-eslint/only-throw-error": "error",
    "@typescript-eslint/restrict-template-expressions": "error",
  },
};
`;

class LintedProject extends CompilerProject {
  constructor(version: string) {
    super(version, { node: false });
    const { bundles } = this.json("lib", "--out", "types", "--lib", "es2022", "dom", "esnext.disposable");
    this.write({
      "src/main.ts": SOURCE,
      "tsconfig.json": {
        compilerOptions: { strict: true, noLib: true, noEmit: true, types: [] },
        files: bundles.map(({ path }) => path),
        include: ["src"],
      },
      "../linter/eslint.config.mjs": CONFIG,
    });
    // This repository's linter, beside the project's compiler in place of the repository's.
    for (const name of fs.readdirSync(path.join(REPOSITORY, "node_modules"))) {
      const owner = name === "typescript" ? this.root : REPOSITORY;
      this.link(`../linter/node_modules/${name}`, path.join(owner, "node_modules", name));
    }
  }

  /** The linter's findings, as `line rule`. */
  lint(tsconfig: string) {
    const eslint = ["--preserve-symlinks", "--preserve-symlinks-main", "../linter/node_modules/eslint/bin/eslint.js"];
    const args = [...eslint, "--config", "../linter/eslint.config.mjs", "--format", "json", "src"];
    const { stdout, stderr } = this.exec(process.execPath, args, { env: { TSCONFIG: this.path(tsconfig) } });
    expect(stdout, stderr).not.toBe("");
    const [{ messages }] = JSON.parse(stdout);
    return messages.map(({ line, ruleId, message }) => `${line} ${ruleId?.split("/")[1] ?? message}`);
  }
}

beforeAll(installCompilers);

describe("TypeScript 5.9", () => {
  let project: LintedProject;
  beforeAll(() => void (project = new LintedProject("5.9")));
  afterAll(() => project.dispose());

  test("the linter knows the built-ins of the bundles", () => {
    expect(project.lint("tsconfig.json")).toEqual(FINDINGS);
  });

  test("a bundle from before the directive is still ours to replace", () => {
    const file = "types/es2022.sound.lib.d.ts";
    const current = project.read(file);
    project.write({ [file]: current.replace('/// <reference no-default-lib="true"/>\n', "") });
    expect(project.json("lib", "--out", "types", "--lib", "es2022").filesWritten).toBe(1);
    expect(project.read(file)).toBe(current);
  });
});

describe("TypeScript 6.0", () => {
  let project: LintedProject;
  beforeAll(() => void (project = new LintedProject("6.0")));
  afterAll(() => project.dispose());

  test("the linter does not know the built-ins of the bundles, as the docs warn", () => {
    expect(project.lint("tsconfig.json")).toEqual([
      "1 only-throw-error",
      "2 only-throw-error",
      "3 restrict-template-expressions",
    ]);
  });

  test("it knows them with the tsconfig that the docs give", () => {
    const page = fs.readFileSync(path.join(REPOSITORY, "docs/standard-library.md"), "utf8");
    const [, tsconfig] = /`tsconfig\.eslint\.json`[^]*?```json\n([^]*?)```/.exec(page) ?? [];
    project.write({ "tsconfig.eslint.json": tsconfig });
    expect(project.lint("tsconfig.eslint.json")).toEqual(FINDINGS);
  });
});
