import { isNamedWithin } from "../../../transforms/dotted-names.js";
import { lazy } from "../../base/collections.js";
import { hashOf } from "../../base/text/hash.js";
import type { InputPackage } from "../model/contract.js";
import { absolutePath } from "../model/input-files.js";
import { pack } from "../model/packed.js";
import { type Breakage, editIdsOf, type Proposal, type ProposedEdit, type Withdrawal } from "../model/stage-results.js";
import type { PackedProposal } from "../threads/stages.js";
import { findMergeConflicts } from "./merges.js";
import type { Scheduler } from "./scheduler.js";

/** What verification has decided so far: which edits are withdrawn, which declarations mended, which packages given up. */
export class Decisions {
  readonly withdrawn: Map<string, Withdrawal>;
  /** Packages that lost every edit, with the declaration that forced it. */
  readonly abandoned = new Map<InputPackage, string>();
  private changed = new Set<string>();
  private readonly mends: ProposedEdit[] = [];

  /** @param proposals By unit. One is replaced when a mend is added to it. */
  constructor(
    private readonly scheduler: Scheduler,
    readonly proposals: PackedProposal[],
  ) {
    this.withdrawn = findMergeConflicts((visit) =>
      proposals.forEach((_, unit) => visit(this.proposalOf(unit), scheduler.graph.providerNameOf(unit))),
    );
  }

  proposalOf(unit: number): Proposal {
    return this.scheduler.unpack(this.proposals[unit]!.proposal);
  }

  /**
   * Repairs a broken statement: by writing `any` into it where that helps, and otherwise by withdrawing the edits that
   * broke it. Returns false if it is left broken, as happens in a file that the project cannot import.
   */
  repair(unit: number, { file, name, culprits, mends }: Breakage): boolean {
    const { settings, importable } = this.scheduler.graph.packageOf(unit);
    const mayMend = ({ name }: ProposedEdit): boolean =>
      settings?.keep.some((kept) => isNamedWithin(name, kept)) === false;
    const usable = mends.filter((mend) => mayMend(mend) && !this.withdrawn.has(mend.id));
    this.addMends(unit, file, usable);

    const blamed = culprits.filter((id) => !usable.some(({ spares }) => spares === id));
    const allowed =
      importable && !this.isImportable(unit, file) ? blamed.filter((id) => !this.importableEdits().has(id)) : blamed;
    this.withdraw(allowed, { reason: "needed-by", detail: this.describe(unit, name) });
    return allowed.length === blamed.length;
  }

  /** The last resort, for a package that stays broken or that the compiler fails on: `loser` loses every edit. */
  abandon(unit: number, cause: string, loser = unit): void {
    const { graph } = this.scheduler;
    const pkg = graph.packageOf(loser);
    const detail = this.describe(unit, cause);
    for (const part of graph.unitsOf(pkg)) {
      this.withdraw(editIdsOf(this.proposalOf(part)), { reason: "package-withdrawn", detail });
    }
    if (!this.abandoned.has(pkg)) this.abandoned.set(pkg, detail);
  }

  /** The units that made one of the edits behind these breakages. */
  blamedAmong(units: number[], breakages: Breakage[]): number[] {
    const culprits = new Set(breakages.flatMap((breakage) => breakage.culprits));
    return units.filter((unit) => editIdsOf(this.proposalOf(unit)).some((id) => culprits.has(id)));
  }

  /** The ids of what was withdrawn or added since this was last asked. */
  takeChanges(): Set<string> {
    for (const { id, spares } of this.mends) {
      const withdrawal = this.withdrawn.get(spares!);
      if (withdrawal) this.withdraw([id], withdrawal);
    }
    const { changed } = this;
    this.changed = new Set();
    return changed;
  }

  private withdraw(ids: string[], withdrawal: Withdrawal): void {
    for (const id of ids.filter((one) => !this.withdrawn.has(one))) {
      this.withdrawn.set(id, withdrawal);
      this.changed.add(id);
    }
  }

  private addMends(unit: number, file: string, mends: ProposedEdit[]): void {
    const proposal = this.proposalOf(unit);
    const { edits = [], kept = [] } = proposal.files[file] ?? {};
    // Another scope of the same unit may have found the same ones.
    const added = mends.filter((mend) => !edits.some(({ id }) => id === mend.id));
    if (added.length === 0) return;
    const before = this.proposals[unit]!;
    this.proposals[unit] = {
      ...before,
      key: hashOf(JSON.stringify([before.key, added])),
      proposal: pack({ ...proposal, files: { ...proposal.files, [file]: { edits: [...edits, ...added], kept } } }),
    };
    this.mends.push(...added);
    for (const { id } of added) this.changed.add(id);
  }

  private describe(unit: number, name: string): string {
    const pkg = this.scheduler.graph.packageOf(unit);
    return `${name} in ${pkg.kind === "project" ? "this project" : pkg.name}`;
  }

  /** True also if only a copy of the file for another module format can be imported. */
  private isImportable(unit: number, file: string): boolean {
    const { graph, outlines } = this.scheduler;
    const pkg = graph.packageOf(unit);
    const has = (one: string): boolean => pkg.importable?.has(absolutePath(pkg, one)) ?? true;
    const { twins } = outlines[graph.units[unit]!.pkg]!;
    return has(file) || Object.keys(twins).some((twin) => twins[twin] === file && has(twin));
  }

  private readonly importableEdits = lazy(() => {
    const ids = new Set<string>();
    for (const unit of this.proposals.keys()) {
      for (const [file, { edits }] of Object.entries(this.proposalOf(unit).files)) {
        if (this.isImportable(unit, file)) for (const { id } of edits) ids.add(id);
      }
    }
    return ids;
  });
}
