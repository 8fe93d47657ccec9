import { test } from "vitest";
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
`;

test("findings have a code frame, a cause and a fix", () => {
  const files = project({
    "tsconfig.json": { compilerOptions: { ...OPTIONS, noUncheckedIndexedAccess: false } },
    "src/holes.ts": EVERY_RULE,
  });
  expectSnapshot("findings.txt", files.transcript("check"));
});

test("--json, with the configuration's settings and -p", () => {
  const files = project({
    "soundly-typed.config.json": { check: { folders: { "app/old": { rules: { "any-escape": false } } } } },
    "app/tsconfig.json": { compilerOptions: OPTIONS },
    "app/new.ts": `\uFEFF${escape("a")}`,
    "app/old/old.ts": escape("a"),
  });
  expectSnapshot("json.txt", files.transcript("check", "-p", "app", "--json"));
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
