import { TRANSFORM_NAMES, type TransformName } from "../../../transforms/catalogue.js";
import type { Site } from "./contract.js";

/** How many sites each built-in transform has, and each plug-in that has any. */
export type Counts = Record<TransformName, number> & Record<string, number>;

export function countSites(sites: Site[]): Counts {
  return sumOf(sites.map(({ transform }) => ({ [transform]: 1 })));
}

export function sumOf(all: Record<string, number>[]): Counts {
  const sums = new Map<string, number>(TRANSFORM_NAMES.map((name) => [name, 0]));
  for (const counts of all) {
    for (const [name, count] of Object.entries(counts)) sums.set(name, (sums.get(name) ?? 0) + count);
  }
  return Object.fromEntries(sums) as Counts;
}
