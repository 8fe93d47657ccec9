// Runs each of the project's formatters. Their configuration is the user's code, which may print, exit or never end,
// so none of it runs in this process.
import { spawnSync, type SpawnSyncOptions, type SpawnSyncReturns } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { groupBy } from "../base/collections.js";
import { entriesOf, foldersUpTo } from "../base/paths.js";
import { binOf, resolveFolder } from "../base/tool.js";
import { readPackageJson } from "../engine/graph/package-exports.js";
import { flagsForChecking } from "../engine/threads/start-worker.js";
import { ANSWER_DESCRIPTOR, quoted, type Answer, type Draft } from "./answers.js";

export interface Surroundings {
  root: string;
  /** How many milliseconds a tool may take, besides a second for each file after the first. */
  patience: number;
}

/** `isPartial` says that the tool leaves the layout of the file, or of some of it, to another. */
export type Tool = (drafts: Draft[], surroundings: Surroundings) => (Answer & { isPartial?: boolean })[];

/** A tool that lays out the whole of a file takes these off its end. One that ignores the file leaves them. */
const BLANK_LINES = "\n\n\n";

export const prettier = throughApi("prettier", "prettier-process.js");
export const eslint = throughApi("eslint", "eslint-process.js");

export const biome = asCommand(
  "@biomejs/biome",
  // `check` also sorts imports, so it is tried first.
  [
    ["check", "--write", "--linter-enabled=false", "--stdin-file-path"],
    ["format", "--stdin-file-path"],
  ],
  (folders, run) => {
    // Biome looks upwards by itself. Nothing between the file and this folder can be its configuration.
    const cwd = folders.find((folder) => holds(folder, /biome|^package\.json$/)) ?? folders.at(-1);
    const report = cwd && /Biome Configuration:[^]*?\n\n/.exec(run(cwd, "rage"))?.[0];
    if (!report || !/Status:\s+Loaded/.test(report)) return undefined;
    const file = /Path:\s+(.+)/.exec(report)?.[1];
    return file ? path.dirname(path.resolve(cwd, file.trim())) : cwd;
  },
);

/** It has no way to ask for its configuration, and needs none. Without either sign it is another package's dependency. */
export const oxfmt = asCommand("oxfmt", [["--stdin-filepath"]], (folders) => {
  const lists = (folder: string): boolean => {
    const { dependencies, devDependencies } = readPackageJson(folder);
    return "oxfmt" in { ...(dependencies as object), ...(devDependencies as object) };
  };
  return folders.find((folder) => holds(folder, /^\.?oxfmt(rc|\.config)\./)) ?? folders.find(lists);
});

/** One process for each package, which runs a script of ours that loads the tool. */
function throughApi(name: string, script: string): Tool {
  return (drafts, { root, patience }) =>
    [...groupBy(drafts, ({ file }) => packageOf(root, file))].flatMap(([cwd, group]) => {
      const installed = resolveFolder(name, cwd);
      if (!installed) return [];
      const run = node([fileURLToPath(new URL(script, import.meta.url)), installed, root], {
        cwd,
        input: JSON.stringify(group),
        stdio: ["pipe", "ignore", "ignore", "pipe"],
        timeout: patience + 1000 * (group.length - 1),
      });
      const lines = run.output?.[ANSWER_DESCRIPTOR]?.split("\n").slice(0, -1) ?? [];
      return group.map(({ file }, index) =>
        lines[index] ? (JSON.parse(lines[index]) as Answer) : { file, failure: failureOf(run) },
      );
    });
}

/**
 * A formatter that reads stdin.
 * @param commands The first that would leave the file as it was before the edit is used.
 * @param homeAmong The folder to run it in, if it is set up for a file in the first of these folders.
 */
function asCommand(
  name: string,
  commands: string[][],
  homeAmong: (folders: string[], run: (cwd: string, command: string) => string) => string | undefined,
): Tool {
  return (drafts, { root, patience: timeout }) => {
    const reports = new Map<string, string>();
    let hang: string | undefined;
    return drafts.flatMap(({ file, before, after }): ReturnType<Tool> => {
      const installed = resolveFolder(name, path.dirname(file));
      if (!installed) return [];
      if (hang) return [{ file, failure: hang }];
      const cwd = homeAmong(foldersUpTo(root, path.dirname(file)), (folder, command) => {
        if (!reports.has(folder))
          reports.set(folder, node([binOf(installed), command], { cwd: folder, timeout }).stdout);
        return reports.get(folder) ?? "";
      });
      for (const command of cwd ? commands : []) {
        const format = (input: string): SpawnSyncReturns<string> =>
          node([binOf(installed), ...command, path.relative(cwd!, file)], { cwd, input, timeout });
        const earlier = before === "" ? after : before;
        const trial = format(earlier + BLANK_LINES);
        const isPartial = trial.stdout === earlier + BLANK_LINES;
        if (trial.status === 0 && before !== "" && !isPartial && trial.stdout !== before) continue;
        // Biome fails, and repeats its input, where its formatter is switched off.
        if (trial.status !== 0 && isPartial) continue;
        const run = trial.status === 0 ? format(after) : trial;
        if (run.status === 0 && run.stdout) return [{ file, text: run.stdout, isPartial }];
        if (run.error) hang = failureOf(run);
        return [{ file, failure: failureOf(run) }];
      }
      return [];
    });
  };
}

function node(args: string[], options: SpawnSyncOptions): SpawnSyncReturns<string> {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  const always = { env, encoding: "utf8", maxBuffer: Infinity, killSignal: "SIGKILL" } as const;
  return spawnSync(process.execPath, [...flagsForChecking(), ...args], { ...options, ...always });
}

function failureOf({ error, status, signal, stderr }: SpawnSyncReturns<string>): string {
  if (error?.message.includes("ETIMEDOUT")) return "it did not finish in time";
  return stderr?.trim() ? quoted(stderr) : `it ended early, with ${signal ?? `exit code ${status}`}`;
}

function packageOf(root: string, file: string): string {
  return foldersUpTo(root, path.dirname(file)).find((folder) => fs.existsSync(`${folder}/package.json`)) ?? root;
}

function holds(folder: string, name: RegExp): boolean {
  return entriesOf(folder).some((entry) => name.test(entry.name));
}
