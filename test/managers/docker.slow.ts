// The steps of the usual Dockerfile: copy package.json and the lock file, install, copy the rest, build.
import fs from "node:fs";
import { expect, test } from "vitest";
import { MANAGERS, projectUnder } from "./managers.js";
import { APP, ORIGINAL, REWRITTEN } from "./samples.js";

const LOCK_FILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"];
const REST = {
  "soundly-typed.config.json": { overrides: { alpha: { keep: ["parse"] } } },
  "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, module: "preserve", lib: ["es5"], types: [] } },
  "src/main.ts": 'import { parse } from "alpha";\nexport const port: number = parse("1");\n',
};

test.each(["npm", "pnpm", "pnpm-12", "Yarn classic", "Yarn Berry", "Bun, hoisted"])(
  "under %s, an image builds as the project does",
  (name) => {
    const { project, manage, soundly } = projectUnder(MANAGERS[name], { "package.json": APP, ...REST });
    manage(["install"]);
    soundly(["init"]);
    manage(["install"]);
    expect(project.tsc()).toEqual([]);

    const copied = ["package.json", ...LOCK_FILES].filter((file) => project.exists(file));
    const image = projectUnder(MANAGERS[name], Object.fromEntries(copied.map((file) => [file, project.read(file)])));
    const { stdout, stderr } = image.manage(["install"]);
    // Yarn Berry shows a script's output only if it fails.
    if (name !== "Yarn Berry")
      expect((stdout + stderr).match(/the project lacks soundly-typed.config.json and src/g)).toHaveLength(1);
    for (const file of ["soundly-typed.config.json", "tsconfig.json", "src"])
      fs.cpSync(project.path(file), image.project.path(file), { recursive: true });
    expect(image.project.tsc()).toEqual([]);
    expect(image.declarations(".", "alpha")).toBe(ORIGINAL);
    expect(
      JSON.parse(image.project.exec(image.project.path("node_modules/.bin/soundly-typed"), ["status", "--json"]).stdout)
        .problems,
    ).toEqual([{ cause: "not-rewritten", message: expect.stringContaining("as in a Dockerfile") }]);

    image.soundly(["rewrite"]);
    expect(image.declarations(".", "alpha", "@deep/inner")).toContain("unknown");
    expect([image.statusCode(), image.project.tsc()]).toEqual([0, []]);
  },
);

test("the hook goes on running after the sources have moved, and status asks for init", () => {
  const { project, manage, soundly, statusCode, declarations } = projectUnder(MANAGERS.npm, {
    "package.json": APP,
    "src/main.ts": 'import "alpha";',
  });
  manage(["install"]);
  soundly(["init"]);
  fs.renameSync(project.path("src"), project.path("app"));
  manage(["ci"]);
  expect([declarations(".", "alpha").includes(REWRITTEN), statusCode()]).toEqual([true, 1]);
  soundly(["init"]);
  expect(statusCode()).toBe(0);
});
