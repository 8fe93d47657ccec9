// Installed packages whose files get copied to other projects, which did not ask for a rewrite.
import fs from "node:fs";
import { reachable } from "../../base/collections.js";
import { isObject, parseOrEmpty } from "../../base/json.js";
import { unlessMissing } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import { resolveFolder } from "../../base/tool.js";
import type { FoundPackage } from "./found.js";
import { installedPnpm, isTurnedOff, sideEffectsSetting } from "./pnpm.js";
import type { Project } from "./project.js";

/** Sets `heldBack` on the packages that it applies to. */
export function markHeldBack({ root, members }: Project, packages: FoundPackage[]): void {
  const bundled = reachable([root, ...members].flatMap(bundledBy), (folder) =>
    foldersOf(dependenciesIn(packageJsonOf(folder)), folder),
  );
  const pnpm = installedPnpm(root);
  const storesBuilds = pnpm !== undefined && !isTurnedOff(root, sideEffectsSetting(pnpm));
  for (const found of packages) {
    if (found.origin !== "installed") continue;
    if (bundled.has(found.root)) found.heldBack = "bundled";
    else if (storesBuilds && found.isBuilt) found.heldBack = "side-effects-cache";
  }
}

function bundledBy(folder: string): string[] {
  const packageJson = packageJsonOf(folder);
  const listed = packageJson.bundleDependencies ?? packageJson.bundledDependencies;
  if (listed === true) return foldersOf(dependenciesIn(packageJson), folder);
  return foldersOf(Array.isArray(listed) ? listed.map(String) : keysOf(listed), folder);
}

function dependenciesIn({ dependencies, optionalDependencies }: Record<string, unknown>): string[] {
  return [...keysOf(dependencies), ...keysOf(optionalDependencies)];
}

function keysOf(value: unknown): string[] {
  return isObject(value) ? Object.keys(value) : [];
}

function foldersOf(names: string[], importer: string): string[] {
  return names.flatMap((name) => resolveFolder(name, importer) ?? []);
}

function packageJsonOf(folder: string): Record<string, unknown> {
  const bytes = unlessMissing(() => fs.readFileSync(`${folder}/package.json`));
  return bytes ? parseOrEmpty(decode(bytes).text) : {};
}
