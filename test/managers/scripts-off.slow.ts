import { expect, test } from "vitest";
import { MANAGERS, projectUnder } from "./managers.js";
import { otherTool } from "./other-tools.js";
import { APP, ORIGINAL, REWRITTEN } from "./samples.js";

const NPMRC = [".npmrc", "ignore-scripts=true"];
const isWarned = (outcome) => outcome.stderr.includes("the hook will not run");

test.each([
  ["npm", ...NPMRC, false],
  ["npm", "../home/.npmrc", "ignore-scripts=true", false],
  ["pnpm", ...NPMRC, false],
  ["pnpm", "pnpm-workspace.yaml", "ignoreScripts: true", false],
  ["pnpm-12", "pnpm-workspace.yaml", "ignoreScripts: true", false],
  ["pnpm-12", ...NPMRC, true],
  ["Yarn classic", ".yarnrc", "ignore-scripts true", false],
  ["Yarn classic", ".yarnrc", "--ignore-scripts true", false],
  ["Yarn classic", ...NPMRC, true],
  ["Yarn Berry", ".yarnrc.yml", "enableScripts: false", true],
  ["Bun, hoisted", "bunfig.toml", "ignoreScripts = true", false],
  ["Bun, hoisted", ...NPMRC, false],
])("under %s with %s saying %s, init warns exactly if the hook does not run", (name, file, line, runs) => {
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS[name], { "package.json": APP });
  project.write({ [file]: `${project.exists(file) ? project.read(file) : ""}\n${line}\n` });
  manage(["install"]);
  const warned = isWarned(soundly(["init"]));
  project.remove("node_modules");
  manage(["install"]);
  expect({ warned, runs: declarations(".", "alpha").includes(REWRITTEN) }).toEqual({ warned: !runs, runs });
});

test("the script that init advises closes the holes, and ends the warning", () => {
  const scripts = { typecheck: "soundly-typed rewrite --quiet && echo checked" };
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS.npm, {
    "package.json": { ...APP, scripts },
  });
  project.write({ ".npmrc": `${project.read(".npmrc")}\nignore-scripts=true\n` });
  manage(["install"]);
  expect(isWarned(soundly(["init"]))).toBe(false);
  manage(["ci"]);
  manage(["run", "typecheck"]);
  expect(declarations(".", "alpha")).toContain(REWRITTEN);
});

test("Deno runs the hook only with --allow-scripts, and init says so", () => {
  const command = [
    otherTool(`@deno/${process.platform}-${process.arch}${process.platform === "linux" ? "-glibc" : ""}/deno`),
  ];
  const deno = { ...MANAGERS.npm, command, env: { DENO_NO_UPDATE_CHECK: "1" } };
  const { project, manage, soundly, declarations } = projectUnder(deno, { "package.json": APP });
  manage(["install"]);
  expect(soundly(["init"]).stderr).toContain("Deno runs no install script");
  expect(declarations(".", "alpha")).toContain(REWRITTEN);
  project.remove("node_modules");
  manage(["install"]);
  expect(declarations(".", "alpha")).toBe(ORIGINAL);
  project.remove("node_modules");
  manage(["install", "--allow-scripts"]);
  expect(declarations(".", "alpha")).toContain(REWRITTEN);
});
