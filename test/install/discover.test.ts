import { describe, expect, test } from "vitest";
import { relativePath } from "../../src/base/paths.js";
import { discover } from "../../src/project/discover/discover.js";
import { findProject } from "../../src/project/discover/project.js";
import { packageFiles, REPOSITORY, scratch } from "../support/project.js";

const LOOSE = "export declare const a: any;\n";

async function found(project, loose = []) {
  const locations = loose.map((location) => project.path(location));
  return discover(await findProject(project.root), locations);
}

async function listed(project, loose = []) {
  const { packages } = await found(project, loose);
  return packages.map(({ name, origin, root, files }) => {
    const names = files.map(({ path }) => relativePath(root, path));
    return `${name} ${origin} ${relativePath(project.root, root)}: ${names.join(" ")}`;
  });
}

describe("installed packages", () => {
  test("are found when scoped, nested or without a usable manifest", async () => {
    const project = scratch({
      ...packageFiles("a", {
        "index.d.ts": "",
        "esm/index.d.mts": "",
        "index.d.cts": "",
        "index.js": "",
        "src/a.ts": "",
      }),
      ...packageFiles("b", "", { folder: "node_modules/a/node_modules/b" }),
      ...packageFiles("@types/c", ""),
      ...packageFiles("no-types", { "index.js": "" }),
      "node_modules/bare/index.d.ts": "",
      "node_modules/broken/index.d.ts": "",
      "node_modules/broken/package.json": "{",
      "node_modules/folder/named.d.ts/index.d.ts": "",
      "node_modules/.cache/x/index.d.ts": "",
    });
    project.link("node_modules/dangling", "nowhere");
    project.link("node_modules/loop", "node_modules/loop");
    project.link("node_modules/a/itself", "node_modules/a");
    expect(await listed(project)).toEqual([
      "@types/c installed node_modules/@types/c: index.d.ts",
      "a installed node_modules/a: esm/index.d.mts index.d.cts index.d.ts",
      "b installed node_modules/a/node_modules/b: index.d.ts",
      "bare installed node_modules/bare: index.d.ts",
      "broken installed node_modules/broken: index.d.ts",
      "folder installed node_modules/folder: named.d.ts/index.d.ts",
    ]);
  });

  test.each([
    ["indented", JSON.stringify({ author: { name: "x", version: "9" }, name: "real", version: "2.0.0" }, undefined, 2)],
    ["on one line", JSON.stringify({ author: { name: "x", version: "9" }, name: "real", version: "2.0.0" })],
    ["with a byte-order mark", '\ufeff{\r\n\t"name": "real",\r\n\t"version": "2.0.0"\r\n}'],
  ])("take their name from a manifest that is %s", async (_, manifest) => {
    const project = scratch({ "node_modules/alias/package.json": manifest, "node_modules/alias/index.d.ts": "" });
    expect((await found(project)).packages).toMatchObject([{ name: "real", version: "2.0.0", aliases: ["alias"] }]);
  });

  test("are reached through an isolated store's links, which passes over unused versions", async () => {
    const stored = (id, name) => `node_modules/.pnpm/${id}/node_modules/${name}`;
    const project = scratch({
      ...packageFiles("a", "", { folder: stored("a@2", "a") }),
      ...packageFiles("a", "", { folder: stored("a@1", "a") }),
      ...packageFiles("@s/b", "", { folder: stored("@s+b@1", "@s/b") }),
      ...packageFiles("c", "", { folder: "../store/c@1/node_modules/c" }),
    });
    project.link("node_modules/a", stored("a@2", "a"));
    project.link(stored("a@2", "@s/b"), stored("@s+b@1", "@s/b"));
    project.link(stored("@s+b@1", "c"), "../store/c@1/node_modules/c");
    expect(await listed(project)).toEqual([
      `@s/b installed ${stored("@s+b@1", "@s/b")}: index.d.ts`,
      `a installed ${stored("a@2", "a")}: index.d.ts`,
      "c shared ../store/c@1/node_modules/c: index.d.ts",
    ]);
  });

  test.each(["node_modules", "node_modules/.pnpm/@orm+client@1/node_modules"])(
    "in %s include a dot folder that a package re-exports, and no other",
    async (install) => {
      const project = scratch({
        ...packageFiles("@orm/client", "export * from '.orm/client';", { folder: `${install}/@orm/client` }),
        ...packageFiles("made-up-123", "", { folder: `${install}/.orm/client` }),
        [`${install}/.private/index.d.ts`]: "",
      });
      if (install !== "node_modules") project.link("node_modules/@orm/client", `${install}/@orm/client`);
      expect(await listed(project)).toEqual([
        `.orm/client installed ${install}/.orm/client: index.d.ts`,
        `@orm/client installed ${install}/@orm/client: index.d.ts`,
      ]);
    },
  );

  test("leave out a member that an older pnpm, which writes YAML, has injected", async () => {
    const copy = "node_modules/.pnpm/shortened_123/node_modules/a";
    const project = scratch({
      "package.json": { workspaces: ["a"] },
      "a/package.json": {},
      ...packageFiles("a", "", { folder: copy }),
    });
    project.link("node_modules/a", copy);
    expect(await listed(project)).toHaveLength(1);
    project.write({ "node_modules/.modules.yaml": `injectedDeps:\n  a:\n    - >-\n      ${copy}\nlayoutVersion: 5\n` });
    expect(await listed(project)).toEqual([]);
  });

  test("never include the tool or its own compiler, but do include another copy of ts-morph", async () => {
    const project = scratch({ ...packageFiles("soundly-typed", ""), ...packageFiles("@ts-morph/common", "") });
    project.link("node_modules/own-morph", `${REPOSITORY}/node_modules/ts-morph`);
    const { packages } = await found(project);
    const originsOf = (name) => packages.filter((it) => it.name === name).map(({ origin }) => origin);
    expect(originsOf("soundly-typed")).toEqual(["tool"]);
    expect(originsOf("ts-morph")).toEqual(["tool"]);
    expect(originsOf("@ts-morph/common").sort()).toEqual(["installed", "tool"]);
  });
});

describe("compilers", () => {
  const libs = { "lib/lib.d.ts": "", "lib/lib.es5.d.ts": "" };
  const compiler = (folder, version, files) =>
    packageFiles("typescript", files, { version, folder: `node_modules/${folder}` });
  const standardLibraries = async (project) =>
    (await found(project)).packages
      .filter(({ kind }) => kind === "standard-library")
      .map(({ name, version }) => `${name}@${version}`);

  test("are found by manifest, with the main one first and its API apart", async () => {
    const project = scratch({
      ...compiler("a/node_modules/typescript", "5.0.4", libs),
      ...compiler("old", "5.9.3", libs),
      ...compiler("typescript", "6.0.3", { ...libs, "lib/typescript.d.ts": "" }),
      ...packageFiles("lookalike", libs),
    });
    expect(await standardLibraries(project)).toEqual(["typescript@6.0.3", "typescript@5.9.3", "typescript@5.0.4"]);
    expect(await listed(project)).toContain("typescript installed node_modules/typescript/lib: lib.d.ts lib.es5.d.ts");
    expect(await listed(project)).toContain("typescript installed node_modules/typescript: lib/typescript.d.ts");
  });

  test("include the platform package of TypeScript 7", async () => {
    const project = scratch({
      ...compiler("old", "5.9.3", libs),
      ...compiler("typescript", "7.1.2", { "lib/version.d.cts": "" }),
      ...packageFiles("@typescript/typescript-linux-x64", libs, { version: "7.1.2" }),
    });
    expect(await standardLibraries(project)).toEqual(["typescript@7.1.2", "typescript@5.9.3"]);
  });

  test("leave out a platform package that only some tool runs", async () => {
    const project = scratch({
      ...compiler("typescript", "5.9.3", libs),
      ...packageFiles("@typescript/typescript-linux-x64", libs, { version: "7.1.2" }),
    });
    expect(await standardLibraries(project)).toEqual(["typescript@5.9.3"]);
    expect((await listed(project)).join()).not.toContain("linux-x64");
  });
});

describe("workspaces", () => {
  const members = {
    "packages/a/package.json": { name: "a" },
    "packages/a/dist/index.d.ts": LOOSE,
    "packages/apart/package.json": { name: "apart" },
    ...packageFiles("inner", "", { folder: "packages/a/node_modules/inner" }),
    ...packageFiles("foreign", "", { folder: "packages/apart/node_modules/foreign" }),
  };

  test.each([
    ["a list", { "package.json": { workspaces: ["packages/*", "!packages/apart"] } }],
    ["an object", { "package.json": { workspaces: { packages: ["./packages/a/"] } } }],
    [
      "pnpm's file",
      { "package.json": {}, "pnpm-workspace.yaml": "packages:\n  - 'packages/**' # all\n  - '!**/apart'\n" },
    ],
  ])("declared by %s share one project, whose linked members are not packages", async (_, declaration) => {
    const project = scratch({ ...members, ...declaration });
    project.link("node_modules/a", "packages/a");
    expect(await listed(project)).toEqual(["inner installed packages/a/node_modules/inner: index.d.ts"]);
    expect((await findProject(project.path("packages/a/dist"))).root).toBe(project.root);
    expect((await findProject(project.path("packages/apart"))).root).toBe(project.path("packages/apart"));
  });
});

test("a link into node_modules leads to the project that installed it", async () => {
  const project = scratch(packageFiles("a", ""));
  project.link("shortcut", "node_modules/a");
  expect((await findProject(project.path("shortcut"))).root).toBe(project.root);
});

test("the user's own files count when they can merge with an installed declaration", async () => {
  const project = scratch({
    "package.json": {},
    "src/augment.ts": 'import "a";\ndeclare module "a" {}',
    "src/global.tsx": "export {};\ndeclare global {}",
    "src/utf16.ts": Buffer.from("\ufeffdeclare global {}", "utf16le"),
    "src/script.d.ts": "interface Window { own: 1 }",
    "src/module.d.ts": LOOSE,
    "src/plain.ts": "const a = 1;",
    "lib/dom.sound.lib.d.ts": "interface Window {}",
    "copy/.soundly-typed-output": "",
    "copy/lib.d.ts": "interface Window {}",
    "../linked/plugin.d.ts": "export {};\ndeclare module 'a' {}",
  });
  project.link("node_modules/linked", "../linked");
  expect(await listed(project)).toEqual([
    ". project .: src/augment.ts src/global.tsx src/script.d.ts src/utf16.ts ../linked/plugin.d.ts",
  ]);
});

test("a DefinitelyTyped folder is a package, and so is each of its older versions", async () => {
  const project = scratch({
    ...packageFiles("@types/a", { "index.d.ts": "", "v4/index.d.ts": "" }, { folder: "types/a" }),
    ...packageFiles("@types/a", "", { folder: "types/a/v16" }),
    "types/b/index.d.ts": "",
    "types/b/v0.9/index.d.ts": "",
  });
  expect((await found(project, ["types"])).typesRoot).toBe(project.path("types"));
  expect(await listed(project, ["types"])).toEqual([
    "@types/a loose types/a: index.d.ts v4/index.d.ts",
    "@types/a loose types/a/v16: index.d.ts",
    "@types/b loose types/b: index.d.ts",
    "@types/b loose types/b/v0.9: index.d.ts",
  ]);
});
