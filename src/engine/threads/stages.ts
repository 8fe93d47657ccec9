// The work that needs the compiler. Only a thread that has some to do loads this file.
import { memoize } from "../../base/collections.js";
import { type Layout, layoutOf } from "../graph/layout.js";
import { watched } from "../model/activity.js";
import { bundledLibraryFiles } from "../model/bundled-library.js";
import type { Install } from "../model/contract.js";
import { limitsFor, sizeOf } from "../model/limits.js";
import { type Json, jsonOf, pack, type Packed, unpacker } from "../model/packed.js";
import {
  type VerifyTask,
  type Verdict,
  emptyProposal,
  type Outline,
  type Proposal,
  type Statement,
} from "../model/stage-results.js";
import { timed, trace } from "../model/trace.js";
import { isCompilerFailure } from "../program/compiler-failure.js";
import { Sources } from "../program/sources.js";
import { Workspace } from "../program/workspace.js";
import { type LoadedPlugin, loadPlugins } from "../propose/plugins/load.js";
import { propose, type Proposed, type ProposeTask } from "../propose/propose.js";
import { outlineOf } from "../symbols/outline.js";
import { verify } from "../verify/verify.js";

export interface PackedProposal {
  /** A hash of all that it was made from. */
  key: string;
  proposal: Packed<Proposal>;
  statements: Packed<Statement[]>;
}

export interface PackedRound {
  proposals: Map<number, PackedProposal>;
  withdrawn: Set<string>;
  justChanged: Set<string>;
}

export interface StagesInput extends Install {
  nativeChecker: string | undefined;
}

export class Stages {
  private readonly sources: Sources;
  private workspace!: Workspace;
  private hasAnalysed = false;
  /** Proposals by key, as they were before packing. Only an install that fits in memory has any. */
  private readonly proposed: Map<string, Proposed> | undefined;

  constructor(private readonly input: StagesInput) {
    this.sources = new Sources(input);
    this.proposed = limitsFor(input).holdsAll ? new Map() : undefined;
  }

  /** Gives each package's outline. The bundled library comes without a layout. */
  outline(indexes: number[], layouts: (Layout | undefined)[]): Json<Outline>[] {
    const { sources } = this;
    sources.trim(({ kind }) => kind === "standard-library");
    return indexes.map((index, at) => {
      const pkg = this.input.packages[index]!;
      const read = (): Json<Outline> =>
        jsonOf(outlineOf(pkg, layouts[at] ?? layoutOf(pkg, bundledLibraryFiles()), sources));
      // Nothing can be verified without the standard library, and an empty package has nothing left to give up.
      const isIndispensable = pkg.kind === "standard-library" || pkg.files.length === 0;
      return isIndispensable ? read() : watched({ stage: "analyse", pkg: index, bytes: sizeOf(pkg) }, read);
    });
  }

  /** Must come before `propose` and `verify`. */
  link(outlines: Packed<Outline>[]): void {
    this.workspace = new Workspace(this.sources, this.input, outlines.map(unpacker()));
  }

  async propose(tasks: ProposeTask[]): Promise<[Json<Proposal>, Json<Statement[]>][]> {
    const plugins = new Map<ProposeTask, LoadedPlugin[]>();
    for (const task of tasks) {
      const files = this.workspace.graph.packageOf(task.scope.unit).settings?.plugins;
      if (files) plugins.set(task, await loadPlugins(files, this.input.projectRoot));
    }
    this.workspace.makeRoomFor(tasks.map(({ scope }) => scope));
    this.hasAnalysed = true;
    const proposed = await isolatingFailures<ProposeTask, Proposed>(
      tasks,
      (failure) => ({ proposal: { ...emptyProposal(), failure }, statements: [] }),
      (some) => some.map((task) => this.proposeOne(task, plugins.get(task) ?? [])),
    );
    return tasks.map(({ key }, index) => {
      const { proposal, statements } = proposed[index]!;
      this.proposed?.set(key, { proposal, statements });
      return [jsonOf(proposal), jsonOf(statements)];
    });
  }

  private proposeOne(task: ProposeTask, plugins: LoadedPlugin[]): Proposed {
    const { workspace } = this;
    const { unit } = task.scope;
    const run = (): Proposed =>
      timed(
        () => `proposed ${workspace.graph.nameOf(unit)}`,
        () => propose(task, workspace, plugins),
      );
    return workspace.graph.isStandardLibrary(unit) ? run() : watched(workspace.stepOf("propose", task.scope), run);
  }

  async verify(tasks: VerifyTask[], { proposals, ...withdrawals }: PackedRound): Promise<Packed<Verdict>[]> {
    this.workspace.makeRoomFor(tasks.map(({ scope }) => scope));
    if (this.hasAnalysed && this.input.savesMemory) this.sources.dropAnalysed();
    this.hasAnalysed = false;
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
      (some) => verify(some, { proposedFor, ...withdrawals }, this.workspace, this.input.nativeChecker),
    );
    return verdicts.map(pack);
  }
}

/**
 * One package can overflow the stack, or make the compiler throw. Halves the batch until that package is alone, and
 * gives up on it only. Any other error is a fault of ours or of the disk, and ends the run with nothing cached.
 */
async function isolatingFailures<Task, Result>(
  tasks: Task[],
  giveUp: (failure: string) => Result,
  run: (tasks: Task[]) => Result[] | Promise<Result[]>,
): Promise<Result[]> {
  try {
    return await run(tasks);
  } catch (error) {
    if (!isCompilerFailure(error)) throw error;
    trace(() => `failed: ${error.stack}`);
    if (tasks.length === 1) return [giveUp(error.message)];
    const half = tasks.length >> 1;
    return [
      ...(await isolatingFailures(tasks.slice(0, half), giveUp, run)),
      ...(await isolatingFailures(tasks.slice(half), giveUp, run)),
    ];
  }
}
