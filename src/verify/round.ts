import { syntaxErrorsOf, typeCountOf } from "../analyse/compiler-internals.js";
import type { ProposedEdit, Scope, Statement } from "../analyse/model.js";
import type { Workspace } from "../analyse/workspace.js";
import { memoize } from "../collections.js";
import type { Proposed } from "../propose/propose.js";
import { type Extent, Reach } from "./affected.js";
import type { Place } from "./diagnose.js";
import { Draft, rewrittenFile } from "./draft.js";
import type { VerifyTask } from "./verify.js";

/** A checker never forgets a type, and takes about 2 KB for each. */
const TYPES_PER_CHECKER = 150_000;

export interface RoundInput {
  proposedFor: (unit: number) => Proposed;
  withdrawn: Set<string>;
  /** Those of `withdrawn` that the round before added. */
  justWithdrawn: Set<string>;
}

export interface Due {
  statement: Statement;
  extent: Extent;
}

/** The edits that stand in one round, and what they leave to be checked. */
export class Round {
  readonly reach: Reach;
  private readonly units: Set<number>;
  private readonly due: Map<VerifyTask, Due[]>;
  private shared: Draft | undefined;

  constructor(
    tasks: VerifyTask[],
    private readonly input: RoundInput,
    private readonly workspace: Workspace,
  ) {
    this.units = new Set(tasks.flatMap(({ scope }) => scope.closure));
    const units = [...this.units];
    this.reach = new Reach(units.flatMap((unit) => input.proposedFor(unit).statements));
    const extentOf = this.reach.affectedBy(units.flatMap(this.standingIn));
    const isUnsettled = this.reach.unsettledBy(
      units.flatMap(this.proposedIn).filter(({ id }) => input.justWithdrawn.has(id)),
    );

    const findDue = ({ scope, broken }: VerifyTask): Due[] => {
      const { statements } = input.proposedFor(scope.unit);
      // Beside another standard library, only the globals can fare differently.
      const candidates =
        scope.world === undefined
          ? statements
          : statements.filter(({ keys }) => keys.some((key) => key.startsWith("#")));
      if (broken) {
        return candidates
          .filter(
            (one) => isUnsettled(one) || broken.some(({ file, start }) => file === one.file && start === one.start),
          )
          .map((statement) => ({ statement, extent: "whole" }));
      }
      const unparsable = scope.world === undefined ? this.unparsableIn(scope.unit) : [];
      return candidates.flatMap((statement) => {
        const extent = unparsable.includes(statement.file) ? "whole" : extentOf(statement);
        return extent ? { statement, extent } : [];
      });
    };
    this.due = new Map(tasks.map((task) => [task, findDue(task)]));
  }

  dueFor(task: VerifyTask): Due[] {
    return this.due.get(task) ?? [];
  }

  placeOf({ unit }: Scope, { file, start }: Statement): Place {
    return { path: this.workspace.pathOf(unit, file), start };
  }

  readonly standingIn = memoize((unit: number): ProposedEdit[] => this.proposedIn(unit).filter(this.stands));

  /** A program with every standing edit. It is shared with the tasks that follow, until its checker has grown large. */
  draftFor(task: VerifyTask): Draft {
    if (this.shared && typeCountOf(this.shared.program) < TYPES_PER_CHECKER) return this.shared;
    const tasks = [...this.due.keys()];
    const remaining = tasks.slice(tasks.indexOf(task)).filter((later) => this.dueFor(later).length > 0);
    this.shared = undefined;
    return (this.shared = this.draftWith(
      remaining.map(({ scope }) => scope),
      () => true,
    ));
  }

  /** A program with only some of the standing edits. */
  draftWith(scopes: Scope[], keeps: (edit: ProposedEdit) => boolean): Draft {
    return new Draft(this.workspace, scopes, (path) => {
      const home = this.workspace.homeOf(path);
      const file =
        home && this.units.has(home.unit) ? this.input.proposedFor(home.unit).proposal.files[home.file] : undefined;
      return file?.edits.filter((edit) => this.stands(edit) && keeps(edit)) ?? [];
    });
  }

  private readonly stands = ({ id }: ProposedEdit): boolean => !this.input.withdrawn.has(id);

  private readonly proposedIn = (unit: number): ProposedEdit[] =>
    Object.values(this.input.proposedFor(unit).proposal.files).flatMap(({ edits }) => edits);

  /** Every rewritten file is parsed, even if none of its statements needs checking. */
  private unparsableIn(unit: number): string[] {
    return Object.entries(this.input.proposedFor(unit).proposal.files).flatMap(([file, { edits }]) => {
      const rewritten = rewrittenFile(this.workspace, this.workspace.pathOf(unit, file), edits.filter(this.stands));
      return rewritten && syntaxErrorsOf(rewritten.tree).length > 0 ? file : [];
    });
  }
}
