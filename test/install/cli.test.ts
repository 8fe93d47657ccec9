import { expect, test } from "vitest";
import { CLI, packageFiles, REPOSITORY, type Scratch } from "../support/project.js";
import { snapshotsIn } from "../support/snapshots.js";
import { holeIn, LOOSE, sample, SOUND, STATE } from "./sample.js";

const BETA = "node_modules/beta/index.d.ts";
const CONFIG = "soundly-typed.config.json";

/** Each step is a command line, or a change to make before the next. */
const SESSIONS: Record<string, (string | ((project: Scratch) => void))[]> = {
  help: ["--help", "rewrite --help", "restore --help", "status --help", "diff --help", "init --help"],
  rewrite: [
    "status",
    "rewrite --dry-run",
    "rewrite --out copy",
    "rewrite",
    "rewrite",
    "rewrite --quiet",
    "status",
    "restore",
    "restore",
  ],
  json: ["rewrite --json", "diff alpha --json", "restore node_modules/alpha --json", "status --json"],
  init: ["init", "init", "init --json", "init --remove", "init --remove --json"],
  diff: [
    (project) => project.write({ [CONFIG]: { overrides: { beta: { keep: ["parse"] } } } }),
    "diff alpha",
    "rewrite --quiet",
    "diff",
    "diff beta",
    "diff alpah",
  ],
  stale: [
    "rewrite --quiet",
    (project) =>
      project.write({ ...packageFiles("alpha", holeIn("two"), { version: "2.0.0" }), [CONFIG]: { exclude: ["beta"] } }),
    "status",
    "diff beta",
    (project) => project.remove(CONFIG),
    (project) => project.remove(STATE),
    "status",
    (project) => project.write({ [BETA]: project.read(BETA).replace("YW55", "YW56") }),
    "rewrite --quiet",
    "status",
    "restore",
  ],
  warnings: [
    (project) =>
      project.write({
        [CONFIG]: { exclude: ["bata"], overrides: { alpha: { keep: ["stringify"] } } },
        "tsconfig.json": { compilerOptions: { strict: false } },
        "node_modules/beta/broken.d.ts": "interface {{",
        "empty/readme.txt": "",
      }),
    "rewrite node_modules empty --quiet",
  ],
  errors: [
    "rewrte",
    "rewrite --dryrun",
    "rewrite --profile lax",
    "rewrite --out",
    "rewrite missing",
    "rewrite package.json",
    "status extra",
    (project) => project.write({ [CONFIG]: { exlude: [] } }),
    "rewrite",
    (project) => project.remove("node_modules"),
    "rewrite",
    (project) => project.write({ ".pnp.cjs": "" }),
    "rewrite node_modules",
  ],
};

const expectSnapshot = snapshotsIn(
  "cli",
  Object.keys(SESSIONS).map((name) => `${name}.txt`),
);

test.each(Object.keys(SESSIONS))("transcript: %s", (name) => {
  const project = sample();
  const transcripts = SESSIONS[name].flatMap((step) =>
    typeof step === "string" ? [project.transcript(...step.split(" "))] : (step(project) ?? []),
  );
  expectSnapshot(`${name}.txt`, transcripts.join("\n"));
});

test("diff finds a package's declarations in its @types package", () => {
  const project = sample(packageFiles("@types/scope__name", LOOSE));
  expect(project.json("diff", "@scope/name").packages).toMatchObject([
    { name: "@types/scope__name", closed: { any: 1 } },
  ]);
});

test("a diff is coloured when asked for, and not in a pipe under CI", () => {
  const project = sample();
  const diff = (env) => project.exec(process.execPath, [CLI, "diff", "alpha"], { env }).stdout;
  expect(diff({ FORCE_COLOR: "1" })).toContain(`\x1b[32m+${SOUND.trimEnd()}\x1b[39m`);
  expect(diff({ CI: "true" })).toContain(`\n+${SOUND}`);
});

test("a terminal gets a progress line, which is cleared before the summary", () => {
  const project = sample({ "../terminal.cjs": "process.stderr.isTTY = true;" });
  const { stderr } = project.exec(process.execPath, ["-r", project.path("../terminal.cjs"), CLI, "rewrite"], {
    env: { TERM: "xterm" },
  });
  expect(stderr.split("\r\x1b[K").slice(-3)).toEqual(["Writing 33%", "Writing 66%", ""]);
});

test("the API is typed, and returns what --json prints", () => {
  const project = sample({
    "use.mts": `
      import { restore, rewrite, rewriteText, status, type RewriteResult } from "soundly-typed";
      const result: RewriteResult = await rewrite();
      const { upToDate } = await status();
      const { filesRestored } = await restore();
      const { text } = await rewriteText(${JSON.stringify(LOOSE)});
      console.log(JSON.stringify({ result, upToDate, filesRestored, text }));`,
  });
  project.link("../node_modules/soundly-typed", REPOSITORY);
  expect(project.tsc(["use.mts", "--strict", "--lib", "es2023", "--module", "nodenext"])).toEqual([]);
  const printed = JSON.parse(project.exec(process.execPath, ["use.mjs"]).stdout);
  expect(printed).toEqual({ result: project.json("rewrite"), upToDate: true, filesRestored: 2, text: SOUND });
});
