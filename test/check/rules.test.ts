import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { checkProject } from "../../src/rules/check-project.js";
import { rewriteText } from "../../src/index.js";
import { RULE_NAMES } from "../../src/project/config/check-rules.js";
import { sample, TINY_COMPILER } from "../install/sample.js";
import { packageFiles, REPOSITORY, scratch, Scratch } from "../support/project.js";
import { places } from "./helpers.js";

// A fixture is named after its rule. Each line that ends in "// reported" has one finding, and no other line has any.
const folder = path.join(REPOSITORY, "test/fixtures/check");
const {
  "depot.d.ts": depot,
  "gateway.d.ts": gateway,
  ...fixtures
} = Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
const rewritten = await rewriteText(depot, { keep: ["Ambient"] });
const project = new Scratch({
  ...fixtures,
  "node_modules/depot/index.d.ts": rewritten.text,
  ...packageFiles("gateway", gateway),
});
const config = { overrides: { gateway: { keep: ["kept"] } } };
const settings = { rules: { "distributed-test": true } };
project.link("node_modules/soundly-typed", REPOSITORY);
afterAll(() => project.dispose());

let report;
beforeAll(() => {
  report = checkProject({ cwd: project.root, allRules: true, config, settings });
});

test("tsc accepts every fixture", () => {
  expect(project.tsc()).toEqual([]);
});

test("every fixture is checked to the end", () => {
  expect(report.failures).toBeUndefined();
});

test.each(RULE_NAMES)("%s reports the marked lines and no others", (rule) => {
  const marked = Object.keys(fixtures)
    .filter((name) => name.startsWith(`${rule}.`))
    .flatMap((name) =>
      fixtures[name]
        .split("\n")
        .flatMap((text, index) => (text.endsWith("// reported") ? `${name}:${index + 1} ${rule}` : [])),
    );
  expect(marked).not.toEqual([]);
  expect(
    places(report)
      // Without a rewrite, a claim is often an escape too. One place has one finding, which is then the claim.
      .map((place) => place.replace(/^(any-escape.*) unchecked-claim$/, "$1 any-escape"))
      .filter((place) => place.endsWith(rule))
      .sort(),
  ).toEqual(marked.sort());
});

test("an impossible claim names its member, and distributed-test runs only where it is named", () => {
  const messageAt = (line) =>
    report.findings.find((each) => each.file === "impossible-claim.ts" && each.line === line).message;
  expect(messageAt(13)).toContain("JSON has no Date, which 'lines[].added' is said to be");
  const app = scratch({ "tsconfig.json": fixtures["tsconfig.json"], "a.ts": fixtures["distributed-test.ts"] });
  expect(checkProject({ cwd: app.root, allRules: true }).findings).toEqual([]);
});

test("a rewrite changes no claim", async () => {
  const claimsIn = ({ findings }) => findings.filter(({ rule }) => rule === "unchecked-claim");
  project.write({ "package.json": { dependencies: { gateway: "1.0.0" }, "soundly-typed": config } });
  expect(project.run("rewrite", "node_modules/gateway").status).toBe(0);
  expect(project.read("node_modules/gateway/index.d.ts")).toContain("decode(text: string): unknown");
  expect(claimsIn(checkProject({ cwd: project.root, allRules: true, config }))).toEqual(claimsIn(report));
});

test("a method may give a type to a parameter that only the rewrite made unknown", () => {
  const app = scratch({
    "package.json": {},
    "tsconfig.json": { compilerOptions: { strict: true, types: [], module: "preserve" } },
    ...TINY_COMPILER,
    ...packageFiles(
      "forms",
      "export interface Field { write(value: any): void }\nexport declare function mount(field: Field): void;\n",
    ),
    "name.ts": `import type { Field } from "forms";
      export class Name implements Field, Wary {
        write(value: string) {}
        read(value: string) {}
      }
      interface Wary { read(value: unknown): void }`,
  });
  expect(app.run("rewrite").status).toBe(0);
  expect(app.read("node_modules/forms/index.d.ts")).toContain("write(value: unknown)");
  expect(places(checkProject({ cwd: app.root }))).toEqual(["name.ts:4 method-bivariance"]);
});

test("a package that is installed twice is checked", () => {
  const twin = (holder) => ({
    ...packageFiles(holder, 'export * from "shared";\n'),
    [`node_modules/${holder}/node_modules/shared/package.json`]: { name: "shared", version: "1.0.0" },
    [`node_modules/${holder}/node_modules/shared/index.d.ts`]: "export declare const limit: number;\n",
  });
  const app = sample({
    "tsconfig.json": { compilerOptions: { strict: true, types: [], module: "preserve" } },
    ...twin("left"),
    ...twin("right"),
    "main.ts":
      'import "left";\nimport "right";\nimport { parse } from "alpha";\nexport const port = parse("") as number;\n',
  });
  expect(app.run("rewrite").status).toBe(0);
  const report = checkProject({ cwd: app.root, allRules: true });
  expect([report.failures, places(report)]).toEqual([undefined, ["main.ts:4 unchecked-claim"]]);
});
