import fs from "node:fs";
import { expect, test } from "vitest";
import { adopt } from "../../dist/src/commands/adopt/adopt.js";
import { explain } from "../../dist/src/commands/explain/explain.js";
import { rewrite } from "../../dist/src/index.js";
import { packageFiles } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";
import { CONFIG, IMPORT, MARK, OPTIONS, projectMaker, smallCompiler } from "./support.js";

const makeProject = projectMaker();
const withCompiler = (files: Parameters<typeof makeProject>[0]) => makeProject({ ...smallCompiler(), ...files });
const expectSnapshot = snapshotsIn("adopt/cli", ["session.txt"]);

const HOLE = 'export const port: number = JSON.parse("{}");\n';
const MARKED = `${IMPORT}\n\n${HOLE.replace(";", " as Unchecked;")}`;

test("the commands' output", () => {
  const project = withCompiler({
    "src/load.ts": "export const load = (text: string) => JSON.parse(text);\n",
    "src/main.ts": [
      'import { onError } from "library";',
      'import { load } from "./load";',
      'const user = load("{}");',
      "user.name.trim();",
      "user.email.trim();",
      "onError((error) => error.message);",

      "",
    ].join("\n"),
    "src/App.vue": "<template />",
  });
  const commands = ["explain", "adopt --dry-run", "adopt"];
  expectSnapshot("session.txt", commands.map((command) => project.transcript(...command.split(" "))).join("\n"));
});

test("encodings, line ends and modes survive, and so does text that only looks like a mark", async () => {
  const encodings = {
    "src/wide.ts": (text: string) => Buffer.from(`\ufeff// é\n\n${text}`.replaceAll("\n", "\r\n"), "utf16le"),
    "src/marked.ts": (text: string) => Buffer.from(`\ufeff// 😀 ${MARK}\n\n${text}export const text = "${MARK}";`),
    "src/latin.ts": (text: string) => Buffer.from(`// é\n\n${text}`, "latin1"),
  };
  const project = withCompiler(
    Object.fromEntries(Object.entries(encodings).map(([file, encode]) => [file, encode(HOLE)])),
  );
  fs.chmodSync(project.path("src/latin.ts"), 0o755);
  const { mode } = fs.statSync(project.path("src/latin.ts"));
  expect(await adopt({ cwd: project.root })).toMatchObject({ marks: { count: 3 }, compiler: { source: "installed" } });
  for (const [file, encode] of Object.entries(encodings))
    expect(fs.readFileSync(project.path(file))).toEqual(encode(MARKED));
  expect(fs.statSync(project.path("src/latin.ts")).mode).toBe(mode);
});

test("of the marks of version 1, only those that are not needed are stale, wherever a formatter left their comments", async () => {
  const lines = (first: string, second: string, third: string) =>
    `export const shared = JSON.parse("{}") as any; ${MARK}\n${first}\n${second}\n${third}\n`;
  const project = withCompiler({
    "src/a.ts": lines(
      `export const unread = JSON.parse("{}") as any ${MARK};`,
      `(shared as any) ${MARK}.id;`,
      `Number(1 ${MARK});`,
    ),
    "src/b.ts": 'import { shared } from "./a";\nshared.name.trim();\n',
    "src/for-template.ts": `export const state = JSON.parse("{}") as any ${MARK};\n`,
    "src/App.svelte": '<script>import { state } from "./for-template";</script>',
  });
  const { marks } = await explain({ cwd: project.root });
  expect([marks.count, marks.stale.map(({ line }) => line)]).toEqual([5, [2, 3, 4]]);
  await adopt({ cwd: project.root });
  expect(project.read("src/a.ts")).toBe(lines('export const unread = JSON.parse("{}");', "shared.id;", "Number(1);"));
});

test("a value is marked in the referenced project that it comes from", async () => {
  const compilerOptions = { ...OPTIONS, composite: true, noEmit: false, outDir: "dist" };
  const project = withCompiler({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "core/tsconfig.json": { compilerOptions },
    "core/load.ts": 'export const load = () => JSON.parse("{}");\n',
    "app/tsconfig.json": { compilerOptions, references: [{ path: "../core" }] },
    "app/main.ts": 'import { load } from "../core/load";\nload().name.trim();\n',
  });
  const { marks } = await adopt({ cwd: project.path("core"), project: ".." });
  expect(marks.added).toMatchObject([{ file: "load.ts", line: 1 }]);
  expect((await adopt({ cwd: project.root })).files).toEqual([]);
});

test("a mark that would change decorator metadata gives way to another, or to a setting", async () => {
  const packageJson = '{\r\n\t"soundly-typed": {\r\n\t\t"overrides": { "library": { "keep": ["rows"] } }\r\n\t}\r\n}';
  const project = withCompiler({
    ...packageFiles("web", "export declare class Incoming { body: any }"),
    "package.json": packageJson,
    "tsconfig.json": { compilerOptions: { ...OPTIONS, experimentalDecorators: true, emitDecoratorMetadata: true } },
    "main.ts": `import { Keeper } from "library";
      import { Incoming } from "web";
      declare const logged: MethodDecorator;
      class Puppy { name = ""; age = 0; }
      export class Kennel extends Keeper {
        @logged groom(puppy: Puppy) {}
        @logged handle(request: Incoming) { return request.body.a + request.body.b; }
      }`,
  });
  await rewrite({ cwd: project.root });
  const { settings, marks, left } = await adopt({ cwd: project.root });
  expect(settings).toEqual([{ package: "library", declaration: "Keeper.groom", setting: "keep" }]);
  expect([marks.count, left]).toEqual([2, []]);
  expect(project.read("main.ts")).toContain("(request: Incoming)");
  expect(project.read("package.json")).toBe(packageJson.replace('"rows"', '"rows", "Keeper.groom"'));
  expect(project.tsc()).toEqual([]);
});

test("an enum whose form matters is closed at its inputs instead, and those are marked", async () => {
  const project = withCompiler({
    ...packageFiles(
      "levels",
      "export declare enum Level { Low = 1, High = 2 }\nexport declare function set(level: Level): void;",
    ),
    "src/main.ts":
      'import { Level, set } from "levels";\nexport type Loose<T extends Level = number> = T;\nset(Number("1"));\n',
  });
  const { settings, marks, left } = await adopt({ cwd: project.root });
  expect(settings).toEqual([{ package: "levels", declaration: "Level", setting: "inputs" }]);
  expect([marks.added.map(({ line }) => line), left]).toEqual([[3], []]);
  expect(JSON.parse(project.read(CONFIG))).toEqual({ overrides: { levels: { transforms: { enums: "inputs" } } } });
});

test("an error that no value leads to is traced by trial", async () => {
  const project = withCompiler({
    [CONFIG]: '{\n  // Ours.\n  "profile": "recommended",\n}\n',
    "src/main.ts": `import type { Reply } from "library";
      type Text<T extends string> = T;
      export type Body = Text<Pick<Reply, "body">["body"]>;`,
  });
  expect((await explain({ cwd: project.root })).causes).toMatchObject([{ declaration: "Reply.body" }]);
  await adopt({ cwd: project.root });
  expect(project.read(CONFIG)).toBe(
    '{\n  // Ours.\n  "profile": "recommended",\n  "overrides": { "library": { "keep": ["Reply.body"] } },\n}\n',
  );
});

test("uncommitted changes need --force, and a failed write leaves every file alone", async () => {
  const project = withCompiler({ "src/a.ts": HOLE, "src/b.ts": HOLE });
  const cwd = project.root;
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "src"], [...identity, "commit", "-m", "First"]]) project.exec("git", args);
  project.write({ "src/b.ts": `${HOLE}// More.\n` });
  await expect(adopt({ cwd })).rejects.toThrow("src/b.ts has uncommitted changes");

  const index = fs.readFileSync(project.path(".git/index"));
  project.write({ ".git/index": "damaged" });
  await expect(adopt({ cwd })).rejects.toThrow("git cannot tell whether src/a.ts has uncommitted changes");
  project.write({ ".git/index": index });

  project.write({ "src/b.ts.soundly-tmp/in-the-way": "" });
  const tree = project.tree("src");
  await expect(adopt({ cwd, force: true })).rejects.toThrow(/Cannot write .*b\.ts/);
  expect(project.tree("src")).toEqual(tree);

  project.remove("src/b.ts.soundly-tmp");
  await adopt({ cwd, force: true });
  expect(project.read("src/a.ts")).toBe(MARKED);
});

test("a source that does not parse, and a tsconfig that is not there, are named", async () => {
  const { root: cwd } = withCompiler({ "src/a.ts": "const = 1;" });
  await expect(adopt({ cwd })).rejects.toThrow(/^src\/a\.ts:1:7: /);
  await expect(explain({ cwd, project: "other.json" })).rejects.toThrow("other.json does not exist");
});

test("a plug-in still applies once a setting is added", async () => {
  const project = withCompiler({
    ...packageFiles("names", "export declare function nameOf(id: number): string;"),
    [CONFIG]: { overrides: { names: { plugins: ["./absent.mjs"] } } },
    "absent.mjs": `export default {
      name: "absent",
      transform: (file) => file.getFunctions().map((each) => ({ node: each.getReturnTypeNode(), text: "string | null" })),
    };`,
    "src/main.ts": `import { Keeper, type Dog } from "library";
      import { nameOf } from "names";
      export class Kennel extends Keeper { groom(dog: Dog) { return dog.tricks; } }
      export const name: string = nameOf(1);`,
  });
  await rewrite({ cwd: project.root });
  expect(project.tsc()).toHaveLength(2);
  expect(await adopt({ cwd: project.root })).toMatchObject({ settings: [{ declaration: "Keeper.groom" }], left: [] });
  expect(project.tsc()).toEqual([]);
});

test("a long chain of operators is marked, and code that is nested too deeply is named", async () => {
  const project = withCompiler({ "src/a.ts": `${HOLE}export const sum = 0${" + 1".repeat(5000)};\n` });
  expect(project.json("adopt")).toMatchObject({ marks: { count: 1 }, left: [] });
  expect(project.json("explain").marks.count).toBe(1);
  for (const deep of [`${"[".repeat(9000)}${"]".repeat(9000)}`, `""${".trim()".repeat(9000)}`]) {
    project.write({ "src/deep.ts": `export const deep = ${deep};\n` });
    const { status, stderr } = project.run("adopt");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/src\/deep\.ts is nested too deeply/)]);
  }
});
