import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll } from "vitest";
import { packageFiles, REPOSITORY, Scratch, SHARED_CACHE, typesPackage, type Files } from "../support/project.js";

export const FIXTURES = path.join(REPOSITORY, "test/fixtures/fix");
export const OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2022"],
  module: "nodenext",
  types: [],
  skipLibCheck: true,
  noUnusedLocals: true,
  rootDir: "src",
};

/** Gives a function that makes projects, each with one schema library of this repository's. `zod3` is installed as `zod`. */
export function projectMaker() {
  const projects: Scratch[] = [];
  afterAll(() => projects.forEach((project) => project.dispose()));
  return (library: string | undefined, files: Files, options = {}) => {
    const name = library?.replace(/\d$/, "");
    const project = new Scratch({
      "package.json": { private: true, type: "module", dependencies: { wire: "1.0.0", ...(name && { [name]: "*" }) } },
      "tsconfig.json": { compilerOptions: { ...OPTIONS, ...options }, include: ["src"] },
      "soundly-typed.config.json": { scope: "imported", include: ["wire"] },
      "src/console.d.ts": "declare const console: { warn(...values: unknown[]): void };",
      ...packageFiles("wire", {
        "package.json": { name: "wire", version: "1.0.0", type: "module" },
        "index.d.ts": fs.readFileSync(`${FIXTURES}/wire.d.ts`),
        "index.js": fs.readFileSync(`${FIXTURES}/wire.js`),
      }),
      ...typesPackage(),
      ...files,
    });
    for (const [as, installed] of [
      [name, library],
      ["rxjs", "rxjs"],
      ["typescript", "typescript"],
    ])
      if (installed) project.link(`node_modules/${as}`, `${REPOSITORY}/node_modules/${installed}`);
    project.env = { ...SHARED_CACHE };
    projects.push(project);
    return project;
  };
}

/** Compiles a project, and gives tsc's errors and a way to load what it emitted. */
export function build(project: Scratch, folder = "out") {
  const errors = project.tsc(["--outDir", folder]);
  return { errors, load: (name: string) => import(pathToFileURL(project.path(`${folder}/${name}.js`)).href) };
}
