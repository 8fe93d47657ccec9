import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { packageFiles, REPOSITORY, scratch, typesPackage } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";
import { escape, OPTIONS, project } from "./helpers.js";

const expectSnapshot = snapshotsIn("check", ["findings.txt", "json.txt", "baseline.txt", "errors.txt", "summary.txt"]);

const EVERY_RULE = `declare const team: { names: string[] };
export const table: { names: (string | number)[] } = team;

class Printer { print(value: string | number) {} }
export class Loud extends Printer {
\toverride print(value: string) {}
}

export const task: () => void = (name?: string) => {};
export const origin: () => { x: number } = () => ({ x: 0, z: 0 });
export const port: number = JSON.parse(
  "80",
);
export const created = "today" as unknown as Date;

enum Size { Small, Large }
export const size: Size = team.names.length;

// soundly-typed-ignore any-escape: no longer needed
export const padding = ["${"x".repeat(200)}", Math.abs("1" as unknown as number)];

export function find(id: number): string;
export function find(id: number): string | undefined { return id ? "" : undefined; }
export type Scores = Record<string, number> & { title: string };
declare const user: { id: string };
export const record: { id: string | number } = user;
record.id = 1;
export const exact: import("soundly-typed/types").Exact<{ id: string }> = user;
const stored: unknown = JSON.parse("{}");
export const claimed = stored as { id: string };
`;

test("findings have a code frame, a cause and a fix", () => {
  const files = project({
    "tsconfig.json": { compilerOptions: { ...OPTIONS, noUncheckedIndexedAccess: false } },
    "src/holes.ts": EVERY_RULE,
  });
  files.link("node_modules/soundly-typed", REPOSITORY);
  expectSnapshot("findings.txt", files.transcript("check"));
});

test("--json, with the configuration's settings and -p, is what the API returns", async () => {
  const files = project({
    "soundly-typed.config.json": { check: { folders: { "app/old": { rules: { "any-escape": false } } } } },
    "app/tsconfig.json": { compilerOptions: OPTIONS },
    "app/new.ts": `\uFEFF${escape("a")}`,
    "app/old/old.ts": escape("a"),
  });
  const transcript = files.transcript("check", "-p", "app", "--json");
  expectSnapshot("json.txt", transcript);
  expect(transcript).toContain(JSON.stringify(await check({ cwd: files.root, project: "app" }), undefined, 2));
});

test("--summary counts claims, marks and reads by their source", () => {
  const files = project({
    ...typesPackage(),
    ...packageFiles("depot", "export declare function take(): any;"),
    "a.ts": [
      'import { take } from "depot";',
      'import type { Unchecked } from "soundly-typed/types";',
      'export const claims = [JSON.parse("1") as number, take() as string, take() as number];',
      "const marked = take() as Unchecked;",
      "export const reads = [take().user.name, marked.id];",
    ].join("\n"),
    "a.test.ts": 'export const fixture = JSON.parse("1") as number;',
  });
  expectSnapshot("summary.txt", files.transcript("check", "--summary"));
  expect(files.json("check", "--summary").summary).toEqual({
    total: 5,
    claims: 3,
    marks: 1,
    reads: 1,
    sources: [
      { package: "depot", declaration: "take", total: 4, claims: 2, marks: 1, reads: 1 },
      { package: "typescript", declaration: "JSON.parse", total: 1, claims: 1, marks: 0, reads: 0 },
    ],
  });
});

test("a baseline is written, then read", () => {
  const files = project({ "a.ts": escape("a") });
  const steps = [
    files.transcript("check", "--update-baseline"),
    files.read("soundly-typed.baseline.json"),
    files.transcript("check"),
  ];
  expectSnapshot("baseline.txt", steps.join("\n"));
});

test("bad input exits 2", () => {
  const files = project({ "a.ts": "", "broken.json": '{ "compilerOptions": { "strict": "yes" } }' });
  const runs = [
    ["-p", "broken.json"],
    ["-p", "absent"],
    ["--no-baseline", "--update-baseline"],
  ];
  expectSnapshot("errors.txt", runs.map((args) => files.transcript("check", ...args)).join("\n"));
});

test("without a tsconfig of its own, a workspace's root checks every member", async () => {
  const member = (name) => ({
    [`apps/${name}/package.json`]: { name },
    [`apps/${name}/tsconfig.json`]: { compilerOptions: OPTIONS },
    [`apps/${name}/main.ts`]: 'export const port: number = JSON.parse("80");\n',
  });
  const { root } = scratch({
    "package.json": { workspaces: ["apps/*"] },
    ...member("api"),
    ...member("web"),
    "apps/old/tsconfig.json": "{",
  });
  const { findings, notices } = await check({ cwd: root });
  expect(findings.map(({ file }) => file)).toEqual(["apps/api/main.ts", "apps/web/main.ts"]);
  expect(notices).toContainEqual(expect.stringContaining("apps/old/tsconfig.json was not checked"));
});
