import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect } from "vitest";
import { REPOSITORY, Scratch, SHARED_CACHE } from "../support/project.js";

const FOLDER = path.join(REPOSITORY, "test/lib/compilers");
export const pinned = (name: string) => path.join(FOLDER, "node_modules", name);

export const BROWSER = ["dom", "dom.iterable"];
export const VERSIONS = ["5.0", "5.9", "6.0", "7.1"];

/** Installs the pinned compilers, once for each state of their lock file. */
export function installCompilers() {
  const lock = fs.readFileSync(path.join(FOLDER, "package-lock.json"), "utf8");
  const installedFrom = pinned(".installed-from");
  const isInstalled = () => fs.existsSync(installedFrom) && fs.readFileSync(installedFrom, "utf8") === lock;
  if (isInstalled()) return;
  inTurn(() => {
    if (isInstalled()) return;
    execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: FOLDER, stdio: "pipe" });
    fs.writeFileSync(installedFrom, lock);
  });
}

/** The test files of one run are children of one process, and take turns. */
function inTurn(action: () => void) {
  const turn = path.join(os.tmpdir(), `soundly-test-compilers-${process.ppid}`);
  // A recursive `mkdir` gives nothing back for a folder that exists.
  while (!fs.mkdirSync(turn, { recursive: true })) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  try {
    action();
  } finally {
    fs.rmdirSync(turn);
  }
}

export interface Compilation {
  /** Names for `lib`. */
  lib?: string[];
  /** Names of bundles in `bundles/`, for `noLib`. */
  bundles?: string[];
  node?: boolean;
  reset?: boolean;
  files?: string[];
  options?: object;
  /** Uses an untouched copy of the compiler from outside the project, as an editor does. */
  editor?: boolean;
}

/** A project with one real compiler, ts-reset and, unless declined, `@types/node`. */
export class CompilerProject extends Scratch {
  constructor(
    readonly version: string,
    { node = true } = {},
  ) {
    const fixture = (name) => fs.readFileSync(path.join(REPOSITORY, "test/fixtures/lib", name));
    super({
      "package.json": { private: true, type: "module" },
      "everyday.ts": fixture("everyday.ts"),
      "holes.ts": fixture("holes.ts"),
      "reset.ts": 'import "@total-typescript/ts-reset";\nimport "@total-typescript/ts-reset/dom";\n',
      "empty.ts": "export {};\n",
    });
    this.env = { ...SHARED_CACHE };
    // The compiler's own API is a library like any other, and rewriting it would only take time.
    const filter = (file) => !/\.d\.[cm]?ts$/.test(file) || path.basename(file).startsWith("lib.");
    this.install(`typescript-${version}`, "typescript", filter);
    if (version === "7.1") this.install("@typescript");
    this.install("@total-typescript");
    if (!node) return;
    // Newer versions need a newer compiler than 5.0.
    if (version === "5.0") this.install("types-node-18", "@types/node");
    else for (const name of ["@types/node", "undici-types"]) this.install(name);
  }

  install(name: string, as = name, filter?: (file: string) => boolean) {
    fs.cpSync(pinned(name), this.path(`node_modules/${as}`), { recursive: true, filter });
  }

  /** The errors of a compilation in which declarations are checked too. */
  compile({ lib, bundles, node, reset, files = [], options, editor }: Compilation) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: false,
      target: "es2022",
      module: "nodenext",
      types: node ? ["node"] : [],
      ...(bundles ? { noLib: true } : { lib }),
      ...options,
    };
    const bundleFiles = (bundles ?? []).map((name) => `bundles/${name}.sound.lib.d.ts`);
    this.write({
      "tsconfig.test.json": { compilerOptions, files: [...bundleFiles, reset ? "reset.ts" : "empty.ts", ...files] },
    });
    const compiler = editor ? pinned(`typescript-${this.version}`) : this.path("node_modules/typescript");
    return this.tsc(["-p", "tsconfig.test.json"], path.join(compiler, "bin/tsc"));
  }

  /** Fails unless the marked lines of holes.ts are the only errors, in everyday code and declarations too. */
  expectOnlyHoles(compilation: Compilation) {
    const errors = this.compile({ ...compilation, files: ["everyday.ts", "holes.ts"] });
    const holes = this.read("holes.ts")
      .split("\n")
      .flatMap((line, index) => (line.endsWith("// hole") ? [`holes.ts:${index + 1}`] : []));
    expect([...new Set(errors.map((error) => error.replace(/^(holes\.ts:\d+) .*/, "$1")))]).toEqual(holes);
  }

  /** The option that makes this compiler read replacement packages. */
  get replacing() {
    return parseInt(this.version) >= 6 ? { libReplacement: true } : {};
  }
}
