import { expect, test } from "vitest";
import { REPOSITORY } from "../support/project.js";
import { MANAGERS, projectUnder } from "./managers.js";
import { otherTool } from "./other-tools.js";
import { APP } from "./samples.js";

const CONFIG = "soundly-typed.config.json";
const NX = ["nx/bin/nx.js", "run-many", "--target", "typecheck"];
const CACHED = { typecheck: { cache: true } };

test.each([
  ["Turborepo", "turbo.json", { tasks: { typecheck: {} } }, ["turbo/bin/turbo", "run", "typecheck"]],
  [
    "Turborepo with its global configuration",
    "turbo.json",
    { futureFlags: { globalConfiguration: true }, tasks: { typecheck: {} } },
    ["turbo/bin/turbo", "run", "typecheck"],
  ],
  [
    "Nx 24 with a list of defaults",
    "nx.json",
    { targetDefaults: { typecheck: [{ cache: true, inputs: ["{projectRoot}/*.ts"] }] } },
    ["nx-24/dist/bin/nx.js", ...NX.slice(1)],
  ],
  ["Nx", "nx.json", { targetDefaults: CACHED }, NX],
  [
    "Nx with shared globals",
    "nx.json",
    { namedInputs: { default: ["{projectRoot}/**/*", "sharedGlobals"], sharedGlobals: [] }, targetDefaults: CACHED },
    NX,
  ],
  [
    "Nx with a target's own inputs",
    "nx.json",
    { targetDefaults: { typecheck: { cache: true, inputs: ["{projectRoot}/*.ts"] } } },
    NX,
  ],
])("%s replays no type check across init or a change of the configuration", (_, file, settings, [bin, ...args]) => {
  const { project, manage, soundly } = projectUnder(MANAGERS.npm, {
    "package.json": { ...APP, packageManager: "npm@11.0.0", workspaces: ["web"] },
    ".gitignore": "node_modules\n.turbo\n.nx\n",
    [file]: settings,
    "web/package.json": { name: "web", scripts: { typecheck: `node ${REPOSITORY}/node_modules/typescript/bin/tsc` } },
    "web/tsconfig.json": {
      compilerOptions: { strict: true, noEmit: true, module: "preserve", lib: ["es5"], types: [] },
    },
    "web/main.ts": 'import { parse } from "alpha";\nexport const port: number = parse("1");\n',
  });
  manage(["install"]);
  const original = project.read(file);
  const env = {
    NX_DAEMON: "false",
    NX_NO_CLOUD: "true",
    TURBO_TELEMETRY_DISABLED: "1",
    TURBO_NO_UPDATE_NOTIFIER: "1",
    NODE_PATH: otherTool(""),
  };
  const verdict = () => {
    const { status, stdout, stderr } = project.exec(process.execPath, [otherTool(bin), ...args], { env });
    if (status === 0) return /cache hit|from the cache/.test(stdout) ? "replayed" : "passed";
    return stdout.includes("TS2322") ? "failed" : stdout + stderr;
  };
  const configure = (keep) => {
    project.write({ [CONFIG]: { ...JSON.parse(project.read(CONFIG)), overrides: keep && { alpha: { keep } } } });
    soundly(["rewrite"]);
  };
  if (file === "nx.json") project.link("node_modules/nx", otherTool(bin.split("/")[0]));

  expect([verdict(), verdict()]).toEqual(["passed", "replayed"]);
  soundly(["init"]);
  expect(verdict()).toBe("failed");
  configure(["parse"]);
  expect([verdict(), verdict()]).toEqual(["passed", "replayed"]);
  configure(undefined);
  expect(verdict()).toBe("failed");

  soundly(["init", "--remove"]);
  expect(project.read(file)).toBe(original);
});
