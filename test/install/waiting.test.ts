import fs from "node:fs";
import { expect, test } from "vitest";
import { CLI } from "../support/project.js";
import { isRewritten, sample } from "./sample.js";

const CONFIG = "soundly-typed.config.json";
const SOURCE = 'import "alpha";\n';

function projectWith(files) {
  const project = sample({
    "package.json": { private: true, "soundly-typed": { waitFor: [CONFIG, "src"] } },
    ".gitignore": "node_modules\n",
    ...files,
  });
  const git = (...args) =>
    expect(project.exec("git", ["-c", "user.name=a", "-c", "user.email=a@a", ...args]).status).toBe(0);
  const commit = () => [["init"], ["add", "."], ["commit", "-m", "a"]].forEach((args) => git(...args));
  const hook = () =>
    project.exec(process.execPath, [CLI, "rewrite", "--quiet"], { env: { npm_lifecycle_event: "postinstall" } });
  return { project, git, commit, hook, causes: () => project.json("status").problems.map(({ cause }) => cause) };
}

test.each([
  ["package.json alone", {}],
  ["the configuration and a tool's settings", { [CONFIG]: {}, "vite.config.ts": "", "scripts/prepare.js": "" }],
  ["a database's seed", { "prisma/seed.ts": SOURCE }],
])("the hook waits in an image that has %s", (_, files) => {
  const { project, hook } = projectWith(files);
  expect(hook().stderr).toContain("Nothing was rewritten");
  expect(isRewritten(project, "alpha")).toBe(false);
  expect(project.run("status").stdout).toMatch(/ran without .*src, so .* run `soundly-typed init`/);
});

test("after the sources have moved, the hook runs, and status fails until init has corrected the list", () => {
  const { project, hook, causes } = projectWith({ [CONFIG]: {}, "lib/a.ts": SOURCE });
  expect(hook().stderr).toMatch(/names src, .* `soundly-typed init`/);
  expect([isRewritten(project, "alpha"), causes()]).toEqual([true, ["dead-path"]]);
  expect(project.run("status").stdout).not.toContain("soundly-typed rewrite");
  expect(project.run("init").stderr).not.toContain("waitFor");
  expect([JSON.parse(project.read("package.json"))["soundly-typed"].waitFor, causes()]).toEqual([[CONFIG, "lib"], []]);
});

test("in a repository, a deleted configuration does not stop the hook", () => {
  const { project, commit, hook, causes } = projectWith({ "src/a.ts": SOURCE });
  commit();
  hook();
  expect([isRewritten(project, "alpha"), causes()]).toEqual([true, ["dead-path"]]);
});

test("a sparse checkout is rewritten, and its list stays", () => {
  const { project, git, commit, hook, causes } = projectWith({
    [CONFIG]: {},
    "src/a.ts": SOURCE,
    "tools/a.ts": SOURCE,
  });
  commit();
  git("sparse-checkout", "set", "tools");
  expect(fs.existsSync(project.path("src"))).toBe(false);
  expect([hook().stderr, isRewritten(project, "alpha"), causes()]).toEqual(["", true, []]);
  project.run("init");
  expect(project.read("package.json")).toContain('"src"');
});
