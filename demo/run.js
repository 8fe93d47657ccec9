// Takes a temporary copy of ./example through init, explain, adopt and fix. It fails unless exactly the crashes are caught.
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
const NEW_BUG = `const invoice = JSON.parse('{ "amount": 3 }');\n\nconsole.log(invoice.total.toFixed(2));\n`;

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

function requireSuccess({ status, stdout, stderr }, what) {
  if (status !== 0) throw new Error(`${what} failed.\n${stdout ?? ""}${stderr ?? ""}`);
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

/** Shows tsc's errors, and fails unless they are in exactly the named programs. */
function requireRejected(names) {
  const { stdout } = node([TSC, "--noEmit", "--pretty"]);
  const plain = stripVTControlCharacters(stdout);
  console.log((colours.isColorSupported ? stdout : plain).trimEnd());
  const files = [...plain.matchAll(/^(\S+?):\d+:\d+ - error/gm)].map(([, file]) => path.basename(file, ".ts"));
  const rejected = [...new Set(files)].sort();
  if (names.length === 0 || rejected.join() !== names.join()) {
    throw new Error(`These crash: ${names.join(", ")}. But tsc rejects: ${rejected.join(", ")}.`);
  }
}

function printMarks() {
  for (const file of fs.readdirSync(path.join(project, "src")).sort()) {
    const lines = fs.readFileSync(path.join(project, "src", file), "utf8").split("\n");
    for (const line of lines.filter((text) => text.includes("Unchecked") && !text.startsWith("import"))) {
      console.log(`  ${colours.cyan(file.padEnd(13))}${line}`);
    }
  }
}

function demonstrate() {
  fs.cpSync(EXAMPLE, project, { recursive: true, filter: (file) => path.basename(file) !== "node_modules" });
  step("1. Install the example's pinned dependencies.", "npm ci");
  const install = "npm ci --ignore-scripts --no-audit --no-fund";
  requireSuccess(spawnSync(install, { ...spawnOptions, shell: true, stdio: "inherit" }), "npm ci");
  // Marks import their type from soundly-typed, which a real project has installed.
  for (const file of ["package.json", "dist/src/types.d.cts"])
    fs.cpSync(path.join(import.meta.dirname, "..", file), path.join(project, "node_modules/soundly-typed", file));

  step("2. Compile it, with strict on.", "tsc");
  requireSuccess(node([TSC]), "tsc");
  console.log(colours.green("No errors."));

  step("3. Run what compiled.", "node dist/<program>");
  const crashing = runPrograms();

  step("4. Rewrite the installed declarations, now and after every install.", "soundly-typed init");
  // Its warning is left out: the example runs this checkout, and does not depend on the package.
  requireSuccess(node([CLI, "init"], ["ignore", "inherit", "pipe"]), "soundly-typed init");

  step("5. Compile the same sources with the same tsc.", "tsc");
  requireRejected(crashing);
  console.log(`\ntsc now rejects the ${crashing.length} programs that crash, and no other.`);

  step("6. Ask where the errors come from.", "soundly-typed explain");
  if (node([CLI, "explain"], "inherit").status !== 1) throw new Error("soundly-typed explain found no errors.");

  step("7. Mark the old code, to be fixed later.", "soundly-typed adopt");
  requireSuccess(node([CLI, "adopt"], "inherit"), "soundly-typed adopt");
  printMarks();

  step("8. Write the same bug again, in src/invoice.ts.", "tsc");
  fs.writeFileSync(path.join(project, "src/invoice.ts"), NEW_BUG);
  requireRejected(["invoice"]);
  node([TSC]);
  console.log(`\nIt would have crashed: ${colours.red(/^TypeError: .*/m.exec(node(["dist/invoice.js"]).stderr)?.[0])}`);
  console.log(`\n${colours.bold("The old code compiles, and the new bug does not.")}`);

  step("9. Have the check written, in the project's own Zod.", "soundly-typed fix src/invoice.ts");
  requireSuccess(node([CLI, "fix", "src/invoice.ts"], "inherit"), "soundly-typed fix");
  console.log(`\n${fs.readFileSync(path.join(project, "src/invoice.ts"), "utf8").trimEnd()}`);

  step("10. Compile it, and run it on the same bad input.", "tsc && node dist/invoice.js");
  requireSuccess(node([TSC]), "tsc");
  const [message] =
    /Unexpected data\. total: .*/.exec(node(["dist/invoice.js"]).stderr.split("\nError: ").at(-1)) ?? [];
  if (!message) throw new Error("The check did not name the missing total.");
  console.log(
    `${colours.red(`Error: ${message}`)}\n\n${colours.bold("It stops where the data enters, and says what is wrong.")}`,
  );
  console.log("The sources are in demo/example/src.");
}

try {
  demonstrate();
} catch (error) {
  console.error(`${colours.red("error:")} ${error.message}`);
  process.exitCode = 1;
} finally {
  fs.rmSync(home, { recursive: true, force: true });
}
