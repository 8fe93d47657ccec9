import { expect, onTestFinished, test, vi } from "vitest";
import { fix } from "../../dist/src/index.js";
import { REPOSITORY } from "../support/project.js";
import { build, projectMaker } from "./support.js";

const makeProject = projectMaker();
const lines = (...all) => `${all.join("\n")}\n`;
const CLAIM = "export const read = (text: string) => JSON.parse(text) as { id: number };\n";

test("bad input names the cause and the next step, and changes nothing", () => {
  const project = makeProject(undefined, { "src/a.ts": CLAIM, "pnpm-lock.yaml": "" });
  const tree = project.tree();
  expect(project.run("fix")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/This package does not depend on Zod or Valibot.*Run `pnpm add zod`,/),
  });
  expect(project.run("fix", "src/b.ts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("src/b.ts does not exist"),
  });
  expect(project.tree()).toEqual(tree);
});

test("a dry run writes nothing, a source narrows the work, and uncommitted changes need --force", () => {
  const project = makeProject("valibot", {
    "src/a.ts": `import { decode } from "wire";\n${CLAIM}export const name = decode("") as string;\n`,
  });
  const tree = project.tree();
  const { stdout } = project.run("fix", "--dry-run", "--source", "wire");
  expect(stdout).toContain('+export const name = checked(v.string(), decode(""));');
  expect(stdout).toContain("Would write 1 check in 1 file.");
  expect(project.tree()).toEqual(tree);
  project.exec("git", ["init", "-q"]);
  expect(project.run("fix")).toMatchObject({ status: 2, stderr: expect.stringContaining("uncommitted changes") });
});

test("with --warn bad data is logged and let through, and --warn never adds to checks that throw", async () => {
  const project = makeProject("valibot", { "src/a.ts": CLAIM });
  const options = { cwd: project.root, warn: true };
  expect((await fix(options)).helpers).toEqual([{ file: "src/checked.ts", onBadData: "warn" }]);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  expect((await build(project).load("a")).read('{ "id": "secret" }')).toEqual({ id: "secret" });
  expect(warn.mock.calls.map(([error]) => error.message)).toEqual(["Unexpected data. id: expected number"]);

  project.write({
    "src/checked.ts": project.read("src/checked.ts").replace("console.warn(error);", "throw error;"),
    "src/b.ts": CLAIM,
  });
  await expect(fix(options)).rejects.toThrow("The checks in src/checked.ts throw");
});

test("it reuses a schema of the user's, and imports nothing that runs other code", async () => {
  const project = makeProject(
    "zod",
    {
      "src/schemas.ts": lines(
        "import { z } from 'zod'",
        "export const Pet = z.object({ name: z.string().min(1) })",
        "export const Aged = z.object({ age: z.string().transform(Number) })",
      ),
      "src/server.ts": lines(
        "import 'wire'",
        "export enum Kind { Cat = 'cat', Dog = 'dog' }",
        "export interface Home { kind: Kind }",
      ),
      "src/pages/a.ts": lines(
        "import type { z } from 'zod'",
        "import type { Aged, Pet } from '@/schemas'",
        "import type { Home } from '@/server'",
        "",
        "export function read(text: string, checked: boolean) {",
        "  const pet = JSON.parse(text) as z.infer<typeof Pet>",
        "  ;[pet].pop()",
        "  return [checked, JSON.parse(text) as z.infer<typeof Aged>, JSON.parse(text) as Home]",
        "}",
      ),
    },
    { module: "preserve", paths: { "@/*": ["./src/*"] } },
  );
  expect((await fix({ cwd: project.root })).left).toEqual([]);
  expect(project.tsc(["--noEmit"])).toEqual([]);
  const [page, shared] = [project.read("src/pages/a.ts"), project.read("src/checked-schemas.ts")];
  expect(page).toContain("import { checked as checkedData } from '@/checked'\n");
  expect(page).toMatch(/const pet = checkedData\(Pet\d?, JSON.parse\(text\)\)\n {2};\[pet\]/);
  expect(page).toContain("zod.ZodType<z.infer<typeof Aged>> = ");
  expect(shared).toContain("import type { Home, Kind } from '@/server'\n");
  expect(shared).toContain("z.custom<Kind>((value) => value === 'cat' || value === 'dog')");
});

test("without strictNullChecks, and past the size limit, a place is left", async () => {
  const wide = Array.from({ length: 4000 }, (_, index) => `m${index}: string`).join("; ");
  const project = makeProject("zod", {
    "src/wide.ts": `export const wide = JSON.parse("") as { ${wide} };\n`,
    "lax/tsconfig.json": { compilerOptions: { strict: false, lib: ["es5"], types: [] } },
    "lax/a.ts": CLAIM,
  });
  const { left, files } = await fix({ cwd: project.root });
  expect([files, left.map(({ reason }) => reason)]).toEqual([
    [],
    [expect.stringContaining("strictNullChecks"), expect.stringContaining("more than 3000 parts")],
  ]);
});

test("the project's Prettier and ESLint lay the result out, new files and the order of imports included", async () => {
  const rule = `{ meta: { type: "layout", fixable: "code" }, create: ({ sourceCode, report }) => ({ Program({ body }) {
    const imports = body.filter(({ type }) => type === "ImportDeclaration");
    const sorted = imports.toSorted((a, b) => (a.source.value < b.source.value ? -1 : 1));
    if (sorted.some((each, index) => each !== imports[index]))
      report({ node: imports[0], message: "Unsorted", fix: (fixer) => imports.map((each, index) => fixer.replaceText(each, sourceCode.getText(sorted[index]))) });
  } }) }`;
  const project = makeProject("zod", {
    ".prettierrc": { printWidth: 60, singleQuote: true },
    "eslint.config.js": `import ts from "typescript-eslint";\nexport default [{ files: ["src/*.ts"], languageOptions: { parser: ts.parser }, plugins: { import: { rules: { order: ${rule} } } }, rules: { "import/order": "error" } }];`,
    "src/a.ts": lines(
      "import { decode } from 'wire';",
      "",
      "export const a = decode('') as { id: number; b: string };",
    ),
  });
  for (const name of ["prettier", "eslint", "typescript-eslint"])
    project.link(`node_modules/${name}`, `${REPOSITORY}/node_modules/${name}`);
  expect((await fix({ cwd: project.root })).warnings).toEqual([]);
  expect(project.read("src/a.ts").match(/(?<=from ').*(?=')/g)).toEqual(["./checked.js", "wire", "zod"]);
  expect(
    project.exec(process.execPath, ["node_modules/prettier/bin/prettier.cjs", "--check", "src/a.ts", "src/checked.ts"])
      .status,
  ).toBe(0);
});

test("a script outside the tsconfig's rootDir gets its check", async () => {
  const project = makeProject("valibot", { "src/a.ts": "export {};\n", "scripts/seed.ts": CLAIM }, { outDir: "out" });
  expect(await fix({ cwd: project.root })).toMatchObject({ fixed: [{ file: "scripts/seed.ts" }], left: [] });
});
