import { hashOf } from "../base/text/hash.js";
import type { InputPackage, Plan, PlanInput } from "./model/contract.js";
import { limitsFor } from "./model/limits.js";
import { availableMemory } from "./model/memory.js";
import { findNativeChecker } from "./model/native-executable.js";
import { editIdsOf } from "./model/stage-results.js";
import { trace } from "./model/trace.js";
import { type Decided, outcomeOf } from "./render/outcome.js";
import { Cache } from "./rounds/cache.js";
import { Decisions } from "./rounds/decisions.js";
import { Overruns } from "./rounds/overruns.js";
import { Reporter } from "./rounds/progress.js";
import { proposeAll } from "./rounds/proposals.js";
import { verifyInRounds } from "./rounds/rounds.js";
import { Scheduler } from "./rounds/scheduler.js";
import { Pool } from "./threads/pool.js";
import { Overrun } from "./threads/watch.js";

const BUNDLED_LIBRARY: InputPackage = {
  name: "typescript",
  version: "",
  root: "/bundled-library",
  kind: "standard-library",
  files: [],
  packageJsonHash: "",
};

/**
 * Decides every edit: analyse, propose, verify. It writes nothing but the cache. When a package goes past a limit, it
 * starts over without that one.
 */
export async function plan(input: PlanInput): Promise<Plan> {
  const hasLibrary = input.packages.some(({ kind }) => kind === "standard-library");
  const given = hasLibrary ? input.packages : [...input.packages, BUNDLED_LIBRARY];
  const cache = new Cache(input.cache?.directories ?? [], input.cache);
  const overruns = new Overruns(given, cache);
  for (;;) {
    try {
      const planned = await attempt({ ...input, packages: given.map((pkg) => overruns.spared(pkg)) }, cache);
      return {
        fingerprintOf: (pkg) => overruns.limitOf(pkg) ?? planned.fingerprintOf(pkg),
        outcomeOf: (pkg) => overruns.outcomeOf(pkg) ?? planned.outcomeOf(pkg),
      };
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      trace(() => `giving up ${given[error.step.pkg]!.name}: ${error.message}`);
      overruns.add(given[error.step.pkg]!, error);
    }
  }
}

async function attempt(input: PlanInput, cache: Cache): Promise<Plan> {
  const { packages } = input;
  const { typesRoot, projectRoot, conditionSets, otherHosts, savesMemory, memory = availableMemory() } = input;
  const install = { packages, typesRoot, projectRoot, conditionSets, otherHosts, memory, savesMemory };
  const limits = limitsFor(install);
  const nativeChecker = (limits.hasRoomForNativeChecker && (input.nativeChecker ?? findNativeChecker())) || undefined;
  const progress = new Reporter(input);
  const pool = new Pool({ ...install, nativeChecker }, progress.onStep, input.threads);
  try {
    const scheduler = await Scheduler.open(
      { ...input, ...install, nativeChecker, onProgress: progress.onProgress },
      cache,
      pool,
    );
    const decisions = new Decisions(scheduler, await proposeAll(scheduler));
    const { proposals, withdrawn, abandoned } = decisions;
    const indexes = new Map(packages.map((pkg, index) => [pkg, index]));
    const proposalsOf = (pkg: InputPackage): typeof proposals =>
      scheduler.graph.unitsOf(pkg).map((unit) => proposals[unit]!);
    const decidedFor = (pkg: InputPackage): Decided => ({
      pkg,
      outline: scheduler.outlines[indexes.get(pkg)!]!,
      proposals: proposalsOf(pkg).map(({ proposal }) => scheduler.unpack(proposal)),
      withdrawn,
    });

    await verifyInRounds(scheduler, decisions);
    cache.prune();

    return {
      fingerprintOf: (pkg) => {
        const states = proposalsOf(pkg).map(({ key, proposal }) => [
          key,
          editIdsOf(scheduler.unpack(proposal)).map((id) => withdrawn.get(id) ?? 0),
        ]);
        return hashOf(JSON.stringify([scheduler.contentKeys[indexes.get(pkg)!], states, abandoned.get(pkg)]));
      },
      outcomeOf: (pkg) => {
        const withdrawnFor = pkg.settings && abandoned.get(pkg);
        return { ...outcomeOf(decidedFor(pkg)), ...(withdrawnFor && { withdrawnFor }) };
      },
    };
  } finally {
    pool.close();
  }
}
