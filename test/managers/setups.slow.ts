import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import fse from "fs-extra";
import { expect, test } from "vitest";
import { packageFiles, REPOSITORY, scratch } from "../support/project.js";
import { MANAGERS, projectUnder } from "./managers.js";
import { declarationOf } from "./samples.js";

const APP = {
  name: "app",
  private: true,
  dependencies: { alpha: "1.0.0" },
  devDependencies: { "soundly-typed": "*", typescript: "*" },
};
const ORIGINAL = declarationOf("alpha", "1.0.0");
const REWRITTEN = declarationOf("alpha", "1.0.0", "unknown");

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

test.each(["npm", "pnpm", "Yarn classic", "Yarn Berry", "Bun, hoisted"])(
  "under %s, a failing rewrite fails the install",
  (name) => {
    const { project, manage, soundly } = projectUnder(MANAGERS[name], {
      "package.json": { ...APP, version: "1.0.0", private: undefined },
    });
    manage(["install"]);
    soundly(["init"]);
    project.write({ "soundly-typed.config.json": { profil: "strict" } });
    project.remove("node_modules");
    expect(() => manage(["install"])).toThrow('unknown key "profil"');
  },
);

test.each([
  ["private", APP],
  ["published", { ...APP, version: "1.0.0", private: undefined }],
])("with the setting that init suggests, `pnpm add` runs the hook of a %s project", (_, manifest) => {
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS.pnpm, { "package.json": manifest });
  manage(["install"]);
  const [, setting] = /put `(.*)` in pnpm-workspace.yaml/.exec(soundly(["init"]).stderr);
  project.write({ "pnpm-workspace.yaml": `${setting}\n` });
  expect(soundly(["init"]).stderr).toBe("");
  manage(["add", "beta"]);
  expect(declarations(".", "beta")).toContain(declarationOf("beta", "1.0.0", "unknown"));
});

test("pnpm's global virtual store is not written", () => {
  const { project, manage, soundly, statusCode } = projectUnder(MANAGERS.pnpm, {
    "package.json": APP,
    "pnpm-workspace.yaml": "enableGlobalVirtualStore: true\n",
  });
  manage(["install"]);
  const before = project.tree("../home");
  expect(soundly(["rewrite"]).stderr).toContain("installed outside the project");
  expect(project.tree("../home")).toEqual(before);
  expect(statusCode()).toBe(1);
});

test("a member that pnpm injects keeps its hard links to the sources", () => {
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS.pnpm, {
    "package.json": {
      ...APP,
      dependencies: { member: "workspace:*" },
      dependenciesMeta: { member: { injected: true } },
    },
    "pnpm-workspace.yaml": "packages: [packages/*]\ndedupeInjectedDeps: false\n",
    "packages/member/package.json": { name: "member", version: "1.0.0", dependencies: APP.dependencies },
    "packages/member/index.d.ts": ORIGINAL,
  });
  manage(["install"]);
  expect(fs.realpathSync(project.path("node_modules/member"))).toContain(".pnpm");
  soundly(["rewrite"]);
  fs.appendFileSync(project.path("packages/member/index.d.ts"), "// rebuilt");
  expect(declarations(".", "member")).toBe(`${ORIGINAL}// rebuilt`);
  expect(declarations(".", "member", "alpha")).toContain(REWRITTEN);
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
