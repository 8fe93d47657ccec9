// Measures how much of the `any` that popular packages hand to their users a rewrite closes, and lists what is left.
import { spawnSync } from "node:child_process";
import console from "node:console";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { Command } from "commander";
import { ESLint } from "eslint";
import fse from "fs-extra";
import { globbySync } from "globby";
import tseslint from "typescript-eslint";
import { BenchProject } from "./project.js";
import { countForms } from "./reach-forms.js";
import { entriesOf, installPackages, PINNED, SETS } from "./reach-packages.js";
import { reachableAny } from "./reach-walk.js";

const UNSAFE_RULES = ["argument", "assignment", "call", "member-access", "return"];

const { list, profile } = new Command("npm run reach --")
  .option("--list", "print each any that is left, and each line that is missed or falsely refused")
  .option("--profile <name>", "the profile to rewrite with", "recommended")
  .parse()
  .opts();

function refusedByCompiler(root) {
  const tsc = path.join(root, "node_modules/typescript/bin/tsc");
  const { stdout } = spawnSync(process.execPath, [tsc, "--pretty", "false"], { cwd: root, encoding: "utf8" });
  const errors = stdout.matchAll(/^((?:studied|unseen)\/.+?)\((\d+),\d+\): (.*)/gm);
  return new Map([...errors].map(([, file, line, message]) => [`${file}:${line}`, message]));
}

async function refusedByLinter(root) {
  const rules = Object.fromEntries(UNSAFE_RULES.map((name) => [`@typescript-eslint/no-unsafe-${name}`, "error"]));
  const languageOptions = { parserOptions: { project: "tsconfig.json", tsconfigRootDir: root } };
  const overrideConfig = [tseslint.configs.base, { files: ["**/*.ts"], languageOptions, rules }];
  const results = await new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig }).lintFiles(
    Object.keys(SETS),
  );
  return new Set(
    results.flatMap(({ filePath, messages }) => messages.map(({ line }) => `${path.relative(root, filePath)}:${line}`)),
  );
}

/** A line that ends in `// read` uses outside data unchecked. Every other line is correct. */
function linesOf(set) {
  return globbySync(`${set}/*.ts`, { cwd: PINNED }).flatMap((file) =>
    fs
      .readFileSync(path.join(PINNED, file), "utf8")
      .split("\n")
      .map((text, index) => ({ place: `${file}:${index + 1}`, text, isRead: text.endsWith("// read") })),
  );
}

/** The site that `diff` reports for the nearest declaration on the way to an `any`. */
function causeOf({ trail }, keptByFile) {
  const sites = trail.flatMap(({ file, from, to }) =>
    (keptByFile.get(file) ?? []).filter(({ transform, line }) => transform === "any" && from <= line && line <= to),
  );
  return sites.find(({ reason }) => reason !== "input" && reason !== "wildcard") ?? sites[0];
}

const share = (part, whole) => `${part} of ${whole} (${Math.round((100 * part) / whole)}%)`;

const project = new BenchProject([]);
try {
  const { root } = project;
  installPackages(root);
  const [broken] = refusedByCompiler(root);
  if (broken) throw new Error(`${broken.join(" ")}\nEvery line must compile before the rewrite.`);
  const linted = await refusedByLinter(root);
  const walk = () => Object.values(SETS).map((packages) => reachableAny(root, entriesOf(packages)));
  const before = walk();

  fse.writeJsonSync(path.join(root, "soundly-typed.config.json"), { profile });
  project.tool(["rewrite"]);
  const diffs = project.tool(["diff", "**"]).result.packages.flatMap((one) => one.diffs);
  const keptByFile = new Map(diffs.map(({ file, kept }) => [file, kept]));
  const refused = refusedByCompiler(root);
  const after = walk();

  Object.entries(SETS).forEach(([set, packages], index) => {
    const left = after[index].map((place) => ({ ...place, cause: causeOf(place, keptByFile) }));
    const reasons = left.map(({ cause }) => cause?.reason ?? "no reason");
    const counts = [...new Set(reasons)].map((reason) => [reason, reasons.filter((one) => one === reason).length]);
    const lines = linesOf(set);
    const reads = lines.filter(({ isRead }) => isRead);
    const missed = reads.filter(({ place }) => !refused.has(place));
    const falseAlarms = lines.filter(({ place, isRead }) => !isRead && refused.has(place));

    console.log(`${set}: ${entriesOf(packages).length} packages`);
    console.log(`  reachable any closed: ${share(before[index].length - left.length, before[index].length)}`);
    console.log(
      `  left: ${counts
        .sort((a, b) => b[1] - a[1])
        .map((count) => count.join(" "))
        .join(", ")}`,
    );
    console.log(
      `  reads caught: ${share(reads.length - missed.length, reads.length)}, false alarms ${falseAlarms.length}`,
    );
    console.log(
      `  by typescript-eslint: ${share(reads.filter(({ place }) => linted.has(place)).length, reads.length)}`,
    );
    if (!list) return;
    for (const { place, text } of missed) console.log(`missed\t${place}\t${text}`);
    for (const { place, text } of falseAlarms) console.log(`false alarm\t${place}\t${text}\t${refused.get(place)}`);
    for (const { entry, route, trail, cause } of left) {
      console.log(
        [cause?.reason ?? "no reason", entry + route, `${trail[0].file}:${trail[0].from}`, cause?.name].join("\t"),
      );
    }
  });

  const keyOf = ({ trail: [{ file, from }] }) => `${file}:${from}`;
  const open = new Set(after.flat().map(keyOf));
  const forms = countForms(root, {
    files: diffs.filter(({ patch }) => patch).map(({ file }) => file),
    closed: before.flat().filter((place) => !open.has(keyOf(place))),
    causes: project.tool(["explain"], { exitCodes: [0, 1] }).result.causes,
  });
  console.log("forms:");
  for (const { form, lines, reachable, reads } of forms)
    console.log(`  ${form}: on ${lines} lines, closes ${reachable} reachable any, catches ${reads} reads`);
} finally {
  project.dispose();
}
