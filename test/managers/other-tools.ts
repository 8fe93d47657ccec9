import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const FOLDER = path.join(import.meta.dirname, "other-tools");

/** A path among Turborepo, Nx, Deno and the checkers of tarballs, which are large, and so are installed when a test first asks. */
export function otherTool(file: string) {
  const timeOf = (name) => fs.statSync(path.join(FOLDER, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (timeOf("node_modules/.package-lock.json") < timeOf("package-lock.json"))
    execFileSync("npm", ["ci", "--ignore-scripts", "--prefix", FOLDER]);
  return path.join(FOLDER, "node_modules", file);
}
