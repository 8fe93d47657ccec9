// What marks look like in each kind of file, and where a setting takes their place.
import { expect, test } from "vitest";
import { adopt } from "../../dist/src/commands/adopt/adopt.js";
import { explain } from "../../dist/src/commands/explain/explain.js";
import { restore, rewrite } from "../../dist/src/index.js";
import { packageFiles, REPOSITORY } from "../support/project.js";
import { CONFIG, IMPORT, MARK, projectMaker, smallCompiler } from "./support.js";

const makeProject = projectMaker();
const withCompiler = (files) => makeProject({ ...smallCompiler(), ...files });
const lines = (...parts) => `${parts.join("\n")}\n`;

const READ = 'JSON.parse("{}").id';
const MARKED = '(JSON.parse("{}") as Unchecked).id';

test("the import goes where the file would have it, and comes out again", async () => {
  const body = (read) => `export const id = ${read};`;
  const cases = {
    "src/client.ts": [(mark) => ['"use client";', "", ...(mark ? [IMPORT, ""] : []), "/** The id. */"]],
    "src/header.ts": [(mark) => ['/// <reference lib="es5" />', ...(mark ? [IMPORT, ""] : [])]],
    "src/sorted.ts": [
      (mark) => ['import { parse } from "library"; // Ours.', ...(mark ? [IMPORT] : []), 'import "./header";'],
    ],
    "src/relative.ts": [(mark) => [...(mark ? [IMPORT.replaceAll('"', "'").slice(0, -1)] : []), "import './header'"]],
  };
  const sourcesWith = (isMarked) =>
    Object.fromEntries(
      Object.entries(cases).map(([file, [head]]) => [file, lines(...head(isMarked), body(isMarked ? MARKED : READ))]),
    );
  const project = withCompiler(sourcesWith(false));
  const read = () => Object.fromEntries(Object.keys(cases).map((file) => [file, project.read(file)]));
  await adopt({ cwd: project.root });
  expect(read()).toEqual(sourcesWith(true));
  expect(project.run("init", "--remove").stdout).toContain(
    "4 files have marks. `soundly-typed adopt --remove` takes them out.",
  );
  await adopt({ cwd: project.root, remove: true });
  expect(read()).toEqual(sourcesWith(false));
});

test("a script stays a script, and a file keeps its own name Unchecked", async () => {
  const project = withCompiler({
    "src/script.ts": `var id = ${READ};\n`,
    "src/own.ts": `export type Unchecked = string;\nexport const other = [id, ${READ}];\n`,
  });
  await rewrite({ cwd: project.root });
  await adopt({ cwd: project.root });
  for (const file of ["src/script.ts", "src/own.ts"])
    expect(project.read(file)).toContain('as import("soundly-typed/types").Unchecked).id');
  expect(project.tsc()).toEqual([]);
  expect((await explain({ cwd: project.root })).marks).toEqual({ count: 2, stale: [] });
});

test("where soundly-typed is not installed, a mark is a type with a comment", async () => {
  const project = withCompiler({ "src/a.ts": `export const id = ${READ};\n` });
  project.remove("node_modules/soundly-typed");
  await adopt({ cwd: project.root });
  expect(project.read("src/a.ts")).toBe(`export const id = (JSON.parse("{}") as any ${MARK}).id;\n`);
});

test("a library's declarations do not name a mark", async () => {
  const project = withCompiler({
    "package.json": { name: "published", types: "out/index.d.ts" },
    "src/index.ts": lines(
      'import type { Reply, Typed } from "library";',
      "export const namesOf = (reply: Reply) => [reply.body.first, reply.body.last];",
      "export const idOf = (typed: Typed) => typed.data.id;",
    ),
  });
  await rewrite({ cwd: project.root });
  expect(await adopt({ cwd: project.root })).toMatchObject({ marks: { count: 3 }, settings: [], left: [] });
  expect(project.tsc(["--noEmit", "false", "--declaration", "--outDir", "out", "--rootDir", "src"])).toEqual([]);
  expect(project.read("out/index.d.ts")).not.toMatch(/Unchecked|soundly-typed/);
});

test("what was precise stays precise", async () => {
  const project = withCompiler({
    "src/a.ts": lines(
      'import { send, type Reply } from "library";',
      "interface Fault { code: number }",
      "export const calm = (work: Promise<void>) => work.catch((fault: Fault) => fault.code);",
      "export const idOf = (reply?: Reply) => reply?.body.id;",
      "export const tokenOf = () => send('/').then(({ body }) => body.token);",
    ),
  });
  await rewrite({ cwd: project.root });
  expect(await adopt({ cwd: project.root })).toMatchObject({ marks: { count: 3 }, settings: [], left: [] });
  const typos = project
    .read("src/a.ts")
    .replace("fault.code", "fault.kode")
    .replace("?.body", "?.bdy")
    .replace("{ body }", "{ body, statos }");
  project.write({ "src/a.ts": typos });
  for (const step of [() => undefined, () => restore({ cwd: project.root })]) {
    await step();
    expect(project.tsc().map((error) => error.split(" ")[0])).toEqual(["src/a.ts:4", "src/a.ts:5", "src/a.ts:6"]);
  }
});

test("a cast to the expected type is refused if that type has an any of its own", async () => {
  const project = withCompiler({
    ...packageFiles("boxes", "export declare function open(): { id: number; content: any };"),
    "src/a.ts": lines(
      'import { open } from "boxes";',
      "declare function ship(box: { id: any; content: string }): void;",
      "ship(open());",
    ),
  });
  await adopt({ cwd: project.root });
  expect(project.read("src/a.ts")).toContain("ship(open() as { id: number; content: Unchecked; });");
});

test("an assertion that the compiler now refuses gets one mark", async () => {
  const project = withCompiler({
    ...packageFiles("rows", "export declare function query(): { [column: string]: any }[];"),
    "src/a.ts": lines(
      'import { query } from "rows";',
      "interface User { id: number }",
      "export const users = query() as User[];",
    ),
  });
  await rewrite({ cwd: project.root });
  expect(project.tsc()).toEqual(["src/a.ts:3 TS2352"]);
  expect(await adopt({ cwd: project.root })).toMatchObject({ marks: { count: 1 }, settings: [], left: [] });
  expect(project.read("src/a.ts")).toContain("query() as Unchecked as User[]");
});

test("wiring gets a keep and no cast, and explain says that there is nothing to fix", async () => {
  const source = lines(
    'import { codec, session } from "parts";',
    'import { create, use } from "server";',
    "create({ codec });",
    "use(session());",
    "export const ring = (): void => JSON.parse('1');",
    "export const quiet = (work: Promise<void>) => work.catch((_error: Error) => 0);",
  );
  const project = withCompiler({
    [CONFIG]: { profile: "strict" },
    ...packageFiles(
      "parts",
      "export declare const codec: { decode(data: { json: string }): string };\nexport declare function session(): any;",
    ),
    ...packageFiles(
      "server",
      "export interface Codec { decode(data: any): string }\nexport declare function create(options: { codec: Codec }): void;\nexport declare function use(handler: (path: string) => void): void;",
    ),
    "src/a.ts": source,
  });
  const { causes } = await explain({ cwd: project.root });
  expect(causes.map(({ declaration, nothingToFix }) => `${declaration} ${nothingToFix}`).sort()).toEqual([
    "Codec.decode wiring",
    "JSON.parse unread",
    "Promise.catch unread",
    "session wiring",
  ]);
  await rewrite({ cwd: project.root });
  const { settings, marks } = await adopt({ cwd: project.root });
  expect(settings.map(({ declaration }) => declaration).sort()).toEqual(["Codec.decode", "session"]);
  expect(marks.added.map(({ line }) => line)).toEqual([5, 6]);
  expect(project.tsc()).toEqual([]);
});

test("an error inside another package's callback is not blamed on that package", async () => {
  const project = withCompiler({
    ...packageFiles(
      "forms",
      "export declare function form(render: (bag: { submit(): Promise<any> }) => unknown): void;",
    ),
    ...packageFiles(
      "dates",
      "export interface Adapter { date(): any }\nexport declare function provide<T extends { date(): string }>(): void;",
    ),
    "src/a.ts": lines(
      'import { provide, type Adapter } from "dates";',
      'import { form } from "forms";',
      "form((bag) => [bag.submit(), provide<Adapter>()]);",
    ),
  });
  expect((await explain({ cwd: project.root })).causes).toMatchObject([
    { package: "dates", declaration: "Adapter.date" },
  ]);
});

test("a mark that the user wrote in another form is counted, never stale, and leaves its type", async () => {
  const source = (mark, bare, head) =>
    lines(
      ...head,
      "interface User { name: string }",
      `export const user = JSON.parse("{}") as ${mark};`,
      `export let loose: ${bare};`,
    );
  const project = withCompiler({ "src/a.ts": source("Unchecked<User>", "Unchecked", [IMPORT]) });
  expect((await explain({ cwd: project.root })).marks).toEqual({ count: 2, stale: [] });
  await adopt({ cwd: project.root, remove: true });
  expect(project.read("src/a.ts")).toBe(source("User", "any", []));
});

test("Prettier formats the files that it accepted before, and no others", async () => {
  const long = `export const aNameThatIsLongEnoughToNeedABreak: number = ${READ};\n`;
  const covered = `// @ts-expect-error: old\nexport const aNameOfSomeLength: [number, string] = [${READ}, 12];\n`;
  const project = withCompiler({
    ".prettierrc": "{}\n",
    ".prettierignore": "src/ignored.ts\n",
    "src/neat.ts": long,
    "src/ignored.ts": long,
    "src/messy.ts": long.replace(" = ", "  = "),
    "src/covered.ts": `const text = JSON.parse("{}");\n${covered.replace(READ, "text.id")}text.trim();\n`,
  });
  project.write(
    packageFiles("prettier", {
      "index.js": `module.exports = require(${JSON.stringify(`${REPOSITORY}/node_modules/prettier`)});`,
    }),
  );
  await adopt({ cwd: project.root });
  expect(project.read("src/neat.ts")).toContain('number = (\n  JSON.parse("{}") as Unchecked\n).id;');
  for (const file of ["src/ignored.ts", "src/messy.ts"]) expect(project.read(file)).toContain(`${MARKED};`);
  expect(project.tsc()).toEqual([]);
});

test("ESLint orders the new import, unless the file broke that rule before", async () => {
  // A stand-in for the plug-ins that sort imports: those of types come first.
  const config = `const order = {
    meta: { fixable: "code" },
    create: ({ sourceCode, report }) => ({
      "ImportDeclaration:not([importKind=type]) + ImportDeclaration[importKind=type]"(node) {
        const above = node.parent.body[node.parent.body.indexOf(node) - 1];
        const swap = (fixer) => [fixer.replaceText(above, sourceCode.getText(node)), fixer.replaceText(node, sourceCode.getText(above))];
        report({ node, message: "Types come first.", fix: swap });
      },
    }),
  };
  console.log("A configuration may print.");
  module.exports = [{
    files: ["**/*.ts"],
    languageOptions: { parser: require(${JSON.stringify(`${REPOSITORY}/node_modules/typescript-eslint/dist/index.js`)}).parser },
    plugins: { import: { rules: { order } } },
    rules: { "import/order": "error", "prefer-const": "error" },
  }];`;
  const [value, type] = ['import { one } from "./base.js";\n', 'import type { Two } from "./base.js";\n'];
  const project = withCompiler({
    "eslint.config.cjs": config,
    "src/base.ts": "export const one = 1;\nexport type Two = 2;\n",
    "src/neat.ts": `import { one } from "base";\nlet id: number = ${READ};\nexport const sum = id + one;\n`,
    "src/messy.ts": `${value}${type}export const id: Two | typeof one = ${READ};\n`,
    ...packageFiles("base", "export declare const one: 1;\n"),
    ...packageFiles("eslint", {
      "index.js": `module.exports = require(${JSON.stringify(`${REPOSITORY}/node_modules/eslint`)});`,
    }),
  });
  await adopt({ cwd: project.root });
  expect(project.read("src/neat.ts")).toMatch(/^import type \{ Unchecked \}.*\nimport \{ one \}.*\nlet id/);
  expect(project.read("src/messy.ts")).toContain(`${value}${type}`);
  expect(project.tsc()).toEqual([]);
});
