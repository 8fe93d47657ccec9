import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { MANAGERS, projectUnder } from "./managers.js";
import { APP, declarationOf, ORIGINAL, REWRITTEN } from "./samples.js";

const SETTINGS = "pnpm-workspace.yaml";
const PUBLISHED = { ...APP, version: "1.0.0", private: undefined };

describe.each(["pnpm", "pnpm-11", "pnpm-12"])("%s", (name) => {
  const under = (files) => projectUnder(MANAGERS[name], files);

  test("a package that is built after the rewrite reaches no other project rewritten", () => {
    const dependencies = { built: "1.0.0" };
    const { project, settings, manage, soundly, statusCode, declarations } = under({
      "package.json": { ...APP, dependencies },
      [SETTINGS]: "strictDepBuilds: false\n",
    });
    project.write({
      "../second/.npmrc": settings[".npmrc"],
      "../second/package.json": { dependencies },
      [`../second/${SETTINGS}`]: "allowBuilds:\n  built: true\n",
    });
    manage(["install"]);
    expect(soundly(["rewrite"]).stderr).toContain("sideEffectsCache: false");
    expect([declarations(".", "built"), statusCode()]).toEqual([declarationOf("built", "1.0.0"), 1]);

    soundly(["init"]);
    manage(["approve-builds", "--all"]);
    manage(["rebuild", "built"]);
    expect(project.exists("node_modules/built/made")).toBe(true);
    expect(declarations(".", "built")).toContain(declarationOf("built", "1.0.0", "unknown"));
    manage(["install"], "../second");
    expect(declarations("../second", "built")).toBe(declarationOf("built", "1.0.0"));

    project.remove("node_modules");
    manage(["install"]);
    expect(statusCode()).toBe(0);
    soundly(["init", "--remove"]);
    expect(project.read(SETTINGS)).not.toContain("sideEffectsCache");
  });

  test("in the root of a published workspace, init says whether `pnpm add` runs the hook", () => {
    const { manage, soundly, statusCode } = under({
      "package.json": PUBLISHED,
      [SETTINGS]: "packages: [member]\n",
      "member/package.json": { name: "member" },
    });
    manage(["install"]);
    const warns = soundly(["init"]).stderr.includes("`pnpm add` does not run the hook");
    manage(["add", "-w", "beta"]);
    expect([warns, statusCode()]).toEqual(name === "pnpm" ? [false, 0] : [true, 1]);
  });

  test("an install with nothing to fetch runs the hook, after a new `keep` or a `pnpm add`", () => {
    const { project, manage, soundly, statusCode, declarations } = under({ "package.json": APP });
    manage(["install"]);
    soundly(["init"]);
    manage(["install"]);
    const config = JSON.parse(project.read("soundly-typed.config.json"));
    project.write({ "soundly-typed.config.json": { ...config, overrides: { alpha: { keep: ["parse"] } } } });
    manage(["install"]);
    expect([declarations(".", "alpha"), statusCode()]).toEqual([ORIGINAL, 0]);
    manage(["add", "beta"]);
    manage(["install"]);
    expect(statusCode()).toBe(0);
    soundly(["init", "--remove"]);
    expect(project.exists(SETTINGS)).toBe(false);
  });

  test("an injected member keeps its hard links to the sources, however its folder is named", () => {
    const member = "packages/a-member-whose-folder-has-a-name-too-long-for-the-virtual-store";
    const { project, manage, soundly, declarations } = under({
      "package.json": {
        ...APP,
        dependencies: { member: "workspace:*" },
        dependenciesMeta: { member: { injected: true } },
      },
      [SETTINGS]: "packages: [packages/*]\ndedupeInjectedDeps: false\nvirtualStoreDirMaxLength: 60\n",
      [`${member}/package.json`]: { name: "member", version: "1.0.0", dependencies: APP.dependencies },
      [`${member}/index.d.ts`]: ORIGINAL,
    });
    manage(["install"]);
    expect(fs.realpathSync(project.path("node_modules/member"))).toMatch(/\.pnpm\/.*_[0-9a-f]{32}\//);
    soundly(["rewrite"]);
    fs.appendFileSync(project.path(`${member}/index.d.ts`), "// rebuilt");
    expect(declarations(".", "member")).toBe(`${ORIGINAL}// rebuilt`);
    expect(declarations(".", "member", "alpha")).toContain(REWRITTEN);
  });

  test("`pnpm patch` starts from the original, and the patched file is rewritten", () => {
    const { project, manage, soundly, statusCode, declarations } = under({ "package.json": APP });
    manage(["install"]);
    soundly(["init"]);
    manage(["patch", "alpha", "--edit-dir", "../edit"]);
    expect(project.read("../edit/index.d.ts")).toBe(ORIGINAL);
    project.write({ "../edit/index.d.ts": `${ORIGINAL}export declare const patched: any;\n` });
    manage(["patch-commit", project.path("../edit")]);
    expect(declarations(".", "alpha")).toContain(`${REWRITTEN}export declare const patched: unknown;\n`);
    expect(statusCode()).toBe(0);
  });

  test("`pnpm deploy --prod` gives the originals, inside the workspace or outside it", () => {
    const { project, manage, soundly, statusCode, declarations } = under({
      "package.json": APP,
      [SETTINGS]: "packages: [member]\ninjectWorkspacePackages: true\n",
      "member/package.json": { name: "member", version: "1.0.0", dependencies: APP.dependencies },
    });
    manage(["install"]);
    soundly(["init"]);
    for (const [deployed, folder] of [
      ["member", "out/member"],
      ["app", "../out"],
      ["app", "out/app"],
    ]) {
      manage(["--filter", deployed, "deploy", "--prod", folder]);
      expect(declarations(folder, "alpha"), folder).toBe(ORIGINAL);
      expect(project.exists(`${folder}/node_modules/.soundly-typed`)).toBe(false);
    }
    expect(statusCode()).toBe(0);
  });

  test("verifyDepsBeforeRun takes no rewrite for a change, and its own install runs the hook", () => {
    const { project, manage, soundly, declarations } = under({
      "package.json": { ...APP, scripts: { types: "soundly-typed status" } },
      [SETTINGS]: "verifyDepsBeforeRun: error\n",
    });
    manage(["install"]);
    soundly(["init"]);
    manage(["run", "types"]);

    const packageJson = JSON.parse(project.read("package.json"));
    project.write({
      "package.json": { ...packageJson, dependencies: { alpha: "2.0.0" } },
      [SETTINGS]: "verifyDepsBeforeRun: install\n",
    });
    manage(["run", "types"]);
    expect(declarations(".", "alpha")).toContain(declarationOf("alpha", "2.0.0", "unknown"));
  });

  test("`store status` minds a rewrite, though the next install from the store has the originals", () => {
    const { project, manage, soundly, declarations } = under({ "package.json": APP });
    manage(["install"]);
    soundly(["rewrite"]);
    expect(() => manage(["store", "status"])).toThrow(/mutated|modified/i);
    soundly(["restore"]);
    manage(["store", "status"]);

    soundly(["rewrite"]);
    project.remove("node_modules");
    manage(["install", "--offline"]);
    expect(declarations(".", "alpha")).toBe(ORIGINAL);
  });

  test("the global virtual store is not written", () => {
    const { project, manage, soundly, statusCode } = under({
      "package.json": APP,
      [SETTINGS]: "enableGlobalVirtualStore: true\n",
    });
    manage(["install"]);
    const before = project.tree("../home");
    expect(soundly(["rewrite"]).stderr).toContain("installed outside the project");
    expect(project.tree("../home")).toEqual(before);
    expect(statusCode()).toBe(1);
  });
});

test.each([
  ["private", APP],
  ["published", PUBLISHED],
])("with the setting that init suggests to pnpm 10, `pnpm add` runs the hook of a %s project", (_, packageJson) => {
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS.pnpm, { "package.json": packageJson });
  manage(["install"]);
  const [, setting] = /put `(.*)` in pnpm-workspace.yaml/.exec(soundly(["init"]).stderr);
  project.write({ [SETTINGS]: `${setting}\n` });
  expect(soundly(["init"]).stderr).toBe("");
  manage(["add", "beta"]);
  expect(declarations(".", "beta")).toContain(declarationOf("beta", "1.0.0", "unknown"));
});
