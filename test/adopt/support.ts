import fs from "node:fs";
import path from "node:path";
import { afterAll } from "vitest";
import { packageFiles, REPOSITORY, Scratch, SHARED_CACHE, typesPackage, type Files } from "../support/project.js";

export const FIXTURES = path.join(REPOSITORY, "test/fixtures/adopt");
export const CONFIG = "soundly-typed.config.json";
export const MARK = "/* soundly-typed: unchecked */";
export const IMPORT = 'import type { Unchecked } from "soundly-typed/types";';
export const OPTIONS = { strict: true, lib: ["es5"], types: [], module: "preserve", skipLibCheck: true, noEmit: true };

const LIBRARY = fs.readFileSync(path.join(FIXTURES, "library.d.ts"), "utf8");

/** Gives a function that makes projects. They last until the test file ends. */
export function projectMaker() {
  const projects: Scratch[] = [];
  afterAll(() => projects.forEach((project) => project.dispose()));
  return (files: Files) => {
    const project = new Scratch({
      "package.json": { name: "app", private: true },
      "tsconfig.json": { compilerOptions: OPTIONS, include: ["src"] },
      ...packageFiles("library", LIBRARY),
      ...typesPackage(),
      ...files,
    });
    project.env = { ...SHARED_CACHE };
    projects.push(project);
    return project;
  };
}

/** This repository's compiler, with only the ES5 library. */
export function smallCompiler(): Files {
  const folder = path.join(REPOSITORY, "node_modules/typescript/lib");
  const libs = ["lib.es5.d.ts", "lib.decorators.d.ts", "lib.decorators.legacy.d.ts"];
  const files = Object.fromEntries(libs.map((name) => [`lib/${name}`, fs.readFileSync(path.join(folder, name))]));
  const api = `module.exports = require(${JSON.stringify(path.join(folder, "typescript.js"))});`;
  return packageFiles("typescript", { ...files, "lib/typescript.js": api }, { version: "6.0.0" });
}
