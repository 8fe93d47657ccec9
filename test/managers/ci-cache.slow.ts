import path from "node:path";
import { expect, test } from "vitest";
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
