// Real packages, from this repository's own install: enough of them to be shared out between threads.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { globbySync } from "globby";
import { afterAll, beforeAll, expect, test } from "vitest";
import { hashOf } from "../../src/base/text/hash.js";
import { limitsFor } from "../../src/engine/model/limits.js";
import { installed, installedLibrary } from "../support/engine.js";
import { REPOSITORY, Scratch } from "../support/project.js";

// Threads need the built files.
const { plan } = await import(pathToFileURL(path.join(REPOSITORY, "dist/src/engine/plan.js")).href);

const packages = [
  installedLibrary(),
  ...["@types/node", "undici-types", "@types/jsonfile", "commander", "fast-check", "@types/fs-extra"].map((name) =>
    installed(name),
  ),
];
const scratch = new Scratch();
afterAll(() => scratch.dispose());

async function run(some, options) {
  const stages = new Set();
  const { outcomeOf } = await plan({
    packages: some,
    onProgress: ({ stage }) => stages.add(stage),
    ...options,
  });
  const files = some
    .flatMap((input) => outcomeOf(input).files)
    .map(({ output, ...rest }) => ({ ...rest, patched: undefined, hash: output && hashOf(output) }));
  return { files, stages: [...stages] };
}

let cold;
beforeAll(async () => {
  cold = await run(packages, { threads: 1 });
  expect(cold.files.filter(({ hash }) => hash).length).toBeGreaterThan(50);
});

test("parallel, incremental, cached and damaged-cache runs all give what a cold one gives", async () => {
  const cacheDirectory = scratch.path("cache");
  const cache = { directories: [cacheDirectory] };
  await run(packages.slice(0, -1), { cache, threads: 4 });
  expect((await run(packages, { cache })).files).toEqual(cold.files);

  const cached = await run(packages, { cache });
  expect(cached.files).toEqual(cold.files);
  expect(cached.stages).toEqual([]);

  const smallest = globbySync("**", { cwd: cacheDirectory, absolute: true }).sort(
    (a, b) => fs.statSync(a).size - fs.statSync(b).size,
  );
  for (const entry of smallest.slice(0, 5)) fs.truncateSync(entry, 12);
  expect((await run(packages, { cache })).files).toEqual(cold.files);
});

test("the bundled checker, alone and with no shortcut, gives the same", async () => {
  expect((await run(packages, { nativeChecker: false, checksEverything: true })).files).toEqual(cold.files);
});

test("the path for installs that do not fit in memory gives the same", async () => {
  const memory = 100 * 2 ** 20;
  expect([limitsFor({ packages }).holdsAll, limitsFor({ packages, memory }).holdsAll]).toEqual([true, false]);
  expect((await run(packages, { memory, savesMemory: true })).files).toEqual(cold.files);
});
