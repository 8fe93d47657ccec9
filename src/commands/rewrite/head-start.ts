// Loading the compiler and parsing the standard library take a second, which can pass while the packages are found.
import { existsSync } from "node:fs";
import { parseAhead, startWorkerEarly } from "../../engine/threads/start-worker.js";
import { cacheDirectory } from "../../install/cache-folders.js";
import type { Intent } from "../../install/intent.js";
import type { Inventory } from "../../install/inventory.js";
import type { RewriteOptions } from "../../install/options.js";
import { manifestPathOf } from "../../store/stored.js";

/** In bytes of declarations. Below this, following the imports takes less time than a head start would save. */
const LARGE_INSTALL = 10_000_000;

/** With nothing rewritten and nothing cached, the compiler is sure to be needed. */
export function startIfFirstRun(root: string, intent: Intent, { cache }: RewriteOptions): void {
  const isFirstRun = !existsSync(manifestPathOf(root)) && (cache === false || !existsSync(cacheDirectory() ?? ""));
  if (isFirstRun) startWorkerEarly(namesNoPath(intent));
}

/** A hook that finds a large install changed will probably need it. */
export function startIfLarge({ packages }: Inventory, intent: Intent): void {
  const bytes = packages.flatMap(({ files }) => files).reduce((sum, { size }) => sum + size, 0);
  if (bytes > LARGE_INSTALL && namesNoPath(intent) && !packages.some(({ record }) => record?.isNamed))
    startWorkerEarly(true);
  parseAhead(packages.find(({ found }) => found.kind === "standard-library")?.files ?? []);
}

function namesNoPath({ targets }: Intent): boolean {
  return targets.every(({ isImplied }) => isImplied);
}
