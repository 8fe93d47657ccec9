import { expect, test } from "vitest";
import { CLI, packageFiles } from "../support/project.js";
import { codesOf, holeIn, sample } from "./sample.js";

const runIn = (project, cwd, ...args) =>
  JSON.parse(project.exec(process.execPath, [CLI, ...args, "--json"], { cwd }).stdout);

test("a nested package that compiles with its parent's packages is not up to date until the parent is", () => {
  const project = sample({
    "tool/package.json": { dependencies: { own: "1" } },
    "tool/main.ts": 'import "alpha";',
    ...packageFiles("own", holeIn("own"), { folder: "tool/node_modules/own" }),
  });
  const message = expect.stringMatching(
    /^typescript and 1 other package are not rewritten.*`soundly-typed init` in \.\.,/,
  );
  expect(runIn(project, "tool", "rewrite").warnings).toEqual([{ code: "outside-project", message }]);
  expect(runIn(project, "tool", "status").problems).toEqual([{ cause: "outside-project", message }]);

  project.run("rewrite");
  expect(codesOf(runIn(project, "tool", "rewrite"))).toEqual([]);
  expect(runIn(project, "tool", "status").upToDate).toBe(true);
});

test.each(["../library", "vendor/library"])(
  "the node_modules of a dependency on file:%s is named, unless its packages are excluded",
  (folder) => {
    const project = sample({
      "package.json": { dependencies: { library: `file:${folder}` } },
      [`${folder}/package.json`]: { name: "library", dependencies: { gamma: "1" }, devDependencies: { delta: "1" } },
      [`${folder}/index.d.ts`]: 'export * from "gamma";',
      ...packageFiles("gamma", holeIn("gamma"), { folder: `${folder}/node_modules/gamma` }),
      ...packageFiles("delta", holeIn("delta"), { folder: `${folder}/node_modules/delta` }),
    });
    project.link("node_modules/library", folder);
    expect(codesOf(project.json("rewrite"))).toEqual(["outside-project"]);
    expect(project.json("status").problems).toMatchObject([
      { message: expect.stringMatching(`^gamma is not rewritten, because ${folder}/node_modules`) },
    ]);

    project.write({ "soundly-typed.config.json": { exclude: ["gamma"] } });
    expect(codesOf(project.json("rewrite"))).not.toContain("outside-project");
    expect(project.json("status").upToDate).toBe(true);
  },
);
