// Shows tsc before and after a rewrite, on a temporary copy of ./example. It fails unless exactly the crashes are caught.
import { spawnSync } from "node:child_process";
import console from "node:console";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import colours from "picocolors";

const EXAMPLE = fileURLToPath(new URL("example", import.meta.url));
const CLI = fileURLToPath(new URL("../dist/src/cli/main.js", import.meta.url));
const TSC = "node_modules/typescript/bin/tsc";

const home = fs.mkdtempSync(path.join(os.tmpdir(), "soundly-typed-demo-"));
const project = path.join(home, "example");
const spawnOptions = {
  cwd: project,
  env: { ...process.env, XDG_CACHE_HOME: path.join(home, "cache") },
  encoding: "utf8",
};

function node(args, stdio = "pipe") {
  return spawnSync(process.execPath, args, { ...spawnOptions, stdio });
}

function step(story, command) {
  console.log(`\n${colours.bold(story)}\n${colours.dim(`$ ${command}`)}`);
}

function requireSuccess({ status, stdout }, what) {
  if (status !== 0) throw new Error(`${what} failed.\n${stdout ?? ""}`);
}

/** Runs each compiled program, and gives the names of those that crash. */
function runPrograms() {
  const names = fs
    .readdirSync(path.join(project, "src"))
    .sort()
    .map((file) => path.basename(file, ".ts"));
  return names.filter((name) => {
    const { status, stdout, stderr } = node([`dist/${name}.js`]);
    const outcome = status === 0 ? stdout.trim() : colours.red(/^\w*Error: .*/m.exec(stderr)?.[0] ?? stderr);
    console.log(`${`${name}.js`.padEnd(13)}${outcome}`);
    return status !== 0;
  });
}

function demonstrate() {
  fs.cpSync(EXAMPLE, project, { recursive: true, filter: (file) => path.basename(file) !== "node_modules" });
  step("1. Install the example's pinned dependencies.", "npm ci");
  const install = "npm ci --ignore-scripts --no-audit --no-fund";
  requireSuccess(spawnSync(install, { ...spawnOptions, shell: true, stdio: "inherit" }), "npm ci");

  step("2. Compile it, with strict on.", "tsc");
  requireSuccess(node([TSC]), "tsc");
  console.log(colours.green("No errors."));

  step("3. Run what compiled.", "node dist/<program>");
  const crashing = runPrograms();

  step("4. Rewrite the installed declarations.", "soundly-typed rewrite");
  requireSuccess(node([CLI, "rewrite"], "inherit"), "soundly-typed rewrite");

  step("5. Compile the same sources with the same tsc.", "tsc");
  const { stdout } = node([TSC, "--noEmit", "--pretty"]);
  const plain = stripVTControlCharacters(stdout);
  console.log((colours.isColorSupported ? stdout : plain).trimEnd());

  const rejected = new Set(
    [...plain.matchAll(/^(\S+?):\d+:\d+ - error/gm)].map(([, file]) => path.basename(file, ".ts")),
  );
  if (crashing.length === 0 || [...rejected].sort().join() !== crashing.join()) {
    throw new Error(`These crash: ${crashing.join(", ")}. But tsc rejects: ${[...rejected].join(", ")}.`);
  }
  console.log(`\n${colours.bold(`tsc now rejects the ${crashing.length} programs that crash, and no other.`)}`);
  console.log("Their sources are in demo/example/src.");
}

try {
  demonstrate();
} catch (error) {
  console.error(`${colours.red("error:")} ${error.message}`);
  process.exitCode = 1;
} finally {
  fs.rmSync(home, { recursive: true, force: true });
}
