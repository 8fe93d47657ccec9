import fs from "node:fs";
import { createRequire } from "node:module";
import { TRANSFORM_NAMES } from "../../../transforms/catalogue.js";
import { lazy, memoize, reachable } from "../../base/collections.js";
import { joinPath } from "../../base/paths.js";
import { hashOf } from "../../base/text/hash.js";
import { importsIn } from "../../base/text/imports.js";
import { CODE_FOLDER, toolPackageJson } from "../../base/tool.js";
import type { InputPackage } from "../model/contract.js";
import { relativePathOf } from "../model/input-files.js";

const known = new WeakMap<InputPackage, string>();

/** A hash of a package's files, and of the code that decides the output, so that no build reads results that it would not give. */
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
  return hashOf(
    JSON.stringify([compiler.version, toolPackageJson().optionalDependencies, TRANSFORM_NAMES, ...decidingCode()]),
  );
});

/** All that the planner and its workers import. The catalogue, which has the wording of reports, gives them only its names. */
function decidingCode(): string[] {
  // The tests run the sources.
  const read = memoize((file: string) =>
    fs.readFileSync(fs.existsSync(file) ? file : file.replace(/js$/, "ts"), "utf8"),
  );
  const importsOf = (file: string): string[] =>
    importsIn(read(file), true)
      .filter(([, specifier]) => /^\..*\.js$/.test(specifier) && !specifier.endsWith("/catalogue.js"))
      .map(([, specifier]) => joinPath(file, "..", specifier))
      .filter((target) => [target, target.replace(/js$/, "ts")].some((each) => fs.existsSync(each)));
  const entries = ["plan.js", "threads/worker.js"].map((name) => `${CODE_FOLDER}/src/engine/${name}`);
  // These are imported by a computed name.
  const transforms = TRANSFORM_NAMES.map((name) => `${CODE_FOLDER}/transforms/${name}/index.js`);
  return [...reachable([...entries, ...transforms], importsOf)].map(read);
}
