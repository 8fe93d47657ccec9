import { relativePath } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { Target } from "../project/discover/targets.js";
import { Importable, pathsOf } from "../project/importable/importable.js";
import { needsOf } from "../project/importable/needs.js";
import { type InspectedPackage, type Inventory, isTargeted } from "./inventory.js";

/** Which of a package's files a run reads. */
export interface Coverage {
  /** The user named a path in it, in this run or an earlier one, so all of it is covered. */
  isNamed: boolean;
  covered: Set<string>;
  /** Those that the project can import. */
  importable: Set<string>;
  /** Only tests and the settings of tools import it, and the user did not name it. */
  isForDevelopment: boolean;
  /** Changes when either set does, or an option that the rewrite follows. Absent if every file can be imported, with the usual options. */
  hash?: string;
}

/** A run covers what the project can import, and the packages that were named with all that they import. */
export function coverageFor(inventory: Inventory, targets: Target[]): (inspected: InspectedPackage) => Coverage {
  const { project, discovery, packages } = inventory;
  const needs = needsOf(project, discovery);
  const given = targets.filter(({ isImplied }) => !isImplied);
  const named = new Set(packages.filter(({ found, record }) => record?.isNamed ?? isTargeted(given, found)));
  // A project that lists no dependencies could mean to import anything.
  const reach = needs.dependencies.length > 0 ? new Importable(project, discovery, needs) : undefined;
  const isAllNamed = packages.every((one) => named.has(one) || one.found.kind === "project");
  const besides = isAllNamed ? undefined : reach?.withImportsOf(pathsOf([...named].map(({ found }) => found)));
  const isUsual = needs.conditionSets.join() === "node" && needs.otherHosts.length === 0 && !needs.allowsImplicitAny;

  return (inspected) => {
    const paths = pathsOf([inspected.found]);
    const isNamed = named.has(inspected);
    const importable = new Set(paths.filter((path) => reach?.files.has(path) ?? true));
    const covered = new Set(paths.filter((path) => isNamed || importable.has(path) || besides?.has(path)));
    const isForDevelopment = !isNamed && (reach?.isForDevelopment(inspected.found) ?? false);
    const coverage: Coverage = { isNamed, covered, importable, isForDevelopment };
    if (importable.size === paths.length && isUsual) return coverage;
    const listed = [covered, importable].map((some) => [...some].map((path) => relativePath(project.root, path)));
    const hash = hashOf(JSON.stringify([listed, needs.conditionSets, needs.otherHosts, needs.allowsImplicitAny]));
    return { ...coverage, hash };
  };
}
