import fs from "node:fs";
import { expect, test } from "vitest";
import { readManifest, writeManifest } from "../../src/store/manifest.js";
import { CLI, packageFiles, REPOSITORY } from "../support/project.js";
import { isRewritten, sample } from "./sample.js";

function withHeapOf(megabytes, project) {
  return project.exec(process.execPath, [CLI, "rewrite", "--no-cache"], {
    env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` },
  });
}

test("a small install is rewritten under a small heap limit", () => {
  const project = sample();
  expect(withHeapOf(256, project).status).toBe(0);
  expect(isRewritten(project, "alpha")).toBe(true);
});

test("the API leaves its caller's V8 flags alone", () => {
  // This tag changes with V8's flags.
  const script = `import v8 from "node:v8";
    const { rewrite } = await import(${JSON.stringify(`${REPOSITORY}/dist/src/index.js`)});
    const before = v8.cachedDataVersionTag();
    const { filesWritten } = await rewrite({ cache: false });
    console.log(filesWritten, v8.cachedDataVersionTag() === before);`;
  expect(sample().exec(process.execPath, ["--input-type=module", "-e", script]).stdout).toBe("2 true\n");
});

test("a dry run reads the cache, and does not write it", () => {
  const project = sample();
  project.env = { NODE_DEBUG: "soundly-typed" };
  expect(project.run("rewrite", "--dry-run").stderr).toMatch(/propose: [1-9]/);
  expect(fs.existsSync(project.path("../cache"))).toBe(false);
  project.run("diff");
  expect(project.run("rewrite", "--dry-run").stderr).not.toMatch(/(propose|verify): [1-9]/);
});

test("--quiet says nothing about someone else's files that do not parse", () => {
  const broken = packageFiles("broken", { "a.d.ts": "export interface {", "b.d.ts": "export class {{" });
  const project = sample(broken);
  expect(project.run("rewrite", "--quiet")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(project.run("rewrite").stderr).toMatch(
    /^warning: node_modules\/broken\/a\.d\.ts does not parse.* 1 other file.*\n$/,
  );
});

test.each([
  ["a package", "node_modules/alpha", 0],
  ["the standard library", "node_modules/typescript/lib", 1],
])("status and the summary name %s that was given up", (_, key, exitCode) => {
  const project = sample();
  project.run("rewrite");
  const { manifest } = readManifest(project.root);
  manifest.packages[key].outcome.withdrawnFor = "Odd in other";
  writeManifest(project.root, manifest);
  expect(project.run("rewrite").stderr).toContain("because rewriting it breaks Odd in other");
  const { status, stdout, stderr } = project.run("status");
  expect([status, stdout + stderr]).toEqual([
    exitCode,
    expect.stringContaining("because rewriting it breaks Odd in other"),
  ]);
});
