import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import fse from "fs-extra";
import { onTestFinished } from "vitest";
import { flagsForChecking } from "../../src/engine/threads/start-worker.js";

export const REPOSITORY = path.resolve(import.meta.dirname, "../..");
/** Tests run the build, as users do. `npm test` makes it first. */
export const CLI = path.join(REPOSITORY, "dist/src/cli/main.js");
const TSC = path.join(REPOSITORY, "node_modules/typescript/bin/tsc");
/** The `env` of projects that are much alike, and need no cold run. One cache spares most of their runs the compiler. */
export const SHARED_CACHE = { XDG_CACHE_HOME: process.env.XDG_CACHE_HOME };

/** File contents by relative path. An object is written as JSON. */
export type Files = Record<string, string | Buffer | object>;

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** A project in a temporary folder, with a user cache of its own beside it. */
export class Scratch {
  /** Holds the project and anything that should lie outside it. */
  readonly home = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "soundly-test-")));
  readonly root = path.join(this.home, "project");
  /** Added to the environment of every command. */
  env: RunOptions["env"] = {};

  constructor(files: Files = {}) {
    fs.mkdirSync(this.root);
    this.write(files);
  }

  path(file: string) {
    return path.resolve(this.root, file);
  }

  /** Replaces files as a package manager does, without writing to their old inodes. */
  write(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      this.remove(file);
      fse.outputFileSync(this.path(file), isRaw ? content : `${JSON.stringify(content, undefined, 2)}\n`);
    }
  }

  link(link: string, target: string) {
    fs.mkdirSync(path.dirname(this.path(link)), { recursive: true });
    fs.symlinkSync(path.relative(path.dirname(this.path(link)), this.path(target)) || ".", this.path(link));
  }

  read(file: string) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  exists(file: string) {
    return fs.existsSync(this.path(file));
  }

  remove(file: string) {
    fs.rmSync(this.path(file), { recursive: true, force: true });
  }

  /** The content hash or link target of everything under a folder, to compare before and after. */
  tree(folder = ".", skips: (file: string) => boolean = () => false) {
    const tree: Record<string, string> = {};
    const visit = (relative: string) => {
      for (const entry of fs.readdirSync(path.join(this.path(folder), relative), { withFileTypes: true })) {
        const name = path.posix.join(relative, entry.name);
        const file = path.join(this.path(folder), name);
        if (skips(name)) continue;
        if (entry.isSymbolicLink()) tree[name] = `link to ${fs.readlinkSync(file)}`;
        else if (entry.isFile()) tree[name] = createHash("sha1").update(fs.readFileSync(file)).digest("hex");
        else if (entry.isDirectory()) {
          tree[name] = "folder";
          visit(name);
        }
      }
    };
    visit("");
    return tree;
  }

  exec(command: string, args: string[], options: RunOptions = {}): Outcome {
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      ...this.#spawnOptions(options),
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (error) throw error;
    return { status, stdout, stderr };
  }

  /** Like `exec`, but the test goes on meanwhile. */
  start(command: string, args: string[], options: RunOptions = {}) {
    const child = spawn(command, args, { ...this.#spawnOptions(options), stdio: ["ignore", "pipe", "pipe"] });
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    const finished = new Promise<Outcome>((resolve, reject) => {
      child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
    });
    return { child, output, finished };
  }

  /** Runs soundly-typed. */
  run(...args: string[]) {
    return this.exec(process.execPath, [CLI, ...args]);
  }

  /** Runs soundly-typed with `--json`, and fails unless it gives a result. */
  json(...args: string[]) {
    const { status, stdout, stderr } = this.run(...args, "--json");
    if (status !== 0 && status !== 1) throw new Error(`soundly-typed ${args.join(" ")} exited ${status}:\n${stderr}`);
    return JSON.parse(stdout);
  }

  /** Compiles with this repository's TypeScript, or the one at `compiler`, and gives errors as `file:line code`. */
  tsc(args: string[] = [], compiler = TSC) {
    const command = [...flagsForChecking(), compiler, "--pretty", "false", ...args];
    const { status, stdout, stderr } = this.exec(process.execPath, command);
    const errors = [...stdout.matchAll(/^(?:(.+)\((\d+),\d+\): )?error (TS\d+)/gm)];
    if (status !== 0 && errors.length === 0) throw new Error(`tsc exited ${status}:\n${stdout}${stderr}`);
    return errors.map(([, file, line, code]) => (file ? `${file}:${line} ${code}` : code));
  }

  /** Runs soundly-typed and gives the command, its output and its exit code, without this machine's paths. */
  transcript(...args: string[]) {
    const { status, stdout, stderr } = this.run(...args);
    const text =
      `$ soundly-typed ${args.join(" ")}`.trimEnd() +
      `\n${stderr.replace(/^(?=.)/gm, "(stderr) ")}${stdout}[exit ${status}]\n`;
    return text.replaceAll(this.home.replaceAll(path.sep, "/"), "");
  }

  dispose() {
    fs.rmSync(this.home, { recursive: true, force: true });
  }

  #spawnOptions({ cwd = ".", env }: RunOptions) {
    const base = { XDG_CACHE_HOME: path.join(this.home, "cache"), FORCE_COLOR: undefined, NO_COLOR: undefined };
    return { cwd: this.path(cwd), env: { ...process.env, ...base, ...this.env, ...env } };
  }
}

/** A project that is removed when the current test ends. Outside a test, use `new Scratch` and `dispose`. */
export function scratch(files: Files = {}) {
  const project = new Scratch(files);
  onTestFinished(() => project.dispose());
  return project;
}

/** The files of a package in `folder`. A lone string is its index.d.ts. */
export function packageFiles(
  name: string,
  contents: string | Files,
  { version = "1.0.0", folder = `node_modules/${name}` } = {},
): Files {
  const files = {
    "package.json": { name, version },
    ...(typeof contents === "string" ? { "index.d.ts": contents } : contents),
  };
  return Object.fromEntries(Object.entries(files).map(([file, content]) => [path.posix.join(folder, file), content]));
}

/** What a project that has installed soundly-typed can import as `soundly-typed/types`. */
export function typesPackage(): Files {
  const files = ["package.json", "dist/src/types.d.cts", "dist/src/types.cjs"];
  return Object.fromEntries(
    files.map((file) => [`node_modules/soundly-typed/${file}`, fs.readFileSync(path.join(REPOSITORY, file))]),
  );
}
