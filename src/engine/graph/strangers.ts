// A project can load two packages that add to one global, though neither imports the other.
import { groupBy } from "../../base/collections.js";
import type { Part, Scope } from "../model/stage-results.js";

interface Graph {
  partOf(unit: number): Part;
  scopeOf(unit: number): Scope;
  providersOf(name: string): number[];
  providerNameOf(unit: number): string;
  isStandardLibrary(unit: number): boolean;
  ownedBy(unit: number): Set<string>;
}

/**
 * The same unit beside each such package that can break it. `interface NodeRequire extends Loader {}` gives a base to
 * whatever the other declares for `NodeRequire`, and `interface Reply extends Web.Reply { locals: any }` must fit
 * the `locals` that the other gives to `Web.Reply`.
 */
export function scopesBesideStrangers(graph: Graph, unit: number): Scope[] {
  if (graph.isStandardLibrary(unit)) return [];
  const own = graph.scopeOf(unit);
  const loaded = new Set(own.ambient.map((other) => graph.providerNameOf(other)));
  // A plug-in for version 2 of a library is never loaded beside version 3, whose declarations would clash with it.
  const usesOtherVersion = (other: number, name: string): boolean =>
    graph
      .scopeOf(other)
      .ambient.some(
        (one) =>
          !graph.isStandardLibrary(one) &&
          loaded.has(graph.providerNameOf(one)) &&
          !own.ambient.includes(one) &&
          graph.partOf(one).givesMembers.includes(name),
      );
  const strangersTo = (name: string, adds: (other: number) => boolean): number[] =>
    graph
      .providersOf(name.split(".")[0]!)
      .filter((other) => !graph.isStandardLibrary(other) && !loaded.has(graph.providerNameOf(other)))
      .filter((other) => adds(other) && !usesOtherVersion(other, name));
  const beside = (other: number): Scope => {
    const { closure, ambient } = graph.scopeOf(other);
    return {
      unit,
      closure: [...new Set([...own.closure, ...closure])],
      ambient: [...own.ambient, ...ambient.filter((one) => !loaded.has(graph.providerNameOf(one)))],
      otherLibrary: `beside ${other}`,
    };
  };

  const { givesBase, redeclares } = graph.partOf(unit);
  const merging = givesBase.flatMap((name) =>
    strangersTo(name, (other) => {
      const part = graph.partOf(other);
      return part.givesBase.includes(name) || part.givesMembers.includes(name);
    }),
  );
  const byBase = groupBy(redeclares, (member) => member.slice(0, member.lastIndexOf(".")));
  const inherited = [...byBase].flatMap(([base, members]) =>
    strangersTo(base, (other) => members.some((member) => graph.ownedBy(other).has(member))).map((other): Scope => ({
      ...beside(other),
      heirsOf: `#${base}`,
    })),
  );
  return [...[...new Set(merging)].map(beside), ...inherited];
}
