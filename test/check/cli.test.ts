import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { REPOSITORY } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";
import { escape, OPTIONS, project } from "./helpers.js";

const expectSnapshot = snapshotsIn("check", ["findings.txt", "json.txt", "baseline.txt", "errors.txt"]);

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
