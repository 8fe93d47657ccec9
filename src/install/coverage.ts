import { relativePath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { Scope } from "../project/config/schema.js";
import type { Target } from "../project/discover/targets.js";
import { Importable, pathsOf } from "../project/importable/importable.js";
import { needsOf, type Dependency, type Needs } from "../project/importable/needs.js";
import { type InspectedPackage, type Inventory, isTargeted } from "./inventory.js";

/** Which of a package's files a run reads. */
export interface Coverage {
  /** The user named a path in it, in this run or an earlier one, so all of it is covered. */
  isNamed: boolean;
  covered: Set<string>;
  /** Those that the project can import, each with the file of the project that leads to it. */
  importable: Map<string, string>;
  /** Those that are covered only because a new dependency is about to be imported. */
  anticipated: Set<string>;
  /** Set if only tests and the settings of tools import it, and the user did not name it: one of those files. */
  developer?: string;
  /** A file of the application that leads to it. */
  user: () => string | undefined;
  /** Changes when a set does, or an option that the rewrite follows. Absent if every file can be imported, with the usual options. */
  hash?: string;
}

/** A run covers what the scope asks for, and the packages that were named with all that they import. */
export function coverageFor(
  inventory: Inventory,
  targets: Target[],
  scope: Scope = "importable",
): (inspected: InspectedPackage) => Coverage {
  const { project, discovery, packages } = inventory;
  const needs = needsOf(project, discovery);
  const given = targets.filter(({ isImplied }) => !isImplied);
  const named = new Set(packages.filter(({ found, record }) => record?.isNamed ?? isTargeted(given, found)));
  // A project that lists no dependencies could mean to import anything.
  const reach = needs.dependencies.length > 0 ? new Importable(project, discovery, needs, scope) : undefined;
  const isAllNamed = packages.every((one) => named.has(one) || one.found.kind === "project");
  const besides = isAllNamed ? undefined : reach?.withImportsOf(pathsOf([...named].map(({ found }) => found)));
  const expected = new Set(
    scope === "imported" ? newDependencies(inventory).flatMap((one) => reach!.mainEntryOf(one)) : [],
  );
  const isUsual = needs.conditionSets.join() === "node" && needs.otherHosts.length === 0;

  return (inspected) => {
    const paths = pathsOf([inspected.found]);
    const isNamed = named.has(inspected);
    const importable = new Map(
      paths
        .filter((path) => reach?.files.has(path) ?? true)
        .map((path) => [path, reach?.files.get(path) ?? "package.json"]),
    );
    const isNeeded = (path: string): boolean => isNamed || importable.has(path) || !!besides?.has(path);
    const coverage: Coverage = {
      isNamed,
      covered: new Set(paths.filter((path) => isNeeded(path) || expected.has(path))),
      importable,
      anticipated: new Set(paths.filter((path) => expected.has(path) && !isNeeded(path))),
      developer: isNamed ? undefined : reach?.developerOf(inspected.found),
      user: () => reach?.applicationOf(inspected.found),
    };
    if (importable.size === paths.length && isUsual) return coverage;
    const listed = [coverage.covered, importable.keys()].map((some) =>
      [...some].map((path) => relativePath(project.root, path)),
    );
    return { ...coverage, hash: hashOf(JSON.stringify([listed, needs.conditionSets, needs.otherHosts])) };
  };
}

/** A digit for each of a package's files, which is 1 if it is covered. */
export function coveredDigits({ files }: InspectedPackage, { covered }: Coverage): string {
  return files.map(({ path }) => Number(covered.has(path))).join("");
}

/** The dependencies that were added after the first run, and that nothing has imported since. */
export function newDependencies({ project, discovery, manifest }: Inventory): Dependency[] {
  const needs = needsOf(project, discovery);
  const earlier = manifest?.dependencies && new Set(manifest.dependencies);
  return earlier ? needs.dependencies.filter((one) => !earlier.has(dependencyKey(one)) && !isImported(one, needs)) : [];
}

export function dependencyKey({ folder, name }: Dependency): string {
  return `${folder} ${name}`;
}

function isImported({ folder, name }: Dependency, { imports }: Needs): boolean {
  return imports.some(
    ({ import: [, specifier], file, isChecked }) =>
      specifier === name && isChecked && (folder === "." || file.startsWith(`${folder}/`)),
  );
}
