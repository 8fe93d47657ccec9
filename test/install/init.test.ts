import { describe, expect, test } from "vitest";
import { init, remove } from "../../dist/src/commands/init/init.js";
import { packageFiles, REPOSITORY, scratch } from "../support/project.js";
import { codesOf, holeIn, isRewritten, sample } from "./sample.js";

const HOOK = /node -e \\?"try[^"]*cli'\)\\?" soundly-typed (\w+) --quiet/g;
const RELEASED_HOOK = `node -e "try{require.resolve('soundly-typed/package.json')}catch{process.exit()}import('soundly-typed/cli')" soundly-typed rewrite --quiet`;
const shortened = (text) => text.replace(HOOK, "<$1>");

async function initialised(manifest, files = {}) {
  const project = scratch({ "package.json": manifest, ...files });
  const result = await init({ cwd: project.root });
  const after = project.tree();
  expect((await init({ cwd: project.root })).changed).toEqual([]);
  expect(project.tree()).toEqual(after);
  const text = shortened(project.read("package.json"));
  return { project, result, text, scripts: JSON.parse(text.replace("\ufeff", "")).scripts };
}

describe("scripts", () => {
  const library = { name: "library", version: "1.0.0" };
  const pnpm = { packageManager: "pnpm@10.0.0" };

  test.each([
    ["an application", { private: true }, { postinstall: "<rewrite>", dependencies: "<rewrite>" }],
    ["a published package", library, { prepare: "<rewrite>", dependencies: "<rewrite>" }],
    ["a generator", { ...pnpm, scripts: { postinstall: "generate;" } }, { postinstall: "generate && <rewrite>" }],
    ["a comment", { ...pnpm, scripts: { postinstall: "a # why" } }, { postinstall: "a && <rewrite> # why" }],
    [
      "a fallback",
      { ...pnpm, ...library, scripts: { prepare: "a || true" } },
      { prepare: "<rewrite> && (a || true) && <rewrite>" },
    ],
    ["another folder", { ...pnpm, scripts: { postinstall: "cd a && b" } }, { postinstall: "(cd a && b) && <rewrite>" }],
    [
      "operators that are only text",
      { ...pnpm, scripts: { postinstall: "a ';' '#' 2>&1" } },
      { postinstall: "a ';' '#' 2>&1 && <rewrite>" },
    ],
    [
      "a build",
      { ...pnpm, ...library, scripts: { postinstall: "a", prepare: "tsc" } },
      { postinstall: "a", prepare: "<rewrite> && tsc && <rewrite>" },
    ],
    [
      "a generator that runs after postinstall",
      { ...pnpm, scripts: { prepare: "kit sync || echo ''" } },
      { postinstall: "<rewrite>", prepare: "(kit sync || echo '') && <rewrite>" },
    ],
    [
      "git hooks",
      { ...pnpm, scripts: { prepare: "husky || true" } },
      { postinstall: "<rewrite>", prepare: "husky || true" },
    ],
    [
      "a hook of the user's",
      { ...pnpm, scripts: { postinstall: "soundly-typed rewrite" } },
      { postinstall: "soundly-typed rewrite" },
    ],
    [
      "patch-package",
      { ...pnpm, scripts: { postinstall: "patch-package" } },
      { postinstall: "<restore> && patch-package && <rewrite>" },
    ],
    [
      "patch-package in another script",
      { ...pnpm, ...library, scripts: { prepare: "pnpm run fix", fix: "patch-package" } },
      { prepare: "<restore> && pnpm run fix && <rewrite>", fix: "patch-package" },
    ],
  ])("with %s", async (_, manifest, expected) => {
    expect((await initialised(manifest)).scripts).toEqual(expected);
  });

  test.each(["true || true", "true; true", "true &", "true\ntrue", "(true) || true # why", "exit 0", "true | true"])(
    "%j neither hides the hook's failure nor keeps it from running",
    async (script) => {
      const { scripts: before } = await initialised({ ...pnpm, ...library, scripts: { prepare: script } });
      const { scripts: after, project } = await initialised({ ...pnpm, scripts: { postinstall: script } });
      for (const hooked of [before.prepare, after.postinstall]) {
        expect(project.exec("sh", ["-c", hooked.replaceAll("<rewrite>", "sh -c 'exit 7'")]).status, hooked).toBe(7);
      }
    },
  );

  test("as the first release wrote them are upgraded in place, with the user's flags", async () => {
    const scripts = { prepare: `${RELEASED_HOOK} --no-cache && a || true`, dependencies: `a; b && ${RELEASED_HOOK}` };
    expect((await initialised({ ...library, scripts })).scripts).toEqual({
      prepare: "<rewrite> --no-cache && (a || true) && <rewrite>",
      dependencies: "(a; b) && <rewrite>",
    });
  });

  test("the hook leaves postinstall when the package becomes publishable", async () => {
    const { project } = await initialised({ ...library, private: true });
    const { scripts } = await initialised(project.read("package.json").replace('"private": true', '"private": false'));
    expect(scripts).toEqual({ prepare: "<rewrite>", dependencies: "<rewrite>" });
  });

  test("a build in prepare gets a hook before it when the package becomes publishable", async () => {
    const { project } = await initialised({ ...library, ...pnpm, private: true, scripts: { prepare: "tsc" } });
    const { scripts } = await initialised(project.read("package.json").replace('"private": true', '"private": false'));
    expect(scripts).toEqual({ prepare: "<rewrite> && tsc && <rewrite>" });
  });

  test.each([
    [{ build: "tsc -b && vite build", typecheck: "tsc" }, "typecheck", "soundly-typed rewrite --quiet && tsc"],
    [
      { dev: "tsc --watch", build: "tsc -b && vite build" },
      "build",
      "soundly-typed rewrite --quiet && tsc -b && vite build",
    ],
    [{ check: "kit sync && svelte-check" }, "check", "kit sync && soundly-typed rewrite --quiet && svelte-check"],
    [{ build: "tsc-alias" }, undefined, "soundly-typed rewrite --quiet && tsc"],
  ])("%j are offered a rewrite before the type check, until one has it", async (scripts, script, command) => {
    expect((await initialised({ scripts })).result.typeCheck).toEqual({ script, command });
    expect((await initialised({ scripts: { ...scripts, typecheck: command } })).result.typeCheck).toBeUndefined();
  });

  test("a library that patches in postinstall is refused", async () => {
    const project = scratch({
      "package.json": { ...library, files: ["dist"], scripts: { postinstall: "patch-package" } },
    });
    await expect(init({ cwd: project.root })).rejects.toThrow('Move patch-package to "prepare"');
  });

  test("use nothing that cmd.exe and sh read differently", async () => {
    const { project } = await initialised({ scripts: { postinstall: "patch-package" } });
    for (const script of Object.values(JSON.parse(project.read("package.json")).scripts)) {
      expect(script).not.toMatch(/[$%!`\\^]/);
      expect(script.replace(/"[^"]*"/g, "")).toMatch(/^[\w &|()-]+$/);
    }
  });
});

test.each([
  [
    '\ufeff{\r\n\t"files": ["a", "b"]\r\n}',
    '\ufeff{\r\n\t"files": ["a", "b"],\r\n\t"scripts": {\r\n\t\t"postinstall": "<rewrite>"\r\n\t}\r\n}',
  ],
  ['{\n    "scripts": {}\n}\n', '{\n    "scripts": {\n        "postinstall": "<rewrite>"\n    }\n}\n'],
  ['{\n  "scripts": { "a": "\\u00e9" }\n}\n', '{\n  "scripts": { "a": "\\u00e9", "postinstall": "<rewrite>" }\n}\n'],
  ['{"private":true}', '{"private":true,"scripts":{"postinstall":"<rewrite>"}}'],
])("the formatting of %j is kept", async (before, after) => {
  const { text } = await initialised(before, { "bun.lock": "" });
  expect(text.replace(/,\s*"soundly-typed": ?\{[^}]*\}/, "")).toBe(after);
});

test.each([
  ["# mine\nnodeLinker: node-modules\n", "# mine\nnodeLinker: node-modules\n\nplugins:\n"],
  ["plugins:\n  # mine\n  - path: a.cjs\n", "plugins:\n  # mine\n  - path: a.cjs\n"],
])("a published package under Yarn Berry gets a plugin, beside %j", async (before, kept) => {
  const { project, scripts } = await initialised({ name: "a", version: "1.0.0" }, { ".yarnrc.yml": before });
  expect(scripts).toBeUndefined();
  expect(project.read(".yarnrc.yml")).toBe(`${kept}  - path: .yarn/plugins/soundly-typed.cjs\n`);
});

describe("--remove", () => {
  const library = { name: "library", version: "1.0.0" };

  test.each([
    ["no scripts", { "package.json": '{\r\n\t"files": ["a", "b"]\r\n}' }],
    ["scripts", { "package.json": { ...library, scripts: { prepare: "a || true # why", dependencies: "b", z: "c" } } }],
    ["patch-package", { "package.json": { scripts: { postinstall: "patch-package --patch-dir a/b; b" } } }],
    ["a Yarn plugin", { "package.json": library, ".yarnrc.yml": "# mine\nnodeLinker: node-modules\n", ".yarn/a": "" }],
    [
      "a package that pnpm builds",
      {
        ...packageFiles("beta", { "index.d.ts": holeIn("beta"), "binding.gyp": "" }),
        "node_modules/.modules.yaml": "packageManager: pnpm@10.5.0\n",
      },
    ],
  ])("gives back every byte of a project with %s", async (_, files) => {
    const project = sample(files);
    const before = project.tree();
    await init({ cwd: project.root });
    expect(isRewritten(project, "beta")).toBe(true);
    expect((await remove({ cwd: project.root })).warnings).toEqual([]);
    expect(project.tree()).toEqual(before);
    expect((await remove({ cwd: project.root })).changed).toEqual([]);
  });

  test("finds a hook between the user's commands, and names one that the user wrote", async () => {
    const scripts = { postinstall: `a && ${RELEASED_HOOK} && b`, prepare: "soundly-typed rewrite" };
    const project = scratch({ "package.json": { scripts } });
    expect((await remove({ cwd: project.root })).warnings).toMatchObject([
      { message: expect.stringContaining('"prepare"') },
    ]);
    expect(JSON.parse(project.read("package.json")).scripts).toEqual({ ...scripts, postinstall: "a && b" });
  });
});

test.each([
  ["9.15.0", {}, ".npmrc", /^side-effects-cache=false$/m],
  ["11.0.0", { "pnpm-workspace.yaml": "a: 1" }, "pnpm-workspace.yaml", /^a: 1\n#.*\nsideEffectsCache: false\n/],
  ["11.0.0", { "pnpm-workspace.yaml": "sideEffectsCache: true" }, "pnpm-workspace.yaml", /^sideEffectsCache: true$/m],
  ["11.0.0", { "pnpm-workspace.yaml": "{ a: 1 }" }, "pnpm-workspace.yaml", /^{ a: 1 }$/],
])(
  "under pnpm %s with %j, a built package is rewritten only if the store is safe",
  async (version, files, file, text) => {
    const project = sample({
      "node_modules/beta/package.json": { name: "beta", version: "1.0.0", scripts: { install: "make" } },
      "node_modules/.modules.yaml": { packageManager: `pnpm@${version}` },
      ...files,
    });
    const { rewrite } = await init({ cwd: project.root });
    expect(project.read(file)).toMatch(text);
    const isSafe = /side.?effects.?cache\W+false/i.test(project.read(file));
    expect([isRewritten(project, "beta"), codesOf(rewrite)]).toEqual([isSafe, isSafe ? [] : ["side-effects-cache"]]);
  },
);

test("it warns when the hook would find no soundly-typed to run", async () => {
  expect(codesOf((await initialised({})).result)).toEqual(["not-a-dependency"]);
  expect(codesOf((await initialised({ devDependencies: { "soundly-typed": "*" } })).result)).toEqual([]);
});

test("it adds no hook when the first rewrite fails", async () => {
  const project = sample({ "soundly-typed.config.json": { profil: "strict" } });
  const before = project.tree();
  await expect(init({ cwd: project.root })).rejects.toThrow("unknown key");
  expect(project.tree()).toEqual(before);
});

describe("the hook", () => {
  async function hooked() {
    const { project: template } = await initialised({});
    const project = sample();
    const { postinstall } = JSON.parse(template.read("package.json")).scripts;
    const run = (cwd = ".") =>
      project.exec("sh", ["-c", postinstall], { cwd, env: { npm_lifecycle_event: "postinstall" } });
    return { project, run };
  }

  test("is silent without soundly-typed, but fails when it is broken or the rewrite fails", async () => {
    const { project, run } = await hooked();
    expect(run()).toEqual({ status: 0, stdout: "", stderr: "" });
    project.write(packageFiles("soundly-typed", {}));
    expect(run().status).toBe(1);

    project.remove("node_modules/soundly-typed");
    project.link("node_modules/soundly-typed", REPOSITORY);
    project.write({ "soundly-typed.config.json": "{" });
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("not valid JSON") });
  });

  test("is skipped by SOUNDLY_TYPED=0, which a command that the user types is not", async () => {
    const { project, run } = await hooked();
    project.link("node_modules/soundly-typed", REPOSITORY);
    project.env = { ...project.env, SOUNDLY_TYPED: "0" };
    expect(run()).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(isRewritten(project, "alpha")).toBe(false);
    expect(project.json("rewrite", "node_modules/alpha").filesWritten).toBe(1);
  });

  test("does nothing from inside a dependency that was published with it", async () => {
    const { project, run } = await hooked();
    project.link("node_modules/soundly-typed", REPOSITORY);
    expect(run("node_modules/beta")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(isRewritten(project, "alpha")).toBe(false);
  });
});

test("it turns on check's newest rules, chooses inputs for a library, and takes both out again", async () => {
  const project = sample({ "package.json": { name: "library", types: "index.d.ts" } });
  expect(project.run("init").stdout).toContain('Chose "enums": "inputs"');
  expect(JSON.parse(project.read("soundly-typed.config.json"))).toEqual({
    scope: "imported",
    transforms: { enums: "inputs" },
    check: { edition: "4" },
  });
  await remove({ cwd: project.root });
  expect(project.exists("soundly-typed.config.json")).toBe(false);
});

test("it keeps the user's choices, where the user keeps them", async () => {
  const settings = { transforms: { enums: true } };
  const project = sample({ "package.json": { name: "library", types: "index.d.ts", "soundly-typed": settings } });
  await init({ cwd: project.root });
  expect(JSON.parse(project.read("package.json"))["soundly-typed"]).toEqual({ ...settings, check: { edition: "4" } });
});

test("it ends with the number of new errors, and what to run next", () => {
  const project = sample({
    "tsconfig.json": { compilerOptions: { strict: true, lib: ["es5"], types: [] } },
    "app.ts": 'import { parse } from "alpha";\nparse("").name;\nconst old: 1 = 2;\n',
  });
  project.remove("node_modules/typescript");
  expect(project.run("init").stdout).toMatch(/has 1 new error\.\n.*explain.*\n.*adopt.*\n$/);
});

test("what the hook waits for is laid out as npm and Prettier would, and goes again", async () => {
  const text = `${JSON.stringify({ private: true, workspaces: ["apps/*"] }, undefined, 2)}\n`;
  const sources = {
    "apps/web/package.json": {},
    "apps/web/src/a.ts": "",
    "apps/web/src/deep/b.ts": "",
    "vite.config.ts": "",
  };
  const project = scratch({ "package.json": text, ...sources });
  project.run("init");
  const written = JSON.parse(project.read("package.json"));
  expect(written["soundly-typed"]).toEqual({ waitFor: ["soundly-typed.config.json", "apps/web/src"] });
  expect(project.read("package.json")).toBe(`${JSON.stringify(written, undefined, 2)}\n`);
  project.run("init", "--remove");
  expect(project.read("package.json")).toBe(text);
});

test("a new configuration file is formatted by the project's Prettier", async () => {
  const project = sample({ ".prettierrc": '{ "useTabs": true }' });
  project.link("node_modules/prettier", `${REPOSITORY}/node_modules/prettier`);
  await init({ cwd: project.root });
  expect(project.read("soundly-typed.config.json")).toBe(
    '{\n\t"scope": "imported",\n\t"check": { "edition": "4" }\n}\n',
  );
});
