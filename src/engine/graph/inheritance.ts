import { groupBy, reachable } from "../../base/collections.js";
import type { Facts, Key } from "../model/stage-results.js";

/** The given types and all their bases. */
export function inheritedFrom(types: Key[], inherits: Facts["inherits"]): Set<Key> {
  const byHeir = groupBy(inherits, ([heir]) => heir);
  return reachable(types, (heir) => byHeir.get(heir)?.map(([, base]) => base));
}
