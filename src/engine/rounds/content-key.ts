import { createRequire } from "node:module";
import { lazy } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import { toolBuild, toolPackageJson } from "../../base/tool.js";
import type { InputPackage } from "../model/contract.js";
import { relativePathOf } from "../model/input-files.js";

const known = new WeakMap<InputPackage, string>();

/** A hash of a package's files, and of the code that decides the output, so that no build reads another's results. */
export function contentKeyOf(pkg: InputPackage): string {
  let key = known.get(pkg);
  if (key === undefined) {
    const files = pkg.files.map(({ path, hash }) => `${relativePathOf(pkg, path)} ${hash}`).sort();
    key = hashOf(JSON.stringify([engineVersion(), pkg.kind, pkg.name, pkg.version, pkg.packageJsonHash, files]));
    known.set(pkg, key);
  }
  return key;
}

const engineVersion = lazy((): string => {
  const compiler = createRequire(import.meta.url)("@ts-morph/common/package.json") as { version: string };
  return hashOf(JSON.stringify([compiler.version, toolPackageJson().optionalDependencies, toolBuild()]));
});
