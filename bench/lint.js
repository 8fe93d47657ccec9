// Times what an editor waits for: a second lint of one file, after an edit that is not saved.
import fs from "node:fs";
import path from "node:path";
import { performance } from "node:perf_hooks";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { globbySync } from "globby";

const SELF = fileURLToPath(import.meta.url);
const EDITS = 9;

/** A row of the benchmark: the median over several edits, each in a different source file that was linted before. */
export function secondLint({ project }) {
  project.restore();
  return project.withSources((tsconfig, lines) => {
    const run = project.node([SELF, path.dirname(tsconfig)]);
    const { first, median, slowest } = JSON.parse(run.stdout);
    const note = `slowest of ${EDITS} files ${slowest.toFixed(2)} s, first lint ${first.toFixed(2)} s, in ${lines} lines`;
    return { ...run, seconds: median, note };
  });
}

async function lintTwice(folder) {
  const [{ ESLint }, { parser }, { configs }] = await Promise.all([
    import("eslint"),
    import("typescript-eslint"),
    import("../dist/src/eslint/plugin.js"),
  ]);
  const overrideConfig = [{ files: ["**/*.ts"], languageOptions: { parser } }, configs.recommended];
  const eslint = new ESLint({ cwd: folder, overrideConfigFile: true, overrideConfig, allowInlineConfig: false });
  const lint = async (filePath, text) => {
    const start = performance.now();
    const [{ messages }] = await eslint.lintText(text, { filePath });
    return { seconds: (performance.now() - start) / 1000, messages };
  };

  // From the smallest file to the largest, in even steps.
  const all = globbySync("**/*.ts", { cwd: folder, absolute: true, ignore: ["**/*.d.ts", "**/node_modules"] })
    .sort()
    .map((file) => ({ file, text: fs.readFileSync(file, "utf8") }))
    .sort((left, right) => left.text.length - right.text.length);
  const chosen = Array.from({ length: EDITS }, (_, index) => all[Math.round((index * (all.length - 1)) / (EDITS - 1))]);

  let first;
  const times = [];
  for (const { file, text } of chosen) {
    const before = await lint(file, text);
    const after = await lint(file, `${text}\nexport const edited: number = JSON.parse("1");\n`);
    if (after.messages.length !== before.messages.length + 1) throw new Error(`The edit to ${file} was not reported.`);
    first ??= before.seconds;
    times.push(after.seconds);
  }
  times.sort((left, right) => left - right);
  return { first, median: times[EDITS >> 1], slowest: times.at(-1) };
}

if (process.argv[1] === SELF) process.stdout.write(JSON.stringify(await lintTwice(path.resolve(process.argv[2]))));
