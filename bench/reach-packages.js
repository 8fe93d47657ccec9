// The pinned install of popular packages, which `npm run reach` and `npm run shortcuts` measure.
import { execSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath, URL } from "node:url";
import fse from "fs-extra";

export const PINNED = fileURLToPath(new URL("reach", import.meta.url));
const { dependencies, devDependencies } = fse.readJsonSync(path.join(PINNED, "package.json"));
/** The rules were written from the first set. A package of the second moves there once a rule is corrected on it. */
export const SETS = { studied: dependencies, unseen: devDependencies };

export function installPackages(root) {
  fse.copySync(PINNED, root);
  execSync("npm ci --ignore-scripts --legacy-peer-deps --no-audit --no-fund", { cwd: root, stdio: "pipe" });
}

/** `@types/koa__router` is imported as `@koa/router`. */
export function entriesOf(packages) {
  const names = Object.keys(packages).filter((name) => name !== "typescript" && name !== "@types/node");
  return [...new Set(names.map((name) => name.replace(/^@types\//, "").replace(/^(.+)__/, "@$1/")))];
}
