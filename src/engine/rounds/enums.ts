// An enum is closed in every package that takes it, so a proposal depends on more than its own package.
import type { UnitGraph } from "../graph/units.js";
import type { EnumFacts, Key } from "../model/stage-results.js";

/**
 * For a cache key: the non-default enum settings of the packages that a unit sees. Versions are left out, so upgrades
 * keep the key.
 */
export function enumSettingsIn(graph: UnitGraph, unit: number): string[] {
  if (!graph.packageOf(unit).settings?.transforms.enums) return [];
  const departures = graph.scopeOf(unit).closure.flatMap((member) => {
    const { kind, name, settings } = graph.packageOf(member);
    const isDefault = settings?.transforms.enums === true && settings.keep.length === 0;
    return kind !== "library" || isDefault ? [] : JSON.stringify([name, settings?.transforms.enums, settings?.keep]);
  });
  return [...new Set(departures)].sort();
}

/**
 * For each unit, the enums that it would replace by a union but must not: the project's own enums take a value from
 * them, or another package's decorator takes them.
 */
export function enumsThatStay(facts: (EnumFacts | undefined)[]): { valueSources: Key[]; decoratorArguments: Key[] }[] {
  const keys = new Set(facts.flatMap((own) => own?.sources ?? []));
  const members = new Set(facts.flatMap((own) => own?.sourceMembers ?? []));
  const taken = new Set(facts.flatMap((own) => own?.decoratorArguments ?? []));
  return facts.map((own) => ({
    valueSources: Object.entries(own?.byName ?? {})
      .filter(([key, names]) => keys.has(key) || names.some((name) => members.has(name)))
      .map(([key]) => key),
    decoratorArguments: Object.keys(own?.byName ?? {}).filter((key) => taken.has(key)),
  }));
}
