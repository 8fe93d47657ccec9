import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { REPOSITORY } from "../support/project.js";
import { MANAGERS, projectUnder } from "./managers.js";
import { APP, REWRITTEN } from "./samples.js";

/** How CI set-ups ask each manager which folder to keep. */
const ASKS_FOR_CACHE = {
  npm: ["config", "get", "cache"],
  pnpm: ["store", "path"],
  "pnpm-11": ["store", "path"],
  "pnpm-12": ["store", "path"],
  "Yarn classic": ["cache", "dir"],
  "Yarn Berry": ["config", "get", "cacheFolder"],
};

test.each(Object.entries(ASKS_FOR_CACHE))("a runner that kept only the cache of %s starts warm", (name, question) => {
  const { project, manage, soundly, declarations } = projectUnder(MANAGERS[name], { "package.json": APP });
  manage(["install"]);
  soundly(["init"]);
  manage(["install"]);
  const kept = manage(question).stdout.trim();

  const build = () => {
    project.remove("node_modules");
    project.remove("../home/.cache/soundly-typed");
    project.env = { ...project.env, CI: "true" };
    manage(["install"]);
    expect(declarations(".", "alpha")).toContain(REWRITTEN);
    return project.exists("../home/.cache/soundly-typed") ? "computed" : "cached";
  };
  expect([build(), build()]).toEqual(["computed", "cached"]);
  expect(project.exists(path.join(kept, ".soundly-typed"))).toBe(true);
});

test("the manual's GitHub workflow passes, and annotates a claim", () => {
  const [, workflow] = /```yaml\n([^]*?)```/.exec(fs.readFileSync(`${REPOSITORY}/docs/installing.md`, "utf8"));
  const { steps } = parse(workflow).jobs.types;
  // That setting keeps npm's cache, in which the test above finds ours.
  expect(steps.find(({ uses }) => uses?.startsWith("actions/setup-node")).with.cache).toBe("npm");
  const typecheck = `soundly-typed rewrite --quiet && node ${REPOSITORY}/node_modules/typescript/bin/tsc`;
  const { project, manage, soundly } = projectUnder(MANAGERS.npm, {
    "package.json": { ...APP, scripts: { typecheck } },
    "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, module: "preserve", lib: ["es5"], types: [] } },
    "src/main.ts": 'import { parse } from "alpha";\nexport const value = parse("1");\n',
  });
  manage(["install"]);
  soundly(["init"]);
  const job = () => {
    project.remove("node_modules");
    return project.exec("sh", ["-ec", steps.flatMap(({ run }) => run ?? []).join("\n")], { env: { CI: "true" } });
  };
  expect(job()).toMatchObject({ status: 0 });
  project.write({ "src/port.ts": 'import { parse } from "alpha";\nexport const port = parse("1") as number;\n' });
  expect(job()).toMatchObject({ status: 1, stdout: expect.stringMatching(/^::error file=src\/port.ts,line=2,/m) });
});
