import { checkProject } from "../../src/rules/check-project.js";
import { scratch } from "../support/project.js";

/** Every option of the preset on, and a small library so that a run is quick. */
export const OPTIONS = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  lib: ["es5"],
  types: [],
};

/** One line with one any-escape. */
export const escape = (name) => `export const ${name}: number = JSON.parse("1");\n`;

/** A scratch project, with a tsconfig.json unless one is given. */
export function project(files) {
  return scratch({ "package.json": {}, "tsconfig.json": { compilerOptions: OPTIONS }, ...files });
}

export function check({ root }, options = {}) {
  return checkProject({ cwd: root, ...options });
}

export function places({ findings }) {
  return findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
}
