// The work that needs the compiler. Only a thread that has some to do loads this file.
import { type Layout, layoutOf } from "../analyse/layout.js";
import { type Breakage, emptyProposal, type Outline, type Proposal, type Statement } from "../analyse/model.js";
import { outlineOf } from "../analyse/outline.js";
import { bundledLibrary, Sources } from "../analyse/sources.js";
import { Workspace } from "../analyse/workspace.js";
import { type Json, jsonOf, pack, type Packed, unpacker } from "../cache/packed.js";
import { memoize } from "../collections.js";
import { UserError } from "../errors.js";
import { propose, type Proposed, type ProposeTask } from "../propose/propose.js";
import { verify, type VerifyTask } from "../verify/verify.js";
import type { InputPackage } from "./contract.js";
import { fitsInMemory } from "./limits.js";
import { timed, trace } from "./trace.js";

export interface PackedProposal {
  /** A hash of all that it was made from. */
  key: string;
  proposal: Packed<Proposal>;
  statements: Packed<Statement[]>;
}

export interface PackedRound {
  proposals: Map<number, PackedProposal>;
  withdrawn: Set<string>;
  justWithdrawn: Set<string>;
}

/** `failure` is set when the compiler could not get through the unit. */
export interface Verdict {
  breakages: Breakage[];
  failure?: string;
}

export interface JobsInput {
  packages: InputPackage[];
  typesRoot: string | undefined;
  nativeChecker: string | undefined;
}

export class Jobs {
  private readonly sources: Sources;
  private workspace!: Workspace;
  /** Proposals by key, as they were before packing. Only an install that fits in memory has any. */
  private readonly proposed: Map<string, Proposed> | undefined;

  constructor(private readonly input: JobsInput) {
    this.sources = new Sources(input.packages);
    this.proposed = fitsInMemory(input.packages) ? new Map() : undefined;
  }

  /** The bundled library comes without a layout. */
  outline(owners: number[], layouts: (Layout | undefined)[]): Packed<Outline>[] {
    const packages = owners.map((owner) => this.input.packages[owner]!);
    this.sources.trim(({ kind }) => kind === "standard-library");
    return packages.map((owner, index) =>
      pack(outlineOf(owner, layouts[index] ?? layoutOf(owner, bundledLibrary()), this.sources)),
    );
  }

  /** Must come before `propose` and `verify`. */
  link(outlines: Packed<Outline>[]): void {
    this.workspace = new Workspace(this.sources, this.input.packages, outlines.map(unpacker()), this.input.typesRoot);
  }

  async propose(tasks: ProposeTask[]): Promise<[Json<Proposal>, Json<Statement[]>][]> {
    this.workspace.makeRoomFor(tasks.map(({ scope }) => scope));
    const proposed = await isolatingFailures<ProposeTask, Proposed>(
      tasks,
      (failure) => ({ proposal: { ...emptyProposal(), failure }, statements: [] }),
      (some) =>
        some.map((task) =>
          timed(
            () => `proposed ${this.workspace.graph.nameOf(task.scope.unit)}`,
            () => propose(task, this.workspace),
          ),
        ),
    );
    return tasks.map(({ key }, index) => {
      const { proposal, statements } = proposed[index]!;
      this.proposed?.set(key, { proposal, statements });
      return [jsonOf(proposal), jsonOf(statements)];
    });
  }

  async verify(tasks: VerifyTask[], { proposals, ...withdrawals }: PackedRound): Promise<Packed<Verdict>[]> {
    this.workspace.makeRoomFor(tasks.map(({ scope }) => scope));
    const unpack = unpacker();
    const proposedFor = memoize((unit: number) => {
      const { key, proposal, statements } = proposals.get(unit)!;
      const proposed = this.proposed?.get(key) ?? { proposal: unpack(proposal), statements: unpack(statements) };
      this.proposed?.set(key, proposed);
      return proposed;
    });
    const verdicts = await isolatingFailures<VerifyTask, Verdict>(
      tasks,
      (failure) => ({ breakages: [], failure }),
      async (some) => {
        const found = await verify(some, { proposedFor, ...withdrawals }, this.workspace, this.input.nativeChecker);
        return found.map((breakages) => ({ breakages }));
      },
    );
    return verdicts.map(pack);
  }
}

/** One package can overflow the compiler's stack. Halves the batch until that package is alone, and gives up on it only. */
async function isolatingFailures<Task, Result>(
  tasks: Task[],
  giveUp: (failure: string) => Result,
  run: (tasks: Task[]) => Result[] | Promise<Result[]>,
): Promise<Result[]> {
  try {
    return await run(tasks);
  } catch (error) {
    const isAboutFiles = error instanceof UserError || (error instanceof Error && "syscall" in error);
    if (isAboutFiles || !(error instanceof Error)) throw error;
    trace(() => `failed: ${error.stack}`);
    if (tasks.length === 1) return [giveUp(error.message)];
    const half = tasks.length >> 1;
    return [
      ...(await isolatingFailures(tasks.slice(0, half), giveUp, run)),
      ...(await isolatingFailures(tasks.slice(half), giveUp, run)),
    ];
  }
}
