import type { Scope } from "../analyse/model.js";
import type { UnitGraph } from "../analyse/units.js";
import { memoize } from "../collections.js";
import type { InputPackage } from "./contract.js";
import { sizeOf } from "./limits.js";

/** How many unfinished batches a scope is tried against. */
const OPEN_BATCHES = 8;

interface Batch<T> {
  tasks: T[];
  packages: Set<InputPackage>;
  bytes: number;
  ambient: Set<number>;
  world: string | undefined;
}

/**
 * Groups tasks into programs. Starting a program is costly, so they are as large as memory allows, but two packages
 * whose globals conflict never share one: the errors would hide real damage.
 */
export function batchesOf<T extends { scope: Scope }>(tasks: T[], graph: UnitGraph, maxBytes: number): T[][] {
  const size = memoize(sizeOf);
  const owned = memoize((unit: number) => new Set(graph.partOf(unit).owns));
  const clashes = memoize((a: number) =>
    memoize((b: number): boolean => {
      if (graph.familyOf(a) === graph.familyOf(b)) return true;
      return graph.partOf(b).owns.some((name) => owned(a).has(name)) && !sees(a, b) && !sees(b, a);
    }),
  );
  const sees = (unit: number, other: number): boolean => graph.scopeOf(unit).ambient.includes(other);

  const batches: Batch<T>[] = [];
  for (const task of tasks) {
    const { unit, closure, ambient } = task.scope;
    const world = graph.isVersionFolder(unit) ? `alone ${unit} ${task.scope.world}` : task.scope.world;
    const packages = new Set(closure.map((member) => graph.ownerOf(member)));
    const addedBytes = (batch: Batch<T>): number =>
      [...packages].reduce((sum, owner) => sum + (batch.packages.has(owner) ? 0 : size(owner)), 0);
    const fits = (batch: Batch<T>): boolean => {
      if (addedBytes(batch) > 0 && batch.bytes + addedBytes(batch) > maxBytes) return false;
      const others = [...batch.ambient].filter((other) => !ambient.includes(other));
      return ambient.every((added) => batch.ambient.has(added) || !others.some((other) => clashes(added)(other)));
    };

    let batch = batches
      .filter((open) => open.world === world)
      .slice(-OPEN_BATCHES)
      .find(fits);
    if (!batch) batches.push((batch = { tasks: [], packages: new Set(), bytes: 0, ambient: new Set(), world }));
    batch.tasks.push(task);
    batch.bytes += addedBytes(batch);
    for (const owner of packages) batch.packages.add(owner);
    for (const member of ambient) batch.ambient.add(member);
  }
  return batches.map((batch) => batch.tasks);
}
