// Loading the compiler and parsing the standard library take a second, which can pass while the packages are found.
import { existsSync } from "node:fs";
import { entriesOf } from "../../base/paths.js";
import { parseAhead, startWorkerEarly } from "../../engine/threads/start-worker.js";
import { cacheDirectory } from "../../install/cache-folders.js";
import type { Intent } from "../../install/intent.js";
import type { Inventory } from "../../install/inventory.js";
import type { RewriteOptions } from "../../install/options.js";
import { manifestPathOf } from "../../store/stored.js";

/** In bytes of declarations. Below this, following the imports takes less time than a head start would save. */
const LARGE_INSTALL = 10_000_000;
/** Tells much the same before anything is read, unless the packages are kept in a store. */
const MANY_PACKAGES = 200;

/** With nothing cached the compiler is sure to be needed, and in a large install one new version is enough. */
export function startIfFirstRun(root: string, intent: Intent, { cache }: RewriteOptions): void {
  if (existsSync(manifestPathOf(root))) return;
  const isCold = cache === false || !existsSync(cacheDirectory() ?? "");
  if (isCold || (namesNoPath(intent) && entriesOf(`${root}/node_modules`).length > MANY_PACKAGES))
    startWorkerEarly(namesNoPath(intent));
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
