// Each member of `Bodies` has an error that cannot be traced, and a round has trials for only some of them.
import { expect, test } from "vitest";
import { packageFiles } from "../support/project.js";
import { isRewritten, sample } from "../install/sample.js";

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const replies = (count: number) =>
  `export declare const other: any;\n${lines(count, (index) => `export interface Reply${index} { body: any }`)}\n`;
const readers = (count: number) =>
  `type BodyOf<R> = R extends { body: infer B } ? B : never;\ntype Text<S extends string> = S;
  export declare const own: any;
  export interface Bodies { ${lines(count, (index) => `b${index}: Text<BodyOf<base.Reply${index}>>;`)} }`;
const split = (count: number) => ({
  ...packageFiles("base", replies(count)),
  ...packageFiles("reader", `import type * as base from "base";\n${readers(count)}`),
});

function rewritten(files) {
  const project = sample(files);
  const { packages, warnings } = project.json("rewrite");
  expect(isRewritten(project, "alpha")).toBe(true);
  const givenUp = packages.filter(({ withdrawnFor }) => withdrawnFor).map(({ name }) => name);
  expect(warnings.map(({ code }) => code)).toEqual(givenUp.map(() => "package-withdrawn"));
  project.write({ "use.ts": 'import "reader";' });
  expect(project.tsc(["--strict", "--noEmit", "--skipDefaultLibCheck", "--lib", "es5", "use.ts"])).toEqual([]);
  return { project, givenUp };
}

test("a package that is broken in eight rounds loses its own edits, and the search in others goes on", () => {
  const { project, givenUp } = rewritten(split(70));
  expect(givenUp).toEqual(["reader"]);
  expect(project.read("node_modules/reader/index.d.ts")).toContain("own: any");
  expect(project.read("node_modules/base/index.d.ts")).toContain("other: unknown");
});

test("in the last round, the package whose edits still break it loses them all", () => {
  expect(rewritten(split(120)).givenUp).toEqual(["base", "reader"]);
});
