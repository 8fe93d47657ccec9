import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import fse from "fs-extra";
import { extract } from "tar";
import { expect, test } from "vitest";
import { packageFiles, REPOSITORY, scratch } from "../support/project.js";
import { MANAGERS, projectUnder } from "./managers.js";
import { APP, declarationOf, ORIGINAL, REWRITTEN } from "./samples.js";

test.each(["npm", "Yarn classic"])("%s applies a patch to a declaration file at every install", (name) => {
  const file = "node_modules/alpha/index.d.ts";
  const [comment, declaration] = ORIGINAL.split("\n");
  const hunk = `@@ -1,2 +1,3 @@\n ${comment}\n+export declare const patched: any;\n ${declaration}\n`;
  const { project, manage, soundly, statusCode } = projectUnder(MANAGERS[name], {
    "package.json": {
      ...APP,
      devDependencies: { ...APP.devDependencies, "patch-package": "*" },
      scripts: { postinstall: "patch-package --error-on-fail" },
    },
    "patches/alpha+1.0.0.patch": `diff --git a/${file} b/${file}\n--- a/${file}\n+++ b/${file}\n${hunk}`,
  });
  manage(["install"]);
  soundly(["init"]);

  for (const step of [["install"], ["add", "beta"], "clone"]) {
    if (step === "clone") project.remove("node_modules");
    manage(step === "clone" ? ["install"] : step);
    expect(project.read(file).split("//# ")[0]).toBe(
      REWRITTEN.replace("\n", "\nexport declare const patched: unknown;\n"),
    );
    expect(statusCode()).toBe(0);
  }
  if (name === "npm") manage(["prune", "--omit=dev"]);
});

test.each(Object.keys(MANAGERS))("under %s, a published package has a hook that its users do not get", (name) => {
  const library = { ...APP, name: "library", version: "1.0.0", private: undefined };
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS[name], { "package.json": library });
  manage(["install"]);
  soundly(["init"]);
  project.remove("node_modules");
  manage(["install"]);
  expect(declarations(".", "alpha")).toContain(REWRITTEN);

  const user = projectUnder(MANAGERS.npm, { "package.json": APP });
  user.manage(["pack", "--ignore-scripts", project.root]);
  user.manage(["add", "./library-1.0.0.tgz"]);
  expect(JSON.parse(user.project.read("package-lock.json")).packages["node_modules/library"]).not.toHaveProperty(
    "hasInstallScript",
  );
  expect(user.declarations(".", "alpha")).toBe(ORIGINAL);
});

test.each(["npm", "pnpm", "pnpm-11", "pnpm-12", "Yarn classic", "Yarn Berry", "Bun, hoisted"])(
  "under %s, a failing rewrite fails the install, also before a script that forgives its own failure",
  (name) => {
    const { project, manage, soundly } = projectUnder(MANAGERS[name], {
      "package.json": { ...APP, version: "1.0.0", private: undefined, scripts: { prepare: "false || true" } },
    });
    manage(["install"]);
    soundly(["init"]);
    manage(["run", "prepare"]);
    project.write({ "soundly-typed.config.json": { profil: "strict" } });
    project.remove("node_modules");
    expect(() => manage(["install"])).toThrow('unknown key "profil"');
  },
);

test.each(["npm", "Yarn Berry"])(
  "under %s, SOUNDLY_TYPED=0 skips the hook, and `init --remove` takes it out",
  (name) => {
    const { project, manage, soundly, declarations } = projectUnder(MANAGERS[name], {
      "package.json": { ...APP, version: "1.0.0", private: undefined },
    });
    const reinstalled = (SOUNDLY_TYPED) => {
      project.remove("node_modules");
      project.env = { ...project.env, SOUNDLY_TYPED };
      manage(["install"]);
      return declarations(".", "alpha");
    };
    manage(["install"]);
    const before = project.tree(".", (file) => file === "node_modules" || file.endsWith(".gz"));
    soundly(["init"]);
    expect(reinstalled("0")).toBe(ORIGINAL);
    expect(reinstalled("1")).toContain(REWRITTEN);

    soundly(["init", "--remove"]);
    expect(declarations(".", "alpha")).toBe(ORIGINAL);
    expect(project.tree(".", (file) => file === "node_modules" || file.endsWith(".gz"))).toEqual(before);
    expect(reinstalled(undefined)).toBe(ORIGINAL);
  },
);

test("npm installs again when a member's node_modules has outlived the root's", () => {
  const { project, manage, soundly, statusCode, declarations } = projectUnder(MANAGERS.npm, {
    "package.json": { ...APP, workspaces: ["member"] },
    "member/package.json": { name: "member", dependencies: { alpha: "2.0.0" } },
  });
  manage(["install"]);
  soundly(["init"]);
  project.remove("node_modules");
  expect(project.read("member/node_modules/alpha/index.d.ts")).toContain("unknown");
  manage(["install"]);
  expect(statusCode()).toBe(0);
  soundly(["restore"]);
  expect(declarations("member", "alpha")).toBe(declarationOf("alpha", "2.0.0"));
});

test("`npm pack` publishes bundled packages, and what they depend on, as they were installed", () => {
  const dependencies = { ...APP.dependencies, beta: "1.0.0" };
  const { project, manage, soundly, statusCode, declarations } = projectUnder(MANAGERS.npm, {
    "package.json": { ...APP, version: "1.0.0", private: undefined, dependencies, bundleDependencies: ["alpha"] },
  });
  manage(["install"]);
  expect(soundly(["init"]).stderr).toContain("bundleDependencies");
  expect([declarations(".", "beta"), statusCode()]).toEqual([expect.stringContaining("unknown"), 0]);
  manage(["pack"]);
  extract({ file: project.path("app-1.0.0.tgz"), cwd: project.home, sync: true });
  expect(declarations("../package", "alpha")).toBe(ORIGINAL);
  expect(declarations("../package", "@deep/inner")).toBe(declarationOf("@deep/inner", "1.0.0"));
});

test("Bun runs the hook where there is no Node", () => {
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS["Bun, hoisted"], { "package.json": APP });
  manage(["install"]);
  soundly(["init"]);
  for (const folder of ["node_modules", "../home/.cache/soundly-typed"]) project.remove(folder);
  project.link("../bin/sh", "/bin/sh");
  project.env = { ...project.env, PATH: project.path("../bin"), NODE: undefined };
  manage(["install"]);
  expect(declarations(".", "alpha")).toContain(REWRITTEN);
});

test("Yarn Plug'n'Play gets a way forward that works", () => {
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS["Yarn Berry"], { "package.json": APP });
  manage(["config", "set", "nodeLinker", "pnp"]);
  manage(["install"]);
  const before = project.tree();
  for (const command of ["init", "rewrite"]) {
    expect(() => manage(["run", "soundly-typed", command])).toThrow("yarn config set nodeLinker node-modules");
  }
  expect(project.tree()).toEqual(before);

  manage(["config", "set", "nodeLinker", "node-modules"]);
  manage(["install"]);
  soundly(["init"]);
  expect(declarations(".", "alpha")).toContain(REWRITTEN);
});

test("Yarn's pnpm linker is followed into its store", () => {
  const { manage, declarations } = projectUnder(MANAGERS["Yarn Berry"], { "package.json": APP });
  manage(["config", "set", "nodeLinker", "pnpm"]);
  manage(["install"]);
  manage(["run", "soundly-typed", "rewrite"]);
  expect(declarations(".", "alpha")).toContain(REWRITTEN);
  expect(declarations(".", "alpha", "@deep/inner")).toContain(declarationOf("@deep/inner", "1.0.0", "unknown"));
});

// npm builds a git dependency with its dev dependencies, so this one test uses the registry that npm is set up for.
test("installed from a git URL, it rewrites", () => {
  const project = scratch({
    "package.json": { private: true },
    ...packageFiles("alpha", ORIGINAL, { folder: "vendor" }),
  });
  const source = project.path("../source");
  const tracked = execFileSync("git", ["ls-files", "-z"], { cwd: REPOSITORY, encoding: "utf8" }).split("\0");
  for (const file of tracked.filter((name) => name !== "" && fs.existsSync(`${REPOSITORY}/${name}`))) {
    fse.copySync(`${REPOSITORY}/${file}`, `${source}/${file}`);
  }
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], { cwd: source });
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "Copy the working tree");

  const installed = project.exec("npm", ["install", "-D", `git+${pathToFileURL(source)}`]);
  expect(installed.status, installed.stderr).toBe(0);
  expect(
    project.exec(project.path("node_modules/.bin/soundly-typed"), ["rewrite", "vendor", "--out", "out"]).status,
  ).toBe(0);
  expect(project.read("out/index.d.ts")).toBe(REWRITTEN);
});
