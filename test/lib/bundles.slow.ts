import { expect, test } from "vitest";
import { CLI, packageFiles } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";
import { codesOf, miniatureCompiler, miniatureProject } from "./miniature.js";

const expectSnapshot = snapshotsIn("lib/bundles", ["es2015.d.ts", "dom.d.ts", "transcript.txt", "errors.txt"]);
const MERGING = packageFiles(
  "@types/runtime",
  '/// <reference lib="esnext.disposable" />\ninterface Pipe<T = any> {}\ninterface Sink { put(value: number): void; }\n',
);

test("writes every edition and host, in the compiler's order, and then has nothing to do", () => {
  const project = miniatureProject({ "types/mine.d.ts": "export {};\n" });
  const installed = project.tree("node_modules");
  const runs = [[], [], ["--lib", "ES6,dom.iterable", "dom", "--json"]];
  expectSnapshot(
    "transcript.txt",
    runs.map((flags) => project.transcript("lib", "--out", "types", ...flags)).join("\n"),
  );
  for (const name of ["es2015", "dom"]) expectSnapshot(`${name}.d.ts`, project.read(`types/${name}.sound.lib.d.ts`));
  expect(project.read("types/mine.d.ts")).toBe("export {};\n");
  expect(project.tree("node_modules")).toEqual(installed);
});

test("the bytes depend on neither the other packages, nor a rewrite, nor the cache", () => {
  const [bare, busy] = [miniatureProject(), miniatureProject(MERGING)];
  bare.json("lib", "--out", "types");
  busy.json("rewrite", "--profile", "strict");
  expect(busy.read("node_modules/typescript/lib/lib.es5.d.ts")).toContain("unknown");
  busy.json("lib", "--out", "types", "--no-cache");
  expect(busy.tree("types")).toEqual(bare.tree("types"));
  // Bundles are not the project's own declarations, which would make the rewrite stale.
  expect(busy.json("status").upToDate).toBe(true);
});

test("names what a package needs from the bundles, and the remedies work", () => {
  const project = miniatureProject(MERGING);
  const { warnings } = project.json("lib", "--out", "types", "--lib", "es2015", "dom");
  expect(warnings).toEqual([
    { code: "lib-reference", message: expect.stringContaining("Add to --lib: esnext.disposable.") },
    { code: "lib-merge", message: expect.stringContaining('["Pipe","Sink.put"]') },
  ]);

  project.write({
    "soundly-typed.config.json": { exclude: ["typescript"], overrides: { typescript: { keep: ["Pipe", "Sink.put"] } } },
  });
  const result = project.json("lib", "--out", "types", "--lib", "es2015", "dom", "esnext.disposable");
  expect(codesOf(result)).toEqual([]);
  const files = [...result.bundles.map(({ path }) => path), "node_modules/@types/runtime/index.d.ts"];
  expect(project.tsc(["--ignoreConfig", "--noLib", "--noEmit", ...files])).toEqual([]);
});

test("a workspace member gets its own compiler's library, in the profile asked for", () => {
  const project = miniatureProject({
    "package.json": { workspaces: ["app"] },
    "app/package.json": { name: "app" },
    ...miniatureCompiler("5.9.0", "app/node_modules/typescript"),
  });
  expect(project.run("lib", "--out", "types").stdout).toContain("TypeScript 6.0.0");
  project.exec(process.execPath, [CLI, "lib", "--out", "types", "--profile", "strict"], { cwd: "app" });
  expect(project.read("app/types/dom.sound.lib.d.ts")).toMatch(/TypeScript 5\.9\.0, strict profile[^]*"5\.9\.0"/);
});

test("bad input gets one clear line, and nothing is written", () => {
  const project = miniatureProject({ "taken/webworker.sound.lib.d.ts": "// Mine.\n" });
  const before = project.tree();
  const runs = [
    [],
    ["--out", "types", "--install"],
    ["--install", "--lib", "dom"],
    ["--out", "types", "--lib", "es2051"],
    ["--out", "types", "--profile", "lax"],
    ["--out", "package.json/types"],
    ["--out", "node_modules/types"],
    ["--out", "taken"],
  ];
  expectSnapshot("errors.txt", runs.map((flags) => project.transcript("lib", ...flags)).join("\n"));
  expect(project.tree()).toEqual(before);
});

test("a rewritten library whose originals are gone is not taken for an original", () => {
  const project = miniatureProject();
  project.json("rewrite");
  const library = "node_modules/typescript/lib/lib.es5.d.ts";
  project.write({ [library]: project.read(library).replace("soundly-typed=2", "soundly-typed=1") });
  expect(project.run("lib", "--out", "types")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("reinstall"),
  });
  expect(project.exists("types")).toBe(false);
});
