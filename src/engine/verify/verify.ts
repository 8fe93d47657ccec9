import { type VerifyTask, type Breakage, type Scope, type Statement, VALUE_MARK } from "../model/stage-results.js";
import { timed, trace } from "../model/trace.js";
import type { Workspace } from "../program/workspace.js";
import { blamer } from "./blame/blame.js";
import { mendsFor } from "./blame/mends.js";
import { searchCulprits, TRIALS_PER_UNIT } from "./blame/search.js";
import { type Failure, diagnose, messageOf, newErrors } from "./round/diagnose.js";
import type { Draft } from "./round/draft.js";
import { Round, type RoundInput, type Suspects } from "./round/round.js";
import { suspectsOf } from "./suspects.js";

/**
 * Type-checks what the edits can affect in each task's unit, and traces every new error to the edits behind it.
 * @param native The executable of the native checker, if there is one.
 */
export async function verify(
  tasks: VerifyTask[],
  input: RoundInput,
  workspace: Workspace,
  native: string | undefined,
): Promise<Breakage[][]> {
  const round = new Round(tasks, input, workspace);
  const breakages = new Map<VerifyTask, Breakage[]>();
  for await (const [next, waiting] of suspectsOf(tasks, round, native)) {
    breakages.set(next.task, breakagesOf(next, round.draftFor(next, waiting), round));
  }
  return tasks.map((task) => breakages.get(task) ?? []);
}

function breakagesOf({ task, due }: Suspects, draft: Draft, round: Round): Breakage[] {
  const name = round.workspace.graph.nameOf(task.scope.unit);
  let failures = timed(
    () => `checked ${due.length} statements of ${name}`,
    () => findFailures(task, due, draft, round),
  );
  // Only later rounds search: in the first, most errors that cannot be traced follow from one that can.
  if (task.broken)
    failures = timed(
      () => `searched ${name}`,
      () => searchUntraced(failures, task.scope, round),
    );

  const { sources, graph } = round.workspace;
  const isOwn = (path: string): boolean => sources.packageOf(path) === graph.packageOf(task.scope.unit);
  return failures.map((failure): Breakage => {
    const { statement, errors, culprits } = failure;
    const { file, start, keys } = statement;
    trace(() => `${keys[0]} needs [${culprits.join(", ")}] withdrawn: ${messageOf(errors)}`);
    const name = keys[0]?.replace(/^.*#/, "").replace(VALUE_MARK, "") ?? file;
    return { file, start, name, culprits, mends: mendsFor(failure, draft, isOwn) };
  });
}

function findFailures(task: VerifyTask, statements: Statement[], draft: Draft, round: Round): Failure[] {
  const places = statements.map((statement) => round.placeOf(task.scope, statement));
  const failures = diagnose(draft, places).flatMap((errors, index) =>
    errors.length > 0 ? { statement: statements[index]!, place: places[index]!, errors } : [],
  );
  if (failures.length === 0) return [];

  // Tracing knows only built-in edits, and would blame one of them for what a plug-in broke. The search finds those.
  const failed = failures.map(({ place }) => place);
  const focus = { scope: task.scope, paths: failed.map(({ path }) => path) };
  const builtIn = round.seesPluginEdit(task.scope) ? round.draftWith([focus], (edit) => !edit.pluginChanges) : draft;
  const traceable = builtIn === draft ? failures.map(({ errors }) => errors) : diagnose(builtIn, failed);
  const blame = blamer(builtIn);
  return failures.map((failure, index) => ({
    ...failure,
    culprits: [...new Set(traceable[index]!.flatMap(({ diagnostic }) => blame(diagnostic)))],
  }));
}

/** Drops the errors that the originals have too, which is the only time that they are compiled, and searches for the rest. */
function searchUntraced(failures: Failure[], scope: Scope, round: Round): Failure[] {
  const traced = failures.filter(({ culprits }) => culprits.length > 0);
  const untraced = failures.filter(({ culprits }) => culprits.length === 0);
  if (untraced.length === 0) return traced;

  const focus = { scope, paths: untraced.map(({ place }) => place.path) };
  const originals = diagnose(
    round.draftWith([focus], (): boolean => false),
    untraced.map(({ place }) => place),
  );
  const withdrawn = new Set(traced.flatMap(({ culprits }) => culprits));
  const budget = { trials: TRIALS_PER_UNIT };
  const damaged = untraced
    .map((failure, index) => ({
      ...failure,
      original: originals[index]!,
      errors: newErrors(failure.errors, originals[index]!),
    }))
    .filter(({ errors }) => errors.length > 0);

  // One edit often breaks many statements, so after each search the rest are tried together.
  for (let open = damaged; open.length > 0;) {
    if (withdrawn.size > 0) {
      const left = diagnose(
        round.draftWith([focus], ({ id }) => !withdrawn.has(id)),
        open.map(({ place }) => place),
      );
      open = open.filter(({ original }, index) => newErrors(left[index]!, original).length > 0);
    }
    const [next, ...rest] = open;
    if (next) next.culprits = searchCulprits(next, next.original, scope, round, withdrawn, budget);
    for (const id of next?.culprits ?? []) withdrawn.add(id);
    open = rest;
  }
  return [...traced, ...damaged];
}
