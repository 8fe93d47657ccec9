// Runs the project's own checker, `tsc` or a framework's, as a command, and reads its type errors.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { joinPath } from "../../base/paths.js";
import { binOf } from "../../base/tool.js";
import { flagsForChecking } from "../../engine/threads/start-worker.js";
import { findTscCommand } from "../installed-compiler.js";
import type { Tsconfig } from "../tsconfig.js";
import type { InstalledFramework } from "./catalogue.js";

export interface CheckerError {
  file: string;
  /** Both count from 1. */
  line: number;
  column: number;
  code: number;
  message: string;
}

export type Checker = InstalledFramework | { name: "tsc"; checker: "tsc"; folder: string; version: string };

export type Verdict = { errors: CheckerError[] } | { failure: string };

interface Command {
  /** Its name in the `bin` of its package. */
  bin: string;
  /** @param scratch A folder for what the checker insists on writing. */
  args: (tsconfig: Tsconfig, scratch: string) => string[];
  errorsIn: (output: string) => CheckerError[];
}

const COMPILER_ERROR =
  /^(?<file>\S.*?)[(:](?<line>\d+)[,:](?<column>\d+)\)?(?::| -) error (?:TS|ts\()(?<code>\d+)\)?: (?<message>.*)/gm;
/** A referenced project has not been built, so what is imported from it has no types. */
const NOT_BUILT = 6305;

const likeTsc = ({ path: file, options }: Tsconfig, scratch: string): string[] => [
  ...["-p", file, "--noEmit"],
  ...(options.skipLibCheck ? ["--skipLibCheck"] : []),
  ...(options.emitDeclarationOnly ? ["--emitDeclarationOnly", "false"] : []),
  ...(options.incremental || options.composite ? ["--tsBuildInfoFile", `${scratch}/info`] : []),
];

const plainly: Command["args"] = (...given) => [...likeTsc(...given), "--pretty", "false"];

const COMMANDS: Record<Checker["name"], Command> = {
  tsc: { bin: "tsc", args: plainly, errorsIn: compilerErrorsIn },
  vue: { bin: "vue-tsc", args: plainly, errorsIn: compilerErrorsIn },
  angular: {
    bin: "ngc",
    args: (tsconfig, scratch) => [...likeTsc(tsconfig, scratch), "--outDir", scratch],
    errorsIn: compilerErrorsIn,
  },
  astro: {
    bin: "astro-check",
    args: ({ path: file }) => ["--tsconfig", file, "--minimumSeverity", "error"],
    errorsIn: compilerErrorsIn,
  },
  svelte: {
    bin: "svelte-check",
    args: ({ path: file }) => ["--tsconfig", file, "--output", "machine-verbose"],
    errorsIn: svelteErrorsIn,
  },
};

export function tscFor({ path: file }: Tsconfig): Extract<Checker, { name: "tsc" }> | undefined {
  const found = findTscCommand(path.dirname(file));
  return found && { name: "tsc", checker: "tsc", folder: found.root, version: found.version };
}

export function runChecker({ name, folder }: Checker, tsconfig: Tsconfig): Verdict {
  const { bin, args, errorsIn } = COMMANDS[name];
  const cwd = path.dirname(tsconfig.path);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "soundly-typed-"));
  try {
    const command = [...flagsForChecking(), binOf(folder, bin), ...args(tsconfig, scratch)];
    const { status, stdout, stderr, error } = spawnSync(process.execPath, command, {
      cwd,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const output = stripVTControlCharacters(`${stdout}\n${stderr}`);
    const errors = errorsIn(output).map((each) => ({ ...each, file: joinPath(path.resolve(cwd, each.file)) }));
    if (errors.some(({ code }) => code === NOT_BUILT)) return { failure: "a referenced project has not been built" };
    // After an error in its options, the compiler checks no types.
    if (status === 0 || errors.some(({ file }) => !file.endsWith(".json"))) return { errors };
    const line = output.split("\n").find((each) => /error|failure/i.test(each));
    return { failure: error?.message ?? (line ? `it says "${line.trim().slice(0, 200)}"` : "it failed") };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function compilerErrorsIn(output: string): CheckerError[] {
  return [...output.matchAll(COMPILER_ERROR)].map(({ groups }) => {
    const { file = "", line, column, code, message = "" } = groups!;
    return { file, line: Number(line), column: Number(column), code: Number(code), message };
  });
}

/** Each line is a time, then a diagnostic as JSON. Those of Svelte's own compiler have a word for their code. */
function svelteErrorsIn(output: string): CheckerError[] {
  return [...output.matchAll(/^\d+ (\{"type":"ERROR".*)/gm)].flatMap(([, json]) => {
    const { filename, start, code, message } = JSON.parse(json!) as {
      filename: string;
      start: { line: number; character: number };
      code?: number | string;
      message: string;
    };
    return typeof code === "number"
      ? { file: filename, line: start.line + 1, column: start.character + 1, code, message }
      : [];
  });
}
