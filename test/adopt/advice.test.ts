// What explain says beside a cause, and which form of mark adopt chooses.
import { expect, test } from "vitest";
import { adopt } from "../../dist/src/commands/adopt/adopt.js";
import { check } from "../../dist/src/commands/check/check.js";
import { explain } from "../../dist/src/commands/explain/explain.js";
import { rewrite } from "../../dist/src/index.js";
import { packageFiles } from "../support/project.js";
import { CONFIG, OPTIONS, projectMaker, smallCompiler } from "./support.js";

const makeProject = projectMaker();
const SERVER = `
export interface Request<Body = any> { body: Body }
export interface Reply<Data = any> { data: Data; status: number }
export interface Client { get<Data = any>(url: string): Promise<Reply<Data>>; post<Data = any>(url: string): Promise<Reply<Data>> }
export declare function post<Body = any>(path: string, handler: (request: Request<Body>) => void): void;
export declare function query<Row = any, Values = any[]>(text: string, values: Values): { rows: Row[] };
export declare function connect(): Client;
export declare function onError(listener: (error: any) => void): void;
export declare const Registry: { new (): Registry<any, any>; new <Key, Value>(): Registry<Key, Value> };
export interface Registry<Key, Value> { get(key: Key): Value }
`;
const withServer = (files) => makeProject({ ...smallCompiler(), ...packageFiles("server", SERVER), ...files });
const lines = (...all) => `${all.join("\n")}\n`;

test("explain names a source as the code reads it, and the functions and edits that settle many errors", async () => {
  const { root: cwd } = withServer({
    "src/log.ts": lines(
      "export function report(problem: string) {}",
      "export const load = (text: string) => JSON.parse(text);",
    ),
    "src/a.ts": lines(
      'import { post, query, Registry } from "server";',
      'import { load, report } from "./log";',
      'post("/", (request) => {',
      "  const { body } = request;",
      "  body.name.trim();",
      "});",
      'const { rows } = query("select", [load("1").name]);',
      "rows[0].id;",
      'report(load("2"));',
      'report(load("3"));',
      'report(load("4"));',
      "JSON.parse(JSON.stringify({ a: 1 })).a;",
      "new Registry().get(1).size;",
    ),
    "src/a.test.ts": lines('JSON.parse("1").a;', "export {};"),
  });
  const { causes, sources, shared } = await explain({ cwd });
  const entered = (name) =>
    causes
      .find(({ source }) => source.declaration === name)
      .errors.flatMap((error) => error.sources.map(({ line }) => line));
  expect([entered("Request.body"), entered("query")]).toEqual([[4], [7]]);
  expect(
    sources.map(({ declaration, placeCount, errorCount, inTests }) => [declaration, placeCount, errorCount, inTests]),
  ).toEqual([
    ["JSON.parse", 2, 5, false],
    ["Request.body", 1, 1, false],
    ["query", 1, 1, false],
    ["Registry.new()", 1, 1, false],
    ["JSON.parse", 1, 1, true],
  ]);
  expect(shared).toMatchObject([
    { kind: "wrapper", name: "load", file: "src/log.ts", line: 2, errorCount: 4 },
    { kind: "receiver", name: "report", file: "src/log.ts", line: 1, errorCount: 3 },
  ]);
  const edits = causes.flatMap(({ errors }) =>
    errors.flatMap(({ line, edit }) => (edit ? [[line, /`(.*)`/.exec(edit)[1]]] : [])),
  );
  expect(edits).toEqual([
    [12, "structuredClone(value)"],
    [13, "new Registry<Key, Value>()"],
  ]);
});

test("one mark serves a test file or a suite, every command counts it once, and it comes out again", async () => {
  const sources = {
    "test/helper.ts": lines(
      'import { connect, type Client } from "server";',
      "",
      "export const client = connect();",
      "export const plain: Client = client;",
    ),
    "test/api.test.ts": lines(
      'import { client } from "./helper";',
      "",
      'client.get("/").then((reply) => reply.data.id);',
      'client.post("/").then((reply) => reply.data.name);',
      'JSON.parse("{}").a;',
      'JSON.parse("{}").b;',
    ),
    "src/a.ts": lines('export const a = JSON.parse("{}").a;', 'export const b = JSON.parse("{}").b;'),
  };
  const project = withServer(sources);
  const options = { cwd: project.root };
  await rewrite(options);
  expect(await adopt(options)).toMatchObject({ marks: { count: 4 }, left: [], confirmedBy: [] });
  expect(project.read("test/helper.ts")).toContain("export const client = connect() as Open<Client>;");
  expect(project.read("test/api.test.ts")).toContain(
    "declare const JSON: { parse(text: string): Unchecked } & typeof globalThis.JSON;",
  );
  expect(project.read("src/a.ts")).not.toContain("declare");

  const { summary } = await check({ ...options, summary: true });
  expect([summary.marks, summary.sources.filter((source) => source.package === null)]).toEqual([4, []]);
  expect((await explain(options)).marks).toEqual({ count: 4, stale: [] });
  await adopt({ ...options, remove: true });
  for (const [file, text] of Object.entries(sources)) expect(project.read(file)).toBe(text);
});

test("a mark takes the form that reads best, and states no false type", async () => {
  const source = lines(
    'import { connect, onError } from "server";',
    "",
    "interface User { name: string }",
    "export function load(): Promise<User> {",
    '  return connect().get("/").then((reply) => reply.data);',
    "}",
    'export const user: User = JSON.parse("{}");',
    "export function decode(body: string) {",
    "  body = JSON.parse(body);",
    "  return body;",
    "}",
    "onError((_error: Error) => 1);",
  );
  const project = withServer({ "src/a.ts": source, [CONFIG]: { profile: "strict" } });
  expect((await adopt({ cwd: project.root })).left).toEqual([]);
  expect(
    project
      .read("src/a.ts")
      .split("\n")
      .filter((line) => /\bUnchecked\b[^ ]/.test(line)),
  ).toEqual([
    '  return connect().get<Unchecked<User>>("/").then((reply) => reply.data);',
    'export const user: User = JSON.parse("{}") as Unchecked;',
    "  body = JSON.parse(body) as Unchecked;",
    "onError((_error: Unchecked) => 1);",
  ]);
  await adopt({ cwd: project.root, remove: true });
  expect(project.read("src/a.ts")).toBe(source.replace("_error: Error", "_error"));
});

test("after each kind of edit, remembered errors are those of a run without a cache", async () => {
  const project = withServer({
    "src/globals.d.ts": "declare const ambient: { id: number };",
    "src/leaf.ts": "export const leaf = { id: 1 };",
    "src/middle.ts": 'export { leaf } from "./leaf";',
    "src/top.ts": lines(
      'import { leaf } from "./middle";',
      'import { extra } from "./extra";',
      "leaf.id;",
      "ambient.id;",
      "extra.id;",
      '[].slice().length; JSON.parse("1").id;',
    ),
    "src/other.ts": lines(
      'import { connect } from "server";',
      'connect().get("/").then((reply) => reply.status.toFixed());',
    ),
  });
  const edits = [
    {},
    { "src/leaf.ts": 'export const leaf = JSON.parse("1");' },
    { "src/globals.d.ts": 'declare const ambient: ReturnType<JSON["parse"]>;' },
    { "src/extra.ts": 'export const extra = JSON.parse("1");' },
    packageFiles("server", SERVER.replace("status: number", "status: any")),
    {
      "tsconfig.json": { compilerOptions: { ...OPTIONS, strictNullChecks: false }, include: ["src"] },
      "src/leaf.ts": "export const leaf = { id: 1 };",
    },
  ];
  const counts = [];
  for (const edit of edits) {
    project.write(edit);
    const remembered = await explain({ cwd: project.root });
    expect(remembered).toEqual(await explain({ cwd: project.root, cache: false }));
    counts.push(remembered.errorCount);
  }
  expect(counts).toEqual([1, 2, 3, 4, 5, 4]);
});

test("a default value that fails is its own source, and not that of the default beside it", async () => {
  const { root: cwd } = withServer({
    "src/a.ts": lines(
      'import { query } from "server";',
      "export const start = ({",
      '  rows = query("select", []).rows,',
      '  title = JSON.parse("1"),',
      "}: { rows?: unknown[]; title?: string }) => [rows, title];",
    ),
  });
  const { causes } = await explain({ cwd });
  expect(causes).toMatchObject([
    { source: { declaration: "JSON.parse" }, errors: [{ line: 4, sources: [{ line: 4 }] }] },
  ]);
});
