import { ts } from "ts-morph";
import { type Breakage, type ProposedEdit, type Scope, type Statement, VALUE_MARK } from "../analyse/model.js";
import type { Workspace } from "../analyse/workspace.js";
import { memoize } from "../collections.js";
import { timed, trace } from "../plan/trace.js";
import type { Proposed } from "../propose/propose.js";
import { Reach } from "./affected.js";
import { bisect } from "./bisect.js";
import { blamer } from "./blame.js";
import { diagnose, newProblems, type Place, type Problem } from "./diagnose.js";
import { Draft } from "./draft.js";

/** Each trial compiles the unit's dependencies again. */
const TRIALS_PER_UNIT = 60;

export interface VerifyTask {
  scope: Scope;
  /** What was broken in the round before. Absent in the first round. */
  broken?: Pick<Breakage, "file" | "start">[];
}

export interface Round {
  proposedFor: (unit: number) => Proposed;
  withdrawn: Set<string>;
  /** Those of `withdrawn` that the round before added. */
  justWithdrawn: Set<string>;
}

interface Broken {
  statement: Statement;
  place: Place;
  problems: Problem[];
  original: Problem[];
}

/** Type-checks what the edits can affect in each task's unit, and traces every new error to the edits behind it. */
export function verify(tasks: VerifyTask[], round: Round, workspace: Workspace): Breakage[][] {
  const units = [...new Set(tasks.flatMap(({ scope }) => scope.closure))];
  const editsIn = (unit: number): ProposedEdit[] =>
    Object.values(round.proposedFor(unit).proposal.files).flatMap(({ edits }) => edits);
  const isActive = ({ id }: ProposedEdit): boolean => !round.withdrawn.has(id);
  const reach = new Reach(units.flatMap((unit) => round.proposedFor(unit).statements));
  const isAffected = reach.affectedBy(units.flatMap(editsIn).filter(isActive));
  const isUnsettled = reach.unsettledBy(units.flatMap(editsIn).filter(({ id }) => round.justWithdrawn.has(id)));

  const due = tasks.map(({ scope, broken }) =>
    round.proposedFor(scope.unit).statements.filter((statement) => {
      // Beside another standard library, only the globals can fare differently.
      if (scope.world !== undefined && !statement.keys.some((key) => key.startsWith("#"))) return false;
      if (!broken) return isAffected(statement);
      return (
        isUnsettled(statement) || broken.some(({ file, start }) => file === statement.file && start === statement.start)
      );
    }),
  );

  const draftOf = (scopes: Scope[], keeps: (edit: ProposedEdit) => boolean): Draft =>
    new Draft(workspace, scopes, (path) => {
      const home = workspace.homeOf(path);
      return (
        (home &&
          units.includes(home.unit) &&
          round.proposedFor(home.unit).proposal.files[home.file]?.edits.filter(keeps)) ||
        []
      );
    });
  const busy = tasks.filter((_, index) => due[index]!.length > 0).map(({ scope }) => scope);
  const rewritten = memoize(() => draftOf(busy, isActive));
  const original = memoize(() => draftOf(busy, () => false));

  const findBroken = (scope: Scope, statements: Statement[]): Broken[] => {
    if (statements.length === 0) return [];
    const places = statements.map(({ file, start }) => ({ path: workspace.pathOf(scope.unit, file), start }));
    const failing = diagnose(rewritten(0), places)
      .map((problems, index) => ({ statement: statements[index]!, place: places[index]!, problems }))
      .filter(({ problems }) => problems.length > 0);
    if (failing.length === 0) return [];
    return diagnose(
      original(0),
      failing.map(({ place }) => place),
    )
      .map((before, index) => ({
        ...failing[index]!,
        original: before,
        problems: newProblems(failing[index]!.problems, before),
      }))
      .filter(({ problems }) => problems.length > 0);
  };

  /** For errors that cannot be traced: withdraws edits on trial, those that the error names or that are near it first. */
  const search = (scope: Scope, broken: Broken, known: Set<string>, budget: { trials: number }): string[] => {
    const isRepairedWithout = (ids: string[]): boolean => {
      const absent = new Set([...known, ...ids]);
      const [problems = []] = diagnose(
        draftOf([scope], (edit) => isActive(edit) && !absent.has(edit.id)),
        [broken.place],
      );
      return newProblems(problems, broken.original).length === 0;
    };
    if (known.size > 0 && isRepairedWithout([])) return [];
    const ranks = reach.ranksFrom(broken.statement);
    const words = new Set(messageOf(broken).split(/[^\w$]+/));
    const rankOf = ({ key, name }: ProposedEdit): number =>
      (ranks.get(key) ?? 2 * ranks.size) + (words.has(name.slice(name.lastIndexOf(".") + 1)) ? 0 : ranks.size);
    const suspects = scope.closure
      .flatMap(editsIn)
      .filter(isActive)
      .sort((a, b) => rankOf(a) - rankOf(b));
    return bisect(
      [...new Set(suspects.map(({ id }) => id))].filter((id) => !known.has(id)),
      isRepairedWithout,
      budget,
    );
  };

  return tasks.map(({ scope, broken: earlier }, index) => {
    const broken = timed(
      () => `checked ${due[index]!.length} of ${workspace.graph.nameOf(scope.unit)}`,
      () => findBroken(scope, due[index]!),
    );
    if (broken.length === 0) return [];
    const blame = blamer(rewritten(0));
    const traced = broken.map(({ problems }) => [...new Set(problems.flatMap(({ diagnostic }) => blame(diagnostic)))]);
    const known = new Set(traced.flat());
    const budget = { trials: TRIALS_PER_UNIT };
    return broken.map((one, at): Breakage => {
      let culprits = traced[at]!;
      // In the first round, most untraced errors follow from one that is traced, here or in a dependency.
      if (culprits.length === 0 && earlier) culprits = search(scope, one, known, budget);
      for (const id of culprits) known.add(id);
      const { file, start, keys } = one.statement;
      trace(
        () =>
          `${traced[at]!.length > 0 ? "traced" : "untraced"} ${keys[0]} to [${culprits.join(", ")}]: ${messageOf(one)}`,
      );
      return { file, start, name: keys[0]?.replace(/^.*#/, "").replace(VALUE_MARK, "") ?? file, culprits };
    });
  });
}

function messageOf({ problems }: Broken): string {
  return problems
    .map(({ diagnostic }) => `TS${diagnostic.code} ${ts.flattenDiagnosticMessageText(diagnostic.messageText, " ")}`)
    .join(" ");
}
