import { expect, test } from "vitest";
import { checkProject } from "../../src/rules/check-project.js";
import { TINY_COMPILER } from "../install/sample.js";
import { packageFiles, scratch } from "../support/project.js";
import { check, escape, OPTIONS, places, project } from "./helpers.js";

test("a read that the rewrite left open has its reason, and one of the user's own values is no finding", () => {
  const app = scratch({
    "package.json": { dependencies: { depot: "1.0.0" } },
    "tsconfig.json": { compilerOptions: { strict: true, types: [], module: "preserve" } },
    ...TINY_COMPILER,
    ...packageFiles(
      "depot",
      [
        "export interface Named { name: string }",
        "export declare class Shelf<Item extends Named = any> { top: Item }",
        "export declare const shelf: Shelf;",
        "export declare function merge(...parts: object[]): any;",
        "export declare function decode(text: string): any;",
      ].join("\n"),
    ),
    "main.ts": [
      'import { decode, merge, shelf } from "depot";',
      "shelf.top.price;",
      "merge({ a: 1 }).a;",
      'merge(decode("") as object).a;',
      '(decode("") as any).a;',
    ].join("\n"),
  });
  expect(app.run("rewrite").status).toBe(0);
  const { findings } = checkProject({ cwd: app.root, allRules: true });
  expect(findings.map(({ line, rule, message }) => [line, rule, /because (.*)\.$/.exec(message)?.[1]])).toEqual([
    [2, "unchecked-read", "`unknown` does not meet the type parameter's constraint"],
    [4, "unchecked-read", "it carries your own values, and nothing from outside"],
    [5, "unchecked-read", undefined],
  ]);
  expect(checkProject({ cwd: app.root, settings: { edition: "3" } }).findings).toEqual([]);
});

test("of several methods that a call may choose, the finding names the untyped one", () => {
  const app = scratch({
    "tsconfig.json": { compilerOptions: { strict: true, types: [], lib: ["es5"], module: "preserve" } },
    ...packageFiles("depot", "export declare const body: { bytes(): number[]; json(): any };"),
    "main.ts": 'import { body } from "depot";\nexport const read = (as: "bytes" | "json") => body[as]() as { id: 1 };',
  });
  expect(checkProject({ cwd: app.root, allRules: true }).findings).toMatchObject([
    { message: expect.stringContaining("body.json of depot") },
  ]);
});

test("an any that goes from a package to the same package is no escape", () => {
  const field = "export declare function field(check: () => { details: { limit: number } }): void;";
  const app = scratch({
    "tsconfig.json": { compilerOptions: { strict: true, types: [], lib: ["es5"], module: "preserve" } },
    ...packageFiles("forms", `${field}\nexport declare function required(): () => { details: any };`),
    ...packageFiles("other", field),
    "main.ts": [
      'import { field, required } from "forms";',
      'import * as other from "other";',
      "field(required());",
      "other.field(required());",
      "export const own: () => { details: string } = required();",
    ].join("\n"),
  });
  expect(checkProject({ cwd: app.root }).findings.map(({ line }) => line)).toEqual([4, 5]);
});

test("the environment holds only text", () => {
  const app = project({
    ...packageFiles(
      "@types/node",
      "interface Environment { [name: string]: string | undefined }\ndeclare const process: { env: Environment };",
    ),
    "tsconfig.json": { compilerOptions: { ...OPTIONS, types: ["node"] } },
    "a.ts": "export const port = process.env.PORT as any as number;\nexport const host = process.env.HOST as string;",
  });
  expect(places(check(app, { settings: { edition: "4", rules: { "unsafe-assertion": false } } }))).toEqual([
    "a.ts:1 impossible-claim",
  ]);
});

test("escapes of one any are grouped in the report and the summary, and stay apart in JSON", () => {
  const uses = ["a", "b", "c", "d"].map((name) => `export const ${name}: number = query();\n`).join("");
  const app = project({
    "db.ts": "export function query(): any {\n  return 1;\n}\n",
    "a.ts": `import { query } from "./db";\n${uses}${escape("e")}`,
  });
  const { stdout } = app.run("check");
  expect(stdout.match(/ - error /g)).toHaveLength(2);
  expect(stdout).toContain("The same 'any', from query, at db.ts:1, escapes in 3 more places:\n    a.ts:3:");
  expect(app.run("check", "--summary").stdout).toContain("4  query, at db.ts:1");
  expect(app.json("check").findings.map(Object.keys)).toEqual(
    Array(5).fill(["file", "line", "column", "rule", "message"]),
  );
});

test("without strictNullChecks, a promise of null is no escape", () => {
  const app = project({
    "tsconfig.json": { compilerOptions: { strict: false, lib: ["es2015"], types: [] } },
    "a.ts":
      "export const none = (): Promise<string> => Promise.resolve(null).then((value) => `${value}`);\nconst later = Promise.resolve(null);\nexport async function name(): Promise<string> { return await Promise.resolve(null); }\nexport const some = (value: any): Promise<string> => Promise.resolve(value);",
  });
  expect(places(check(app))).toEqual(["a.ts:4 any-escape"]);
});

test("two types of one name are told apart", () => {
  const app = project({
    "jar.ts": "export interface Cookie { name: string; path: string }\nexport declare const cookies: Cookie[];",
    "a.ts":
      'import { cookies } from "./jar";\ninterface Cookie { name: string }\nexport const all: Cookie[] = cookies;',
  });
  expect(check(app).findings[0].message).toBe(
    "An existing 'Cookie[]' of project/jar.ts is aliased as a mutable 'Cookie[]' of project/a.ts.",
  );
});
