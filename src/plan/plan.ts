import { Cache } from "../cache/cache.js";
import { findNativeChecker } from "../discover/native-checker.js";
import { hashOf } from "../text/hash.js";
import type { InputPackage, Plan, PlanInput } from "./contract.js";
import { fitsInMemory } from "./limits.js";
import { type Decided, editedFilesOf, outcomeOf } from "./outcome.js";
import { Outputs } from "./outputs.js";
import { Pool } from "./pool.js";
import { proposeAll } from "./proposals.js";
import { editIdsOf, settle } from "./rounds.js";
import { Session } from "./session.js";

const BUNDLED_LIBRARY: InputPackage = {
  name: "typescript",
  version: "",
  root: "/bundled-library",
  kind: "standard-library",
  files: [],
  manifestHash: "",
};

/** Decides every edit: analyse, propose, verify. It writes nothing but the cache. */
export async function plan(input: PlanInput): Promise<Plan> {
  const hasLibrary = input.packages.some(({ kind }) => kind === "standard-library");
  const packages = hasLibrary ? input.packages : [...input.packages, BUNDLED_LIBRARY];
  const cache = new Cache(input.cacheDirectory);
  const nativeChecker = (input.nativeChecker ?? findNativeChecker()) || undefined;
  const pool = new Pool({ packages, typesRoot: input.typesRoot, nativeChecker }, input.threads);
  const outputs = new Outputs();
  try {
    const session = await Session.open({ ...input, packages, nativeChecker }, cache, pool);
    const proposals = await proposeAll(session);
    const indexes = new Map(packages.map((owner, index) => [owner, index]));
    const proposalsOf = (owner: InputPackage): typeof proposals =>
      session.graph.unitsOf(owner).map((unit) => proposals[unit]!);
    const decidedFor = (owner: InputPackage, withdrawn: Decided["withdrawn"]): Decided => ({
      owner,
      outline: session.outlines[indexes.get(owner)!]!,
      proposals: proposalsOf(owner).map(({ proposal }) => session.unpack(proposal)),
      withdrawn,
    });

    // The later rounds leave a core idle, and change few files.
    const { withdrawn, abandoned } = await settle(session, proposals, (soFar) => {
      const owners = fitsInMemory(packages) ? [...session.proposedAfresh] : [];
      void outputs.renderEarly(owners, (owner) => editedFilesOf(decidedFor(owner, soFar)));
    });
    cache.prune();

    return {
      fingerprintOf: (owner) => {
        const decisions = proposalsOf(owner).map(({ key, proposal }) => [
          key,
          editIdsOf(session.unpack(proposal)).map((id) => withdrawn.get(id) ?? 0),
        ]);
        return hashOf(JSON.stringify([session.contentKeys[indexes.get(owner)!], decisions, abandoned.get(owner)]));
      },
      outcomeOf: (owner) => {
        const withdrawnFor = owner.settings && abandoned.get(owner);
        return { ...outcomeOf(decidedFor(owner, withdrawn), outputs), ...(withdrawnFor && { withdrawnFor }) };
      },
    };
  } finally {
    outputs.stop();
    pool.close();
  }
}
