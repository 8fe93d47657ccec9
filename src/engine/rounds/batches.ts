import { memoize } from "../../base/collections.js";
import type { UnitGraph } from "../graph/units.js";
import type { InputPackage } from "../model/contract.js";
import { sizeOf } from "../model/limits.js";
import type { Scope } from "../model/stage-results.js";

/** How many unfinished batches a scope is tried against. */
const OPEN_BATCHES = 8;

interface Batch<T> {
  tasks: T[];
  packages: Set<InputPackage>;
  bytes: number;
  /** The units whose globals and `declare module` blocks are loaded. */
  ambient: Set<number>;
  /** The scopes that give a global interface a base. */
  givingBase: Scope[];
  /** The modules, in quotes, that some scope imports from files. */
  imported: Set<string>;
  /** Equal for scopes with the same standard library and export conditions. A folder for older compilers is alone. */
  setting: string;
}

/**
 * Groups tasks into compiler programs. Starting a program is costly, so each is as large as memory allows. But a package
 * never shares one with an unrelated package that could hide its errors, or cause some.
 */
export function batchesOf<T extends { scope: Scope }>(tasks: T[], graph: UnitGraph, maxBytes: number): T[][] {
  const size = memoize(sizeOf);
  const { clash, masks, importedFromFiles } = interferenceIn(graph);

  const batches: Batch<T>[] = [];
  for (const task of tasks) {
    const { scope } = task;
    const { unit, closure, ambient, otherLibrary, conditions } = scope;
    const setting = JSON.stringify([graph.isVersionFolder(unit) && unit, otherLibrary, conditions]);
    const packages = new Set(closure.map((member) => graph.packageOf(member)));
    const imported = importedFromFiles(scope);
    const declaresAny = (units: number[], modules: Set<string>): boolean =>
      units.some((one) => graph.partOf(one).declares.some((name) => modules.has(name)));
    const addedBytes = (batch: Batch<T>): number =>
      [...packages].reduce((sum, pkg) => sum + (batch.packages.has(pkg) ? 0 : size(pkg)), 0);
    const fits = (batch: Batch<T>): boolean => {
      if (addedBytes(batch) > 0 && batch.bytes + addedBytes(batch) > maxBytes) return false;
      const unrelated = [...batch.ambient].filter((other) => !ambient.includes(other));
      const added = ambient.filter((other) => !batch.ambient.has(other));
      if (masks(unrelated, scope) || batch.givingBase.some((other) => masks(ambient, other))) return false;
      if (declaresAny(unrelated, imported) || declaresAny(added, batch.imported)) return false;
      return !added.some((one) => unrelated.some(clash(one)));
    };

    let batch = batches
      .filter((open) => open.setting === setting)
      .slice(-OPEN_BATCHES)
      .find(fits);
    if (!batch) batches.push((batch = emptyBatch(setting)));
    batch.tasks.push(task);
    batch.bytes += addedBytes(batch);
    if (graph.partOf(unit).givesBase.length > 0) batch.givingBase.push(scope);
    for (const pkg of packages) batch.packages.add(pkg);
    for (const member of ambient) batch.ambient.add(member);
    for (const name of imported) batch.imported.add(name);
  }
  return batches.map((batch) => batch.tasks);
}

function emptyBatch<T>(setting: string): Batch<T> {
  return { tasks: [], packages: new Set(), bytes: 0, ambient: new Set(), givingBase: [], imported: new Set(), setting };
}

/** The ways in which one package's global declarations change what another package means. */
interface Interference {
  /** Whether two units declare the same global class, alias or interface member, and neither loads the other. */
  clash: (unit: number) => (other: number) => boolean;
  /** `interface Console extends Base {}` may not fit the DOM's `assert`, and yet fit once another unit adds an overload. */
  masks: (units: number[], scope: Scope) => boolean;
  /** The modules that a scope reads from files. A `declare module "x"` elsewhere in the program would replace `x`. */
  importedFromFiles: (scope: Scope) => Set<string>;
}

function interferenceIn(graph: UnitGraph): Interference {
  const owned = graph.ownedBy;
  const filled = memoize((unit: number) => new Set(graph.partOf(unit).givesMembers));
  const sees = (unit: number, other: number): boolean => graph.scopeOf(unit).ambient.includes(other);
  const takesNameOf = (unit: number, owner: number): boolean => {
    const { owns, givesMembers } = graph.partOf(unit);
    return [owns, givesMembers].some((names) => names.some((name) => owned(owner).has(name)));
  };
  return {
    clash: memoize((a: number) =>
      memoize((b: number): boolean => {
        if (graph.providerNameOf(a) === graph.providerNameOf(b)) return true;
        return (takesNameOf(a, b) || takesNameOf(b, a)) && !sees(a, b) && !sees(b, a);
      }),
    ),
    masks: (units, { unit, ambient }) => {
      const bases = graph.isStandardLibrary(unit) ? [] : graph.partOf(unit).givesBase;
      return bases.some((name) => units.some((other) => !ambient.includes(other) && filled(other).has(name)));
    },
    importedFromFiles: ({ closure, ambient }) => {
      const names = new Set(closure.flatMap((unit) => graph.partOf(unit).imports.map((name) => `"${name}"`)));
      return new Set([...names].filter((name) => !ambient.some((unit) => owned(unit).has(name))));
    },
  };
}
