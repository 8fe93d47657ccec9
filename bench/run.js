// Times soundly-typed on a pinned project, as ratios to tsc checking the same libraries in the same run.
import console from "node:console";
import os from "node:os";
import process from "node:process";
import { Command, InvalidArgumentError } from "commander";
import { timeApplication } from "./application.js";
import { timeHeavyPackages } from "./heavy.js";
import { BenchProject, LIBRARIES, WITH_SOURCES } from "./project.js";
import { ROWS } from "./rows.js";

const ALL_ROWS = ["application", "heavy", ...Object.keys(ROWS)];

const listFrom = (known) => (text) => {
  const names = [...new Set(text.split(","))];
  if (names.every((name) => known.includes(name))) return names;
  throw new InvalidArgumentError(`Choose from ${known.join(", ")}.`);
};

const command = new Command("npm run bench --")
  .option("--rows <names>", `only these rows, with commas: ${ALL_ROWS.join(", ")}`, listFrom(ALL_ROWS))
  .option("--scaling", "add the row with ten times as many packages, which takes minutes")
  .option("--libraries <names>", "install only these of the pinned libraries, with commas", listFrom(LIBRARIES))
  .option("--json", "print the figures as JSON")
  .parse();
const { rows = ALL_ROWS.filter((name) => name !== "scaling"), scaling, libraries = LIBRARIES, json } = command.opts();
const chosen = ALL_ROWS.filter((name) => rows.includes(name) || (scaling && name === "scaling"));
if (
  chosen.some((name) => ["check", "lint", "explain", "adopt"].includes(name)) &&
  !WITH_SOURCES.some((name) => libraries.includes(name))
) {
  command.error(
    `The rows that work on sources need one of ${WITH_SOURCES.join(", ")}. Add it to --libraries, or use --rows.`,
  );
}

const print = (line) => json || console.log(line);
const printCells = (label, time, ratio, memory, note) =>
  print(`${label.padEnd(42)}${time.padStart(9)}${ratio.padStart(8)}${memory.padStart(13)}  ${note}`.trimEnd());

function figuresOf(row, label, { seconds, megabytes, note }, against) {
  const ratio = seconds / against.seconds;
  printCells(label, `${seconds.toFixed(2)} s`, ratio.toFixed(3), `${megabytes} MB`, note);
  return { row, seconds, ratio, megabytes, note };
}

const machine = `${os.availableParallelism()} x ${os.cpus()[0]?.model}, ${Math.round(os.totalmem() / 2 ** 30)} GB, ${process.platform}, Node ${process.versions.node}`;
const figures = [];
const report = (...row) => figures.push(figuresOf(...row));

function timeLibraries(names) {
  const project = new BenchProject(libraries);
  try {
    const size = project.install();
    print(`\n${libraries.length} libraries: ${size.files} declaration files, ${(size.bytes / 1e6).toFixed(1)} MB`);
    const yardstick = project.tsc();
    report("tsc", "tsc checking the libraries", { ...yardstick, note: `${yardstick.errors} errors` }, yardstick);
    const bench = { project };
    for (const name of names) {
      const run = ROWS[name].run(bench);
      report(name, ROWS[name].label, run, run.against ?? yardstick);
    }
    return size;
  } finally {
    project.dispose();
  }
}

print(machine);
printCells("", "time", "ratio", "peak memory", "");
if (chosen.includes("application")) timeApplication(report);
if (chosen.includes("heavy")) timeHeavyPackages(report);
const libraryRows = chosen.filter((name) => name in ROWS);
const size = libraryRows.length > 0 ? timeLibraries(libraryRows) : {};
if (json) console.log(JSON.stringify({ machine, libraries, ...size, figures }, undefined, 2));
