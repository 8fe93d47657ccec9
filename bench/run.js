// Times soundly-typed on a pinned project, as ratios to tsc checking the same libraries in the same run.
import console from "node:console";
import os from "node:os";
import process from "node:process";
import { Command, InvalidArgumentError } from "commander";
import { BenchProject, LIBRARIES, WITH_SOURCES } from "./project.js";
import { ROWS } from "./rows.js";

const ALL_ROWS = Object.keys(ROWS);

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
if (chosen.includes("check") && !WITH_SOURCES.some((name) => libraries.includes(name))) {
  command.error(`The check row needs one of ${WITH_SOURCES.join(", ")}. Add it to --libraries, or use --rows.`);
}

const print = (line) => json || console.log(line);
const printCells = (label, time, ratio, memory, note) =>
  print(`${label.padEnd(42)}${time.padStart(9)}${ratio.padStart(8)}${memory.padStart(13)}  ${note}`.trimEnd());

function figuresOf(row, label, { seconds, megabytes, note }, against) {
  const ratio = seconds / against.seconds;
  printCells(label, `${seconds.toFixed(2)} s`, ratio.toFixed(3), `${megabytes} MB`, note);
  return { row, seconds, ratio, megabytes, note };
}

const project = new BenchProject(libraries);
try {
  const machine = `${os.availableParallelism()} x ${os.cpus()[0]?.model}, ${Math.round(os.totalmem() / 2 ** 30)} GB, ${process.platform}, Node ${process.versions.node}`;
  print(machine);
  const { files, bytes } = project.install();
  print(`${libraries.length} libraries: ${files} declaration files, ${(bytes / 1e6).toFixed(1)} MB\n`);

  printCells("", "time", "ratio", "peak memory", "");
  const yardstick = project.tsc();
  const figures = [
    figuresOf("tsc", "tsc checking the libraries", { ...yardstick, note: `${yardstick.errors} errors` }, yardstick),
  ];
  const bench = { project };
  for (const name of chosen) {
    const run = ROWS[name].run(bench);
    figures.push(figuresOf(name, ROWS[name].label, run, run.against ?? yardstick));
  }
  if (json) console.log(JSON.stringify({ machine, libraries, files, bytes, figures }, undefined, 2));
} finally {
  project.dispose();
}
