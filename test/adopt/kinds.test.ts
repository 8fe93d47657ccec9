// One project with every kind of hole, taken through the whole of adopting. Each test starts where the last one ended.
import fs from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";
import { adopt } from "../../dist/src/commands/adopt/adopt.js";
import { countNewErrors, explain } from "../../dist/src/commands/explain/explain.js";
import { restore, rewrite } from "../../dist/src/index.js";
import { snapshotsIn } from "../support/snapshots.js";
import { CONFIG, FIXTURES, projectMaker } from "./support.js";

const names = fs.readdirSync(path.join(FIXTURES, "src"));
const sources = Object.fromEntries(
  names.map((name) => [`src/${name}`, fs.readFileSync(path.join(FIXTURES, "src", name), "utf8")]),
);
// Only the strict profile refuses a callback that has types of its own.
const project = projectMaker()({
  ...sources,
  [CONFIG]: { profile: "strict" },
  "tsconfig.json": fs.readFileSync(path.join(FIXTURES, "tsconfig.json")),
});
const options = { cwd: project.root };
const expectSnapshot = snapshotsIn("adopt/marked", names);

const OLD_ERRORS = ["src/no-semicolons.ts:13 TS2322"];
/** The import that marks need moves it down. */
const MOVED_ERRORS = ["src/no-semicolons.ts:14 TS2322"];

/** `file:line declaration` for each line that ends with a declaration's name. */
function annotated(file: string, text: string) {
  return text.split("\n").flatMap((line, index) => {
    const declaration = /\S \/\/ (\S+)$/.exec(line)?.[1];
    return declaration ? `${file}:${index + 1} ${declaration}` : [];
  });
}
const expected = Object.entries(sources).flatMap(([file, text]) => annotated(file, text));

/** What `tsc` reports and emits. */
function compile() {
  const errors = project.tsc(["--noEmit", "false", "--outDir", "../out", "--rootDir", "src", "--removeComments"]);
  const emitted = fs.readdirSync(project.path("../out")).map((name) => project.read(`../out/${name}`));
  return { errors, javascript: emitted.join().replace(/[\s()]/g, "") };
}
let original: ReturnType<typeof compile>;

test("explain names the cause of every new error before the first rewrite, and changes nothing", async () => {
  original = compile();
  expect(original.errors).toEqual(OLD_ERRORS);
  const tree = project.tree();
  const { causes, errorCount } = await explain(options);
  expect(project.tree()).toEqual(tree);

  const found = causes.flatMap(({ declaration, errors }) =>
    errors.map(({ file, line }) => `${file}:${line} ${declaration}`),
  );
  expect(found.toSorted()).toEqual(expected.toSorted());
  expect(errorCount).toBe(expected.length);
  const sizes = causes.map(({ errors }) => errors.length);
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  expect(causes.find(({ declaration }) => declaration === "Reply.json")).toMatchObject({
    package: "library",
    change: { before: ["json(): Promise<any>;"], after: ["json(): Promise<unknown>;"] },
    errors: [{ file: "src/values.ts", sources: [{ file: "src/sources.ts", line: 4 }] }],
  });
});

test("the count is the same from a rewritten install", async () => {
  await rewrite(options);
  expect((await countNewErrors(options)).errorCount).toBe(expected.length);
});

test("adopt leaves the old errors, the same JavaScript and no setting", async () => {
  const { marks, settings, left } = await adopt(options);
  expect({ settings, left }).toEqual({ settings: [], left: [] });
  expect(marks.added.length).toBeLessThan(expected.length);
  for (const name of names) expectSnapshot(name, project.read(`src/${name}`));
  expect(compile()).toEqual({ ...original, errors: MOVED_ERRORS });
});

test("the marks break none of typescript-eslint's recommended rules", async () => {
  const eslint = new ESLint({
    cwd: project.root,
    overrideConfigFile: true,
    overrideConfig: typescript.configs.recommended,
  });
  const rulesBrokenBy = async (file: string, text: string) =>
    (await eslint.lintText(text, { filePath: file }))[0].messages.map(({ ruleId }) => ruleId);
  for (const [file, text] of Object.entries(sources))
    expect(await rulesBrokenBy(file, project.read(file)), file).toEqual(await rulesBrokenBy(file, text));
});

test("a second run changes nothing", async () => {
  expect(await adopt(options)).toMatchObject({ errorCount: 0, files: [] });
});

test("the same holes in new code are errors, and the marked code compiles once restored", async () => {
  const later = sources["src/callbacks.ts"]!;
  project.write({ "src/later.ts": later });
  const lineOf = (error: string) => error.split(" ")[0];
  expect(project.tsc().map(lineOf)).toEqual([...annotated("src/later.ts", later), ...MOVED_ERRORS].map(lineOf));
  await restore(options);
  expect(project.tsc()).toEqual(MOVED_ERRORS);
  project.remove("src/later.ts");
});

test("once no mark is needed, adopt gives back the sources", async () => {
  project.write({ [CONFIG]: { profile: "strict", exclude: ["library"] } });
  expect((await adopt(options)).marks.count).toBe(0);
  // A lone parameter keeps the parentheses that its type needed.
  const normal = (text: string) => text.replaceAll("(error) =>", "error =>");
  for (const [file, text] of Object.entries(sources)) expect(normal(project.read(file))).toBe(normal(text));
});
