// Where a project stands: how often it trusts each source of outside data.
import { groupBy } from "../base/collections.js";
import { compareText } from "../base/paths.js";
import type { Place } from "../places/place.js";
import type { Counts, Summary } from "./report.js";

export function summarise(places: Place[]): Summary {
  const countsOf = (some: Place[]): Counts => {
    const count = (form: Place["form"]): number => some.filter((place) => place.form === form).length;
    return { claims: count("claim"), marks: count("mark"), reads: count("read") };
  };
  const sources = [...groupBy(places, ({ entry }) => JSON.stringify(entry.source ?? null))]
    .sort(([a, some], [b, others]) => others.length - some.length || compareText(a, b))
    .map(([, some]) => ({
      package: null,
      declaration: null,
      ...some[0]!.entry.source,
      total: some.length,
      ...countsOf(some),
    }));
  return { total: places.length, ...countsOf(places), sources };
}
