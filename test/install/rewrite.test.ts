import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { restore, status, UserError } from "../../dist/src/index.js";
import { packageFiles, scratch } from "../support/project.js";
import { codesOf, holeIn, isRewritten, LOOSE, rewriteIn, sample, SOUND, STATE, TINY_COMPILER } from "./sample.js";

const ALPHA = "node_modules/alpha/index.d.ts";

test("a bug stops compiling, a second run changes nothing, and restore gives every byte back", async () => {
  const project = sample({
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, types: [], lib: ["es5"] } },
    "main.ts": 'import { parse } from "alpha";\nparse("1").name;\n',
  });
  const before = project.tree();
  expect(project.tsc()).toEqual([]);

  const result = await rewriteIn(project);
  expect(result).toMatchObject({ filesWritten: 2, closed: { any: 2 }, warnings: [] });
  expect(project.tsc()).toEqual(["main.ts:2 TS2571"]);
  expect(Object.keys(project.tree(STATE)).filter((name) => name.endsWith("ts"))).toEqual([]);

  const after = project.tree();
  expect(await rewriteIn(project)).toEqual({ ...result, filesWritten: 0 });
  expect(project.tree()).toEqual(after);

  expect(await restore({ cwd: project.root })).toMatchObject({ filesRestored: 2 });
  expect(project.tree()).toEqual(before);
});

test("encodings, line ends and modes survive, and a file that does not parse is named", async () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const forms = {
    "mark.d.ts": (text) => Buffer.from(`\ufeff${text}`),
    "crlf.d.mts": (text) => Buffer.from(text.replace("\n", "\r\n")),
    "unended.d.cts": (text) => Buffer.from(text.trimEnd()),
    "little.d.ts": utf16,
    "big.d.ts": (text) => utf16(text).swap16(),
    "latin1.d.ts": (text) => Buffer.from(`// café\n${text}`, "latin1"),
  };
  const files = Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, form(LOOSE)]));
  const project = scratch({
    ...TINY_COMPILER,
    ...packageFiles("odd", { ...files, "empty.d.ts": "", "broken.d.ts": `${LOOSE}interface {{` }),
  });
  const modeOf = () => fs.statSync(project.path("node_modules/odd/mark.d.ts")).mode & 0o777;
  fs.chmodSync(project.path("node_modules/odd/mark.d.ts"), 0o444);
  const before = project.tree();

  const result = await rewriteIn(project);
  expect(result.filesWritten).toBe(Object.keys(forms).length);
  expect(result.skipped.map(({ file }) => file)).toEqual(["node_modules/odd/broken.d.ts"]);
  for (const [name, form] of Object.entries(forms)) {
    const bytes = fs.readFileSync(project.path(`node_modules/odd/${name}`));
    expect(bytes.subarray(0, form(SOUND).length), name).toEqual(form(SOUND));
  }
  expect(project.read("node_modules/odd/crlf.d.mts")).not.toMatch(/[^\r]\n/);
  expect(modeOf()).toBe(0o444);

  project.remove(`${STATE}/manifest.json`);
  await restore({ cwd: project.root });
  expect(project.tree()).toEqual(before);
  expect(modeOf()).toBe(0o444);
});

test("the compiler still finds a declaration map behind the marker", async () => {
  const { default: ts } = await import("typescript");
  const project = sample({ [ALPHA]: `${LOOSE}//# sourceMappingURL=index.d.ts.map` });
  await rewriteIn(project);
  const text = project.read(ALPHA);
  expect(text).toContain("//# soundly-typed=");
  expect(ts.tryGetSourceMappingURL(ts.getLineInfo(text, ts.computeLineStarts(text)))).toBe("index.d.ts.map");
});

describe("links", () => {
  test("nothing passes through a hard link, in either direction", async () => {
    const project = sample();
    fs.linkSync(project.path(ALPHA), project.path("../stored"));
    await rewriteIn(project);
    expect(isRewritten(project, "alpha")).toBe(true);
    expect(project.read("../stored")).toBe(holeIn("alpha"));

    fs.writeFileSync(project.path("../stored"), "changed by another project");
    await restore({ cwd: project.root });
    expect(project.read(ALPHA)).toBe(holeIn("alpha"));
  });

  test("linked files, linked packages and a global store are left as they are", async () => {
    const project = sample({
      "../elsewhere.d.ts": LOOSE,
      ...packageFiles("member", LOOSE, { folder: "packages/member" }),
      ...packageFiles("global", LOOSE, { folder: "../store/node_modules/global" }),
    });
    project.link("node_modules/alpha/linked.d.ts", "../elsewhere.d.ts");
    project.link("node_modules/member", "packages/member");
    project.link("node_modules/global", "../store/node_modules/global");
    const untouched = () => project.tree("..", (file) => /\.soundly-typed|(alpha|beta)\/index/.test(file));
    const before = untouched();

    expect(codesOf(await rewriteIn(project))).toEqual(["outside-project"]);
    expect(codesOf(await rewriteIn(project, { paths: ["node_modules/member"] }))).toEqual(["linked-package"]);
    expect(codesOf(await rewriteIn(project, { paths: ["node_modules/global"] }))).toEqual(["outside-project"]);
    expect(untouched()).toEqual(before);
    expect((await status({ cwd: project.root })).problems).toMatchObject([{ cause: "outside-project" }]);
  });

  test("a node_modules that belongs to another project is refused", async () => {
    const project = scratch({ "package.json": {}, ...packageFiles("a", LOOSE, { folder: "../other/node_modules/a" }) });
    project.link("node_modules", "../other/node_modules");
    const before = project.tree("..");
    await expect(rewriteIn(project, { paths: ["node_modules"] })).rejects.toThrow("outside the project");
    await expect(restore({ cwd: project.root })).rejects.toThrow(UserError);
    expect(project.tree("..")).toEqual(before);
  });
});

describe("paths", () => {
  test("a path selects whole packages, adds to earlier runs, and is restored alone", async () => {
    const extra = "node_modules/alpha/extra.d.ts";
    const project = sample({ [extra]: holeIn("extra") });
    const state = () => [extra, "alpha", "beta"].map((name) => isRewritten(project, name));

    await rewriteIn(project, { paths: [extra] });
    expect(state()).toEqual([true, true, false]);
    expect((await status({ cwd: project.root })).problems).toMatchObject([
      { package: "typescript" },
      { message: "beta@1.0.0 is not rewritten." },
    ]);
    await rewriteIn(project, { paths: ["node_modules/beta"] });
    expect(state()).toEqual([true, true, true]);
    await restore({ cwd: project.root, paths: ["node_modules/alpha"] });
    expect(state()).toEqual([false, false, true]);
    await rewriteIn(project, { paths: ["."] });
    expect(state()).toEqual([true, true, true]);
  });

  test.each(["vendor", "vendor/a.d.ts"])("%s, outside any package, is rewritten and restored", async (path) => {
    const project = scratch({ "vendor/a.d.ts": LOOSE, "other.d.ts": LOOSE });
    const before = project.tree();
    expect(codesOf(await rewriteIn(project, { paths: [path] }))).toEqual(["loose-files"]);
    expect([isRewritten(project, "vendor/a.d.ts"), isRewritten(project, "other.d.ts")]).toEqual([true, false]);
    expect((await status({ cwd: project.root })).upToDate).toBe(true);
    await restore({ cwd: project.root });
    expect(project.tree()).toEqual(before);
  });

  test("two projects in one run are refused", async () => {
    const project = sample(packageFiles("a", LOOSE, { folder: "../other/node_modules/a" }));
    await expect(rewriteIn(project, { paths: ["node_modules", "../other/node_modules"] })).rejects.toThrow(
      "different projects",
    );
  });
});

test("--dry-run reports what a run then does, and writes nothing, not even to the cache", async () => {
  const project = sample();
  project.env = {};
  const before = project.tree("..");
  const reported = project.json("rewrite", "--dry-run");
  expect(project.tree("..")).toEqual(before);
  expect(reported).toEqual(await rewriteIn(project));
});

describe("--out", () => {
  test("copies declarations, manifests and links, from the originals, and leaves the input alone", async () => {
    const stored = "node_modules/.pnpm/c@1/node_modules/c";
    const project = sample({
      ...packageFiles("c", { "index.d.ts": LOOSE, "index.js": "" }, { folder: stored }),
      "node_modules/alpha/sound.d.ts": SOUND,
    });
    project.link("node_modules/c", stored);
    await rewriteIn(project, { paths: ["node_modules/alpha"] });
    const before = project.tree("node_modules");

    await rewriteIn(project, { out: "copy" });
    const copy = project.tree("copy");
    expect(project.read("copy/c/index.d.ts")).toBe(SOUND);
    expect(project.read("copy/alpha/index.d.ts")).toBe(`// alpha\n${SOUND}`);
    expect(Object.keys(project.tree("copy/alpha"))).toEqual(["index.d.ts", "package.json", "sound.d.ts"]);
    expect(project.exists("copy/c/index.js")).toBe(false);
    expect(project.tree("node_modules")).toEqual(before);

    await rewriteIn(project, { out: "copy" });
    expect(project.tree("copy")).toEqual(copy);
  });

  test("treats DefinitelyTyped's folders as packages, and saves no state", async () => {
    const project = scratch({
      "types/a/index.d.ts": LOOSE,
      "types/a/v1/index.d.ts": LOOSE,
      "types/b/index.d.ts": 'export * from "a";\n',
    });
    const { packages } = await rewriteIn(project, { paths: ["types"], out: "../out" });
    expect(packages.map(({ name, path }) => `${name} ${path}`)).toEqual([
      "@types/a types/a",
      "@types/a types/a/v1",
      "@types/b types/b",
    ]);
    expect(project.read("../out/a/v1/index.d.ts")).toBe(SOUND);
    expect(fs.readdirSync(project.root)).toEqual(["types"]);
  });

  test.each([
    [["node_modules"], "node_modules/out", "overlaps the input"],
    [["node_modules"], ".", "overlaps the input"],
    [[ALPHA], "node_modules/alpha", "overlaps the input"],
    [["node_modules"], "package.json", "is not a folder"],
    [[ALPHA], "mine", "exists and would be overwritten"],
  ])("%j to %s is refused", async (paths, out, message) => {
    const project = sample({ "mine/index.d.ts": "mine" });
    const before = project.tree();
    await expect(rewriteIn(project, { paths, out })).rejects.toThrow(message);
    expect(project.tree()).toEqual(before);
  });
});
