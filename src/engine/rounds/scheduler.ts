import { groupBy, memoize } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import { layoutOf } from "../graph/layout.js";
import { UnitGraph } from "../graph/units.js";
import type { InputPackage, PlanInput, Progress } from "../model/contract.js";
import { isBundled, listingOf, relativePathOf } from "../model/input-files.js";
import { limitsFor, sizeOf } from "../model/limits.js";
import { type Packed, unpacker } from "../model/packed.js";
import type { Outline, Scope } from "../model/stage-results.js";
import { trace } from "../model/trace.js";
import type { Pool } from "../threads/pool.js";
import type { Thread } from "../threads/thread.js";
import { batchesOf } from "./batches.js";
import type { Cache } from "./cache.js";
import { engineVersion } from "./engine-version.js";

/** Outlines and proposals are made in chunks this small, so that the threads finish together. */
const BYTES_PER_CHUNK = 500_000;

/** One planning run: the packages' outlines, and a way to get any result from the cache or else from a thread. */
export class Scheduler {
  readonly unpack = unpacker();
  readonly outlines: Outline[];
  readonly graph: UnitGraph;
  /** The packages whose proposals were not in the cache, and whose files are therefore likely to be written. */
  readonly proposedAfresh = new Set<InputPackage>();
  private readonly link = memoize((thread: Thread) => thread.run("link", this.packedOutlines));

  private constructor(
    readonly input: PlanInput,
    private readonly cache: Cache,
    private readonly pool: Pool,
    /** For each package, a hash of its content and of the tool. */
    readonly contentKeys: string[],
    private readonly packedOutlines: Packed<Outline>[],
  ) {
    this.outlines = packedOutlines.map(unpacker());
    this.graph = new UnitGraph(input, this.outlines);
  }

  static async open(input: PlanInput, cache: Cache, pool: Pool): Promise<Scheduler> {
    const version = engineVersion();
    const keys = input.packages.map((pkg) => contentKeyOf(pkg, version));
    const outlines = keys.map((key) => cache.get<Outline>(key));
    const missing = [...outlines.keys()].filter((pkg) => !outlines[pkg]);
    const advance = progress(input, "analyse", missing.length);
    const sizes = input.packages.map(sizeOf);
    const largestFirst = missing.sort((a, b) => sizes[b]! - sizes[a]!);
    await pool.finish(
      chunksOf(largestFirst, (pkg) => sizes[pkg]!).map((pkgs) => ({
        packages: pkgs.map((pkg) => input.packages[pkg]!),
        run: async (thread) => {
          // Read here, while the thread parses the chunk before.
          const layouts = pkgs.map((index) => {
            const pkg = input.packages[index]!;
            return isBundled(pkg) ? undefined : layoutOf(pkg, listingOf(pkg));
          });
          (await thread.run("outline", pkgs, layouts)).forEach((outline, index) => {
            outlines[pkgs[index]!] = outline;
            cache.set(keys[pkgs[index]!]!, outline);
          });
          advance(pkgs.length);
        },
      })),
    );
    return new Scheduler(input, cache, pool, keys, outlines as Packed<Outline>[]);
  }

  /** Gets each task's results, which are cached under the keys that `keysOf` gives. */
  async resultsOf<Task extends { scope: Scope }>(
    stage: Progress["stage"],
    tasks: Task[],
    keysOf: (task: Task) => string[],
    compute: (batch: Task[], thread: Thread) => Promise<Uint8Array[][]>,
  ): Promise<Uint8Array[][]> {
    const results = new Map<Task, Uint8Array[]>();
    for (const task of tasks) {
      const cached = keysOf(task).map((key) => this.cache.get(key));
      if (cached.every((entry) => entry !== undefined)) results.set(task, cached);
    }
    const missing = tasks.filter((task) => !results.has(task));
    trace(() => `${stage}: ${missing.length} of ${tasks.length} units are not cached`);
    const advance = progress(this.input, stage, missing.length);
    const packageOf = ({ scope }: Task): InputPackage => this.graph.packageOf(scope.unit);
    if (stage === "propose") for (const task of missing) this.proposedAfresh.add(packageOf(task));
    const byLane = groupBy(missing, (task) => this.pool.homeOf(packageOf(task)));
    await this.pool.finish(
      [...byLane.values()]
        .flatMap((share) => batchesOf(share, this.graph, limitsFor(this.input.packages).batch))
        // Only verification builds programs. Smaller pending let this thread store results while the rest are made.
        .flatMap((batch) => (stage === "propose" ? chunksOf(batch, (task) => sizeOf(packageOf(task))) : [batch]))
        .map((batch) => ({
          packages: batch.map(packageOf),
          run: async (thread) => {
            await this.link(thread);
            (await compute(batch, thread)).forEach((entries, index) => {
              results.set(batch[index]!, entries);
              keysOf(batch[index]!).forEach((key, at) => this.cache.set(key, entries[at]!));
            });
            advance(batch.length);
          },
        })),
    );
    return tasks.map((task) => results.get(task)!);
  }

  /** A key for a result that depends on everything in a scope. It holds no path, so other projects can use it. */
  keyOf({ unit, closure, ambient }: Scope, stateOf: (unit: number) => string, details: unknown): string {
    const states = closure.map((member) => stateOf(member) + Number(ambient.includes(member))).sort();
    return hashOf(JSON.stringify([stateOf(unit), states, details]));
  }
}

function contentKeyOf(pkg: InputPackage, toolVersion: string): string {
  const files = pkg.files.map(({ path, hash }) => `${relativePathOf(pkg, path)} ${hash}`).sort();
  return hashOf(JSON.stringify([toolVersion, pkg.kind, pkg.name, pkg.version, pkg.packageJsonHash, files]));
}

function progress({ onProgress }: PlanInput, stage: Progress["stage"], total: number): (count: number) => void {
  let done = 0;
  if (total > 0) onProgress?.({ stage, done, total });
  return (count) => onProgress?.({ stage, done: (done += count), total });
}

function chunksOf<T>(items: T[], weigh: (item: T) => number): T[][] {
  const chunks: T[][] = [];
  let room = 0;
  for (const item of items) {
    if (room <= 0) chunks.push([]);
    room = (room > 0 ? room : BYTES_PER_CHUNK) - weigh(item);
    chunks.at(-1)?.push(item);
  }
  return chunks;
}
