import { hashOf } from "../../base/text/hash.js";
import type { InputPackage, Limit, PackageOutcome } from "../model/contract.js";
import { givenTimeLimit } from "../model/limits.js";
import { workerHeapLimit } from "../model/memory.js";
import { pack, unpacker } from "../model/packed.js";
import type { Overrun } from "../threads/watch.js";
import type { Cache } from "./cache.js";
import { contentKeyOf } from "./content-key.js";

interface Recorded {
  limit: Limit;
  /** Whether it was only verification that went past the limit, so that other packages can still read this one. */
  isReadable: boolean;
}

/** The packages that went past a limit, in this run or in one that shared its cache. */
export class Overruns {
  private readonly known = new Map<InputPackage, Recorded>();

  constructor(
    packages: InputPackage[],
    private readonly cache: Cache,
  ) {
    for (const pkg of packages) {
      const packed = cache.get<Recorded>(keyOf(pkg));
      if (packed) this.known.set(pkg, unpacker()(packed));
    }
  }

  add(pkg: InputPackage, { step, limit }: Overrun): void {
    const recorded = { limit, isReadable: step.stage === "verify" };
    this.known.set(pkg, recorded);
    this.cache.set(keyOf(pkg), pack(recorded));
  }

  limitOf(pkg: InputPackage): Limit | undefined {
    return this.known.get(pkg)?.limit;
  }

  /** The outcome, with no edits, of a package that went past a limit. `undefined` for any other. */
  outcomeOf(pkg: InputPackage): PackageOutcome | undefined {
    const overran = this.limitOf(pkg);
    if (!overran) return undefined;
    const files = pkg.files.map(({ path }) => ({ path, closed: [], kept: [] }));
    return {
      files,
      withdrawnFor: `the ${overran} limit`,
      overran,
      matchedKeeps: [...(pkg.settings?.keep ?? []), ...(pkg.settings?.close ?? [])],
    };
  }

  /**
   * The package as it is planned on the next attempt: without the edits, or the files, that made it go past a limit.
   */
  spared(pkg: InputPackage): InputPackage {
    const recorded = this.known.get(pkg);
    if (!recorded) return pkg;
    return { ...pkg, settings: undefined, checked: "nothing", files: recorded.isReadable ? pkg.files : [] };
  }
}

/** With other limits or settings, or in another version, the package is tried again. */
function keyOf(pkg: InputPackage): string {
  return hashOf(JSON.stringify([contentKeyOf(pkg), pkg.settings, pkg.checked, givenTimeLimit(), workerHeapLimit()]));
}
