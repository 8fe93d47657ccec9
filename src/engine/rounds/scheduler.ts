import { groupBy, memoize } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import { layoutOf } from "../graph/layout.js";
import { UnitGraph } from "../graph/units.js";
import type { InputPackage, PlanInput, Progress } from "../model/contract.js";
import { isBundled, listingOf } from "../model/input-files.js";
import { limitsFor, sizeOf } from "../model/limits.js";
import { packJson, type Packed, unpacker } from "../model/packed.js";
import type { Outline, Scope } from "../model/stage-results.js";
import { trace } from "../model/trace.js";
import type { Pool } from "../threads/pool.js";
import type { Thread } from "../threads/thread.js";
import { batchesOf } from "./batches.js";
import type { Cache } from "./cache.js";
import { contentKeyOf } from "./content-key.js";
import { StageProgress } from "./progress.js";

/** Outlines and proposals are made in chunks this small, so that the threads finish together. */
const BYTES_PER_CHUNK = 500_000;

export interface CachedTask {
  scope: Scope;
  /** A hash of everything in the scope. */
  key: string;
}

/** One planning run: the packages' outlines, and a way to get any result from the cache or else from a thread. */
export class Scheduler {
  readonly unpack = unpacker();
  readonly outlines: Outline[];
  readonly graph: UnitGraph;
  private readonly link = memoize((thread: Thread) => thread.run("link", this.packedOutlines));

  private constructor(
    readonly input: PlanInput,
    readonly cache: Cache,
    private readonly pool: Pool,
    /** For each package, a hash of its content and of the tool. */
    readonly contentKeys: string[],
    private readonly packedOutlines: Packed<Outline>[],
  ) {
    this.outlines = packedOutlines.map(unpacker());
    this.graph = new UnitGraph(input, this.outlines);
  }

  static async open(input: PlanInput, cache: Cache, pool: Pool): Promise<Scheduler> {
    const keys = input.packages.map(contentKeyOf);
    const outlines = keys.map((key) => cache.get<Outline>(key));
    const missing = [...outlines.keys()].filter((pkg) => !outlines[pkg]);
    const progress = new StageProgress(input, "analyse");
    progress.expect(missing.length);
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
            const pkg = pkgs[index]!;
            cache.set(keys[pkg]!, (outlines[pkg] = packJson(outline)));
          });
          progress.advance(pkgs.length);
        },
      })),
    );
    return new Scheduler(input, cache, pool, keys, outlines as Packed<Outline>[]);
  }

  /**
   * Gets each task's results from the cache, or else from `compute`. A task has one result for each suffix of its cache
   * key.
   */
  async resultsOf<Task extends CachedTask>(
    stage: Progress["stage"],
    tasks: Task[],
    suffixes: string[],
    compute: (batch: Task[], thread: Thread) => Promise<Uint8Array[][]>,
  ): Promise<Uint8Array[][]> {
    const results = new Map(tasks.map((task) => [task, this.load(task.key, suffixes)]));
    const missing = tasks.filter((task) => !results.get(task));
    trace(() => `${stage}: ${missing.length} of ${tasks.length} units are not cached`);
    const packageOf = ({ scope }: Task): InputPackage => this.graph.packageOf(scope.unit);
    const progress = new StageProgress(this.input, stage);
    progress.expect(missing.length);

    const batches = [...groupBy(missing, (task) => this.pool.homeOf(packageOf(task))).values()]
      .flatMap((share) => batchesOf(share, this.graph, limitsFor(this.input).batch))
      // Only verification builds programs. Smaller pieces let this thread store results while the rest are made.
      .flatMap((batch) => (stage === "propose" ? chunksOf(batch, (task) => sizeOf(packageOf(task))) : [batch]));
    const run = async (batch: Task[], thread: Thread): Promise<void> => {
      const [, computed] = await Promise.all([this.link(thread), compute(batch, thread)]);
      batch.forEach((task, index) => {
        results.set(task, computed[index]);
        suffixes.forEach((suffix, at) => this.cache.set(task.key + suffix, computed[index]![at]!));
      });
      progress.advance(batch.length);
    };
    await this.pool.finish(
      batches.map((batch) => ({ packages: batch.map(packageOf), run: (thread) => run(batch, thread) })),
    );
    return tasks.map((task) => results.get(task)!);
  }

  private load(key: string, suffixes: string[]): Uint8Array[] | undefined {
    const entries = suffixes.map((suffix) => this.cache.get(key + suffix));
    return entries.every((entry) => entry !== undefined) ? entries : undefined;
  }

  /** A key for a result that depends on everything in a scope. It holds no path, so other projects can use it. */
  keyOf({ unit, closure, ambient }: Scope, stateOf: (unit: number) => string, details: unknown): string {
    const prefixOf = (member: number): string => this.graph.keyPrefixOf(this.graph.packageOf(member));
    const states = closure
      .map((member) => prefixOf(member) + stateOf(member) + Number(ambient.includes(member)))
      .sort();
    return hashOf(JSON.stringify([stateOf(unit), states, details]));
  }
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
