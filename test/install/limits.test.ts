// No package may stall an install, or make it run out of memory.
import fs from "node:fs";
import { expect, test } from "vitest";
import { CLI, packageFiles } from "../support/project.js";
import { isRewritten, LOOSE, sample } from "./sample.js";

/** Two trees of types that are alike and never the same, so that comparing them would take 2 ** 60 steps. */
const treeOf = (name: string) =>
  Array.from({ length: 60 }, (_, depth) => {
    const next = `${name}${depth + 1}`;
    return `interface ${name}${depth}<T> { left: ${next}<[T, 0]>; right: ${next}<[T, 1]> }`;
  }).join("\n") + `\ninterface ${name}60<T> { leaf: Leaf; path: T }`;
/** The compiler breaks off each comparison after millions of steps, and starts afresh with the next. */
const HEIRS = Array.from(
  { length: 1000 },
  (_, id) => `export interface Heir${id} extends Holder<${id}> { tree: B0<${id}> }`,
);
const ENDLESS = `${LOOSE}import type { Leaf } from "leaf";
  ${treeOf("A")}\n${treeOf("B")}
  export interface Holder<T> { tree: A0<T> }
  ${HEIRS.join("\n")}`;

const SHORT_LIMITS = { SOUNDLY_TYPED_TIMEOUT: "3000", SOUNDLY_TYPED_NATIVE_TIMEOUT: "1000" };

function withEndless(env, files = {}) {
  const project = sample({
    ...packageFiles("leaf", "export interface Leaf { data: any }"),
    ...packageFiles("endless", ENDLESS),
    ...files,
  });
  project.env = { ...env, XDG_CACHE_HOME: project.path("../cache") };
  return project;
}

test("a package whose check never ends is given up and named, and the next run does not try it again", () => {
  const project = withEndless(SHORT_LIMITS);
  const warning = /^warning: endless@1\.0\.0 was left alone, because it went past the time limit\. .*"exclude".*\n$/;
  expect(project.run("rewrite", "--quiet")).toEqual({ status: 0, stdout: "", stderr: expect.stringMatching(warning) });
  expect([isRewritten(project, "alpha"), project.read("node_modules/endless/index.d.ts")]).toEqual([true, ENDLESS]);
  expect(project.read("node_modules/leaf/index.d.ts")).toContain("data: unknown");
  expect(project.run("status")).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
  expect(project.run("diff", "endless").stdout).toContain("Left alone, because it went past the time limit.");
  expect(project.run("rewrite", "--quiet").stderr).toBe("");

  project.run("restore");
  project.write(packageFiles("leaf", "export interface Leaf { data: any; more: any }", { version: "1.1.0" }));
  project.env.NODE_DEBUG = "soundly-typed";
  const { stdout, stderr } = project.run("rewrite", "--json");
  expect(stderr).not.toContain("giving up");
  const { packages, warnings } = JSON.parse(stdout);
  expect(packages).toContainEqual(expect.objectContaining({ name: "endless", overran: "time", filesChanged: 0 }));
  expect(warnings.map(({ code }) => code)).toEqual(["package-withdrawn"]);
});

test("a package whose check fills the heap is given up, also without a cache", () => {
  const project = withEndless({ SOUNDLY_TYPED_TIMEOUT: "250000", NODE_OPTIONS: "--max-old-space-size=128" });
  const { packages } = project.json("rewrite", "--no-cache");
  expect(packages).toContainEqual(expect.objectContaining({ name: "endless", overran: "memory" }));
  expect(isRewritten(project, "alpha")).toBe(true);
});

const VAST = `interface Vast { ${Array.from({ length: 150_000 }, (_, index) => `m${index}(a: A<B, C>[]): any`).join("\n")} }`;
const SMALL_HEAP = { env: { NODE_OPTIONS: "--max-old-space-size=80" } };

test("a package that is too large to parse is given up", () => {
  const project = sample(packageFiles("vast", VAST));
  const { status, stderr } = project.exec(process.execPath, [CLI, "rewrite", "--no-cache"], SMALL_HEAP);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: vast@1\.0\.0 .* the memory limit\..*\n$/)]);
  expect(isRewritten(project, "alpha")).toBe(true);
});

test("too little memory for the standard library is one clear line, and changes nothing", () => {
  const project = sample({ "node_modules/typescript/lib/lib.dom.d.ts": VAST });
  const before = project.tree();
  const { status, stderr } = project.exec(process.execPath, [CLI, "rewrite", "--no-cache"], SMALL_HEAP);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: The 80 MB .* Raise --max-old-space-size.*\n$/)]);
  expect(project.tree()).toEqual(before);
});

test("an excluded package is checked only where it inherits from a rewritten type", () => {
  const heir = 'import type { Store } from "base";\nexport interface Narrow extends Store { put(x: "a"): void }\n';
  const project = withEndless(
    { ...SHORT_LIMITS, NODE_DEBUG: "soundly-typed" },
    {
      "soundly-typed.config.json": { exclude: ["endless"] },
      ...packageFiles("base", "export interface Store { put(x: string): void; drop(x: string): void }"),
      ...packageFiles("endless", heir + ENDLESS),
    },
  );
  expect(project.run("rewrite").stderr).not.toMatch(/giving up|without the native checker/);
  expect(project.read("node_modules/base/index.d.ts")).toContain("put(x: string): void; drop: (x: string) => void");
});

test.skipIf(process.platform !== "linux")("a hook says what keeps it, and stops a native checker that grows", () => {
  const project = withEndless({
    npm_lifecycle_event: "postinstall",
    NODE_DEBUG: "soundly-typed",
    SOUNDLY_TYPED_TIMEOUT: "10000",
    SOUNDLY_TYPED_NATIVE_TIMEOUT: "250000",
    NODE_OPTIONS: "--max-old-space-size=1000",
  });
  const { stderr } = project.run("rewrite", "--quiet");
  expect(stderr).toMatch(/^soundly-typed is still \w+ .*declarations.*\. Only new declarations/m);
  expect(stderr).toContain("without the native checker: Error: it ended with SIGKILL");
  const isOwn = (pid: string) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/cwd`) === project.root;
    } catch {
      return false;
    }
  };
  expect(fs.readdirSync("/proc").filter(isOwn)).toEqual([]);
});
