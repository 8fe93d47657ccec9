import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, URL } from "node:url";
import fse from "fs-extra";
import { globbySync } from "globby";
import { measure } from "./measure.js";

const PINNED = fileURLToPath(new URL("project", import.meta.url));
const CLI = fileURLToPath(new URL("../dist/src/cli/main.js", import.meta.url));
const PACKAGE_JSON = fse.readJsonSync(path.join(PINNED, "package.json"));

/** Installed with the rest, and kept out of node_modules until a row adds it. */
const SMALL_PACKAGE = "json5";
const ALWAYS_INSTALLED = ["typescript", SMALL_PACKAGE];
const DECLARATIONS = "**/*.d.{ts,mts,cts}";
const COMPILER_OPTIONS = { strict: true, noEmit: true, target: "esnext", module: "preserve" };

export const LIBRARIES = Object.keys(PACKAGE_JSON.dependencies).filter((name) => !ALWAYS_INSTALLED.includes(name));
/** These publish their TypeScript sources, which make the project that `check` runs on. */
export const WITH_SOURCES = ["@tanstack/query-core", "mobx", "rxjs"];

/** The pinned project in a temporary folder, with a user cache of its own. */
export class BenchProject {
  home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "soundly-typed-bench-")));
  root = path.join(this.home, "project");
  /** A JSON list of the installed declaration files. */
  fileList = path.join(this.home, "files.json");

  constructor(libraries) {
    this.libraries = libraries;
  }

  /** Gives the number and size of the declaration files. */
  install() {
    const names = [...ALWAYS_INSTALLED, ...this.libraries];
    const dependencies = Object.fromEntries(names.map((name) => [name, PACKAGE_JSON.dependencies[name]]));
    fse.outputJsonSync(this.#path("package.json"), { ...PACKAGE_JSON, dependencies });
    fs.copyFileSync(path.join(PINNED, "package-lock.json"), this.#path("package-lock.json"));
    // For a subset, `npm install` drops the rest and keeps the locked versions.
    const command = this.libraries.length === LIBRARIES.length ? "ci" : "install";
    execSync(`npm ${command} --ignore-scripts --no-audit --no-fund`, { cwd: this.root, stdio: "pipe" });
    this.removeSmallPackage();

    const imported = this.libraries.filter((name) => name !== "@types/node").map((name) => name.replace("@types/", ""));
    fs.writeFileSync(this.#path("libraries.ts"), imported.map((name) => `import "${name}";\n`).join(""));
    const compilerOptions = { ...COMPILER_OPTIONS, skipLibCheck: false, types: this.#globalTypes() };
    fse.writeJsonSync(this.#path("tsconfig.json"), { compilerOptions, files: ["libraries.ts"] });

    const files = globbySync(DECLARATIONS, { cwd: this.#path("node_modules"), absolute: true }).sort();
    fse.writeJsonSync(this.fileList, files);
    return { files: files.length, bytes: files.reduce((sum, file) => sum + fs.statSync(file).size, 0) };
  }

  node(args, options) {
    return measure(args, { cwd: this.root, env: { XDG_CACHE_HOME: path.join(this.home, "cache") }, ...options });
  }

  tool(args, options) {
    const run = this.node([CLI, ...args, "--json"], options);
    return { ...run, result: JSON.parse(run.stdout) };
  }

  tsc(tsconfig = "tsconfig.json") {
    const run = this.node(["node_modules/typescript/bin/tsc", "-p", tsconfig, "--pretty", "false"], {
      exitCodes: [0, 1, 2],
    });
    return { ...run, errors: run.stdout.match(/\berror TS\d+/g)?.length ?? 0 };
  }

  /** Leaves node_modules as an install does, and the user's cache as it is. */
  restore() {
    this.tool(["restore"]);
  }

  clearCache() {
    fse.removeSync(path.join(this.home, "cache"));
  }

  addSmallPackage() {
    fs.renameSync(path.join(this.home, SMALL_PACKAGE), this.#path(`node_modules/${SMALL_PACKAGE}`));
  }

  removeSmallPackage() {
    fs.renameSync(this.#path(`node_modules/${SMALL_PACKAGE}`), path.join(this.home, SMALL_PACKAGE));
  }

  /** Copies published sources into a project of their own for the time of `work`, which gets its tsconfig. */
  withSources(work) {
    let lines = 0;
    for (const name of WITH_SOURCES.filter((it) => this.libraries.includes(it))) {
      const cwd = this.#path(`node_modules/${name}/src`);
      for (const file of globbySync("**/*.ts", { cwd, ignore: ["**/__tests__/**", "**/*.test*.ts"] })) {
        const text = fs.readFileSync(path.join(cwd, file), "utf8");
        fse.outputFileSync(this.#path(`sources/${name}/${file}`), text);
        lines += text.split("\n").length;
      }
    }
    const compilerOptions = { ...COMPILER_OPTIONS, skipLibCheck: true, types: this.#globalTypes() };
    fse.outputJsonSync(this.#path("sources/tsconfig.json"), { compilerOptions });
    const result = work("sources/tsconfig.json", lines);
    // A rewrite would read them for augmentations, which the other rows are not about.
    fse.removeSync(this.#path("sources"));
    return result;
  }

  /** Installs every package but the compiler `times` times. Copies differ in version and text, so no cache can join them. */
  multiplyPackages(times) {
    const cwd = this.#path("node_modules");
    const files = globbySync([DECLARATIONS, "**/package.json"], { cwd, ignore: ["typescript/**"] });
    for (let copy = 1; copy < times; copy++) {
      const folder = path.join(cwd, `copy-${copy}`);
      fse.outputJsonSync(path.join(folder, "package.json"), { name: `copy-${copy}`, version: "1.0.0" });
      for (const file of files) {
        const text = fs.readFileSync(path.join(cwd, file), "utf8");
        const changed = file.endsWith(".json")
          ? text.replace(/("version":\s*"[^"]+)"/, `$1-copy.${copy}"`)
          : `${text}\n// Copy ${copy}.\n`;
        fse.outputFileSync(path.join(folder, "node_modules", file), changed);
      }
    }
  }

  dispose() {
    fse.removeSync(this.home);
  }

  #globalTypes() {
    return this.libraries.includes("@types/node") ? ["node"] : [];
  }

  #path(file) {
    return path.join(this.root, file);
  }
}
