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
  ambient: Set<number>;
  /** Equal for scopes with the same standard library and export conditions. A folder for older compilers is alone. */
  setting: string;
}

/**
 * Groups tasks into programs. Starting a program is costly, so they are as large as memory allows, but two packages
 * whose globals conflict never share one: the errors would hide real damage.
 */
export function batchesOf<T extends { scope: Scope }>(tasks: T[], graph: UnitGraph, maxBytes: number): T[][] {
  const size = memoize(sizeOf);
  const owned = memoize((unit: number) => new Set(graph.partOf(unit).owns));
  const takesNameOf = (unit: number, owner: number): boolean => {
    const { owns, givesMembers } = graph.partOf(unit);
    return [owns, givesMembers].some((names) => names.some((name) => owned(owner).has(name)));
  };
  const clashes = memoize((a: number) =>
    memoize((b: number): boolean => {
      if (graph.providerNameOf(a) === graph.providerNameOf(b)) return true;
      return (takesNameOf(a, b) || takesNameOf(b, a)) && !sees(a, b) && !sees(b, a);
    }),
  );
  const sees = (unit: number, other: number): boolean => graph.scopeOf(unit).ambient.includes(other);

  // `interface Console extends Base {}` may not fit the DOM's `assert`, and yet fit once a stranger adds an overload.
  const filled = memoize((unit: number) => new Set(graph.partOf(unit).givesMembers));
  const isMaskedBy = ({ unit, ambient }: Scope, loaded: Iterable<number>): boolean => {
    const { givesBase } = graph.partOf(unit);
    if (givesBase.length === 0 || graph.isStandardLibrary(unit)) return false;
    return [...loaded].some((other) => !ambient.includes(other) && givesBase.some((name) => filled(other).has(name)));
  };

  const batches: Batch<T>[] = [];
  for (const task of tasks) {
    const { unit, closure, ambient, otherLibrary, conditions } = task.scope;
    const setting = JSON.stringify([graph.isVersionFolder(unit) && unit, otherLibrary, conditions]);
    const packages = new Set(closure.map((member) => graph.packageOf(member)));
    const addedBytes = (batch: Batch<T>): number =>
      [...packages].reduce((sum, pkg) => sum + (batch.packages.has(pkg) ? 0 : size(pkg)), 0);
    const fits = (batch: Batch<T>): boolean => {
      if (addedBytes(batch) > 0 && batch.bytes + addedBytes(batch) > maxBytes) return false;
      if (isMaskedBy(task.scope, batch.ambient) || batch.tasks.some(({ scope }) => isMaskedBy(scope, ambient)))
        return false;
      const others = [...batch.ambient].filter((other) => !ambient.includes(other));
      return ambient.every((added) => batch.ambient.has(added) || !others.some((other) => clashes(added)(other)));
    };

    let batch = batches
      .filter((open) => open.setting === setting)
      .slice(-OPEN_BATCHES)
      .find(fits);
    if (!batch) batches.push((batch = { tasks: [], packages: new Set(), bytes: 0, ambient: new Set(), setting }));
    batch.tasks.push(task);
    batch.bytes += addedBytes(batch);
    for (const pkg of packages) batch.packages.add(pkg);
    for (const member of ambient) batch.ambient.add(member);
  }
  return batches.map((batch) => batch.tasks);
}
