import { flatMap, groupBy, lazy, memoize } from "../../../base/collections.js";
import type { VerifyTask, ProposedEdit, Repeat, Scope, Statement } from "../../model/stage-results.js";
import { timed } from "../../model/trace.js";
import { syntaxErrorsOf, typeCountOf } from "../../program/compiler-internals.js";
import { collectGarbage } from "../../program/garbage.js";
import type { Rewritten } from "../../program/sources.js";
import type { Focus, Home, Workspace } from "../../program/workspace.js";
import type { Proposed } from "../../propose/propose.js";
import { Reach } from "./affected.js";
import type { Place } from "./diagnose.js";
import { Draft, rewrittenFile } from "./draft.js";
import { exposedTo } from "./plugin-edits.js";

/** A checker never forgets a type, and takes about 2 KB for each. */
const TYPES_PER_CHECKER = 150_000;

export interface RoundInput {
  proposedFor: (unit: number) => Proposed;
  withdrawn: Set<string>;
  /** The edits that the round before withdrew, and the mends that it added. */
  justChanged: Set<string>;
}

/** The statements of one package that the bundled compiler must check. */
export interface Suspects {
  task: VerifyTask;
  due: Statement[];
  /** The native checker did not get through it. */
  stalledNative?: true;
}

/** The edits that stand in one round, and what they leave to be checked. */
export class Round {
  readonly reach: Reach;
  readonly dueFor: (task: VerifyTask) => Statement[];
  private readonly units: Set<number>;
  private shared: { draft: Draft; suspects: Set<Suspects> } | undefined;

  constructor(
    tasks: VerifyTask[],
    private readonly input: RoundInput,
    readonly workspace: Workspace,
  ) {
    this.units = new Set(tasks.flatMap(({ scope }) => scope.closure));
    const units = [...this.units];
    this.reach = new Reach(
      flatMap(units, (unit) => this.allStatementsOf(unit).map((statement) => ({ unit, statement }))),
    );
    const isAffected = lazy(() => this.reach.affectedBy(units.flatMap(this.standingIn)));
    const isUnsettled = lazy(() =>
      this.reach.unsettledBy(units.flatMap(this.proposedIn).filter(({ id }) => input.justChanged.has(id))),
    );

    this.dueFor = memoize(({ scope, broken, checksEverything }) => {
      if (checksEverything) return this.allStatementsOf(scope.unit);
      const isExposed = exposedTo(this.pluginEditsIn(scope), this.reach);
      return this.statementsOf(scope).filter((statement) => {
        if (isExposed(statement)) return true;
        const wasBroken = broken?.some(({ file, start }) => file === statement.file && start === statement.start);
        if (broken) return wasBroken || isUnsettled()(statement);
        // In such a scope the analysis saw other files, so what it found about this statement says nothing.
        return scope.conditions !== undefined || scope.heirsOf !== undefined || isAffected()(statement);
      });
    });
  }

  allStatementsOf(unit: number): Statement[] {
    return this.input.proposedFor(unit).statements;
  }

  private statementsOf({ unit, otherLibrary, heirsOf }: Scope): Statement[] {
    const isExcluded = this.workspace.graph.packageOf(unit).checked === "heirs";
    const statements = isExcluded ? this.allStatementsOf(unit).filter(this.buildsOnEdit()) : this.allStatementsOf(unit);
    if (heirsOf) return statements.filter(({ bases }) => bases.includes(heirsOf));
    // Beside another standard library, only global declarations can merge differently, so only they are checked again.
    return otherLibrary === undefined
      ? statements
      : statements.filter(({ keys }) => keys.some((key) => key.startsWith("#")));
  }

  private readonly buildsOnEdit = lazy(() => this.reach.buildingOn([...this.units].flatMap(this.proposedIn)));

  /** Every rewritten file is parsed in the first round, even if none of its statements needs checking. */
  pathsToParse({ scope: { unit, otherLibrary, conditions }, broken }: VerifyTask): string[] {
    if (broken || conditions || otherLibrary !== undefined) return [];
    const paths = Object.keys(this.input.proposedFor(unit).proposal.files).map((file) =>
      this.workspace.pathOf(unit, file),
    );
    return paths.filter((path) => this.standingAt(path).length > 0);
  }

  /** Every statement of the given files that no longer parse. */
  unparsableAmong(paths: string[], { scope }: VerifyTask): Statement[] {
    const unparsable = paths.filter((path) => syntaxErrorsOf(this.rewritten(path)!.tree).length > 0);
    if (unparsable.length === 0) return [];
    return this.allStatementsOf(scope.unit).filter((statement) =>
      unparsable.includes(this.placeOf(scope, statement).path),
    );
  }

  placeOf(scope: Scope, { file, start }: Statement): Place {
    return { path: this.workspace.pathOf(scope.unit, file), start, seesPluginEdit: this.seesPluginEdit(scope) };
  }

  seesPluginEdit(scope: Scope): boolean {
    return this.pluginEditsIn(scope).length > 0;
  }

  /** The plug-in edits in a scope that apply in this round, or were withdrawn in the round before. */
  private readonly pluginEditsIn = memoize(({ closure }: Scope): ProposedEdit[] =>
    closure
      .filter((unit) => this.workspace.graph.packageOf(unit).settings?.plugins)
      .flatMap(this.proposedIn)
      .filter((edit) => edit.pluginChanges && (this.stands(edit) || this.input.justChanged.has(edit.id))),
  );

  readonly standingIn = memoize((unit: number): ProposedEdit[] => this.proposedIn(unit).filter(this.stands));

  /** A file with every standing edit. */
  rewritten(path: string): Rewritten | undefined {
    return rewrittenFile(this.workspace, path, this.standingAt(path), this.elidedIn(path));
  }

  textOf(path: string): string {
    return this.rewritten(path)?.spliced.text ?? this.workspace.sources.textOf(path);
  }

  /**
   * A program with every edit that still applies. The packages that follow reuse it, until its checker has grown large.
   */
  draftFor(first: Suspects, following: Iterable<Suspects>): Draft {
    if (!this.shared?.suspects.has(first) || typeCountOf(this.shared.draft.program) >= TYPES_PER_CHECKER) {
      const suspects = new Set([first, ...following]);
      const wasLarge = this.shared && typeCountOf(this.shared.draft.program) >= TYPES_PER_CHECKER;
      this.shared = undefined;
      if (wasLarge) collectGarbage();
      const focuses = [...suspects].map(({ task: { scope }, due }) => ({
        scope,
        paths: due.map((statement) => this.placeOf(scope, statement).path),
      }));
      const draft = timed(
        () => `loaded ${suspects.size} units`,
        () => this.draftWith(focuses, () => true),
      );
      this.shared = { suspects, draft };
    }
    return this.shared.draft;
  }

  /** A program with only some of the standing edits. */
  draftWith(focuses: Focus[], keeps: (edit: ProposedEdit) => boolean): Draft {
    return new Draft(this.workspace, focuses, (path) => this.standingAt(path).filter(keeps), this.elidedIn);
  }

  repeatsAt(path: string): Repeat[] {
    return flatMap(this.statementsAt(path), ({ repeats }) => repeats);
  }

  private readonly elidedIn = memoize((path: string) => flatMap(this.statementsAt(path), ({ elided }) => elided));

  statementsAt(path: string): Statement[] {
    const home = this.homeOf(path);
    return (home && this.statementsByFile(home.unit).get(home.file)) ?? [];
  }

  readonly statementsByFile = memoize((unit: number) => groupBy(this.allStatementsOf(unit), ({ file }) => file));

  private homeOf(path: string): Home | undefined {
    const home = this.workspace.homeOf(path);
    return home && this.units.has(home.unit) ? home : undefined;
  }

  private standingAt(path: string): ProposedEdit[] {
    const home = this.homeOf(path);
    if (!home) return [];
    return this.input.proposedFor(home.unit).proposal.files[home.file]?.edits.filter(this.stands) ?? [];
  }

  private readonly stands = ({ id }: ProposedEdit): boolean => !this.input.withdrawn.has(id);

  private readonly proposedIn = (unit: number): ProposedEdit[] =>
    Object.values(this.input.proposedFor(unit).proposal.files).flatMap(({ edits }) => edits);
}
