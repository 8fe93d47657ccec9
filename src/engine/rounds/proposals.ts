import { hasNoInfer } from "../graph/compiler-versions.js";
import { inheritedFrom } from "../graph/inheritance.js";
import { pack, packJson } from "../model/packed.js";
import { emptyProposal, type Facts, type Proposal } from "../model/stage-results.js";
import type { ProposeTask } from "../propose/propose.js";
import type { PackedProposal } from "../threads/stages.js";
import { enumSettingsIn, enumsThatStay } from "./enums.js";
import type { Scheduler } from "./scheduler.js";

/** What other units show about a unit's declarations. */
type Learned = Pick<ProposeTask, "extendedElsewhere" | "valueSources" | "decoratorArguments">;

/**
 * Proposes edits for every unit. Each is first analysed as if nothing depended on it, which is nearly always right
 * and can be cached. The few whose interfaces another package lets a class inherit are then done again,
 * as are those with an enum that must stay one for the sake of another unit.
 */
export async function proposeAll(scheduler: Scheduler): Promise<PackedProposal[]> {
  const { graph } = scheduler;
  const units = [...graph.units.keys()];
  // The DOM's declarations are half of a small project's work, and matter only if they are rewritten or seen.
  const isWanted = (unit: number): boolean =>
    !graph.isStandardLibrary(unit) || graph.packageOf(unit).settings !== undefined;
  const scopes = units.filter(isWanted).flatMap((unit) => [graph.scopeOf(unit), ...graph.checkedScopesOf(unit)]);
  const needed = [...new Set(scopes.flatMap(({ closure }) => closure))].sort((a, b) => a - b);
  const unneeded: PackedProposal = { key: "", proposal: pack(emptyProposal()), statements: pack([]) };
  const proposals = units.map(() => unneeded);
  const proposeFor = async (wanted: [number, Learned][]): Promise<void> =>
    (await proposeUnits(scheduler, wanted)).forEach((proposal, index) => (proposals[wanted[index]![0]] = proposal));
  await proposeFor(needed.map((unit) => [unit, { extendedElsewhere: [], valueSources: [], decoratorArguments: [] }]));

  const facts = proposals.map(({ proposal }): Omit<Facts, "shared" | "viewed"> & Pick<Proposal, "enums"> => {
    const { facts: own, enums } = scheduler.unpack(proposal);
    return { extendable: own.extendable, sealed: own.sealed, inherits: own.inherits, enums };
  });
  const staying = enumsThatStay(facts.map(({ enums }) => enums));
  const extendable = inheritedFrom(
    facts.flatMap((own) => own.extendable),
    facts.flatMap((own) => own.inherits),
  );
  const surprised = units
    .map((unit): [number, Learned] => [
      unit,
      {
        extendedElsewhere: facts[unit]!.sealed.filter((key) => extendable.has(key)),
        ...staying[unit]!,
      },
    ])
    .filter(([, learned]) => Object.values(learned).some((keys) => keys.length > 0));
  await proposeFor(surprised);
  return proposals;
}

async function proposeUnits(
  scheduler: Scheduler,
  wanted: [unit: number, learned: Learned][],
): Promise<PackedProposal[]> {
  const { graph, contentKeys, input } = scheduler;
  const compilers = input.packages.filter(({ kind }) => kind === "standard-library");
  const stateOf = (unit: number): string => contentKeys[graph.units[unit]!.pkg] + graph.partOf(unit).name;

  const tasks = wanted.map(([unit, learned]): ProposeTask => {
    const pkg = graph.packageOf(unit);
    const readers = pkg.kind === "standard-library" ? [pkg] : compilers;
    const details = {
      ...learned,
      enumSettings: enumSettingsIn(graph, unit),
      seesPlugins: graph.scopeOf(unit).closure.some((member) => graph.packageOf(member).settings?.plugins),
      allowsImplicitAny: input.allowsImplicitAny ?? false,
      hasNoInfer: readers.every(({ version }) => hasNoInfer(version)),
    };
    const scope = graph.scopeOf(unit);
    return { scope, ...details, key: scheduler.keyOf(scope, stateOf, [details, pkg.settings]) };
  });
  const results = await scheduler.resultsOf("propose", tasks, ["", "-statements"], async (batch, thread) => {
    const proposed = await thread.run("propose", batch);
    const packed = proposed.map(([proposal, statements]) => [packJson(proposal), packJson(statements)]);
    // Unpacks each proposal now, while the worker is busy with the next batch, and not later when it would wait.
    for (const [proposal] of packed) scheduler.unpack<unknown>(proposal!);
    return packed;
  });
  return results.map(([proposal, statements], index) => ({
    key: tasks[index]!.key,
    proposal: proposal!,
    statements: statements!,
  }));
}
