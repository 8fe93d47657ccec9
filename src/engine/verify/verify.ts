import { watched } from "../model/activity.js";
import {
  type Verdict,
  type VerifyTask,
  type Breakage,
  type Scope,
  type Statement,
  VALUE_MARK,
} from "../model/stage-results.js";
import { timed, trace } from "../model/trace.js";
import type { Workspace } from "../program/workspace.js";
import { blamer } from "./blame/blame.js";
import { mendsFor } from "./blame/mends.js";
import { searchCulprits, TRIALS_PER_UNIT } from "./blame/search.js";
import { withFewerAugmentations } from "./round/augmentations.js";
import { type Failure, diagnose, messageOf, newErrors } from "./round/diagnose.js";
import type { Draft } from "./round/draft.js";
import { Round, type RoundInput, type Suspects } from "./round/round.js";
import { suspectsOf } from "./suspects.js";

/** So many broken statements suggest a package that did not compile before. Finding that out costs less than tracing them. */
const MANY_FAILURES = 20;

/**
 * Type-checks what the edits can affect in each task's unit, and traces every new error to the edits behind it.
 * @param native The executable of the native checker, if there is one.
 */
export async function verify(
  tasks: VerifyTask[],
  input: RoundInput,
  workspace: Workspace,
  native: string | undefined,
): Promise<Verdict[]> {
  const round = new Round(tasks, input, workspace);
  const verdicts = new Map<VerifyTask, Verdict>();
  const check = (suspects: Suspects, waiting: Iterable<Suspects> = []): Breakage[] =>
    watched(workspace.stepOf("verify", suspects.task.scope), () =>
      breakagesOf(suspects, round.draftFor(suspects, waiting), round),
    );
  for await (const [next, waiting] of suspectsOf(tasks, round, native))
    verdicts.set(next.task, {
      breakages: next.due.length > 0 ? check(next, waiting) : [],
      stalledNative: next.stalledNative,
    });
  return tasks.map((task) => {
    const { breakages = [], stalledNative } = verdicts.get(task) ?? {};
    const others = withFewerAugmentations(task, round).flatMap((suspects) => check(suspects));
    return { breakages: [...breakages, ...others], stalledNative };
  });
}

function breakagesOf({ task, due }: Suspects, draft: Draft, round: Round): Breakage[] {
  const name = round.workspace.graph.nameOf(task.scope.unit);
  let failures = timed(
    () => `checked ${due.length} statements of ${name}`,
    () => findFailures(task, due, draft, round),
  );
  // The search by trial waits for round 2. In round 1, most errors that cannot be traced follow from one that can.
  if (task.broken)
    failures = timed(
      () => `searched ${name}`,
      () => searchUntraced(failures, task.scope, round, draft.isAlone),
    );

  const { sources, graph } = round.workspace;
  const isOwn = (path: string): boolean => sources.packageOf(path) === graph.packageOf(task.scope.unit);
  return failures.map((failure): Breakage => {
    const { statement, errors, culprits, original } = failure;
    const { file, start, keys } = statement;
    trace(() => `${keys[0]} needs [${culprits.join(", ")}] withdrawn: ${messageOf(errors)}`);
    const name = keys[0]?.replace(/^.*#/, "").replace(VALUE_MARK, "") ?? file;
    const wasClean = original?.length === 0 || undefined;
    return { file, start, name, wasClean, culprits, mends: mendsFor(failure, draft, isOwn) };
  });
}

function findFailures(task: VerifyTask, statements: Statement[], draft: Draft, round: Round): Failure[] {
  const places = statements.map((statement) => round.placeOf(task.scope, statement));
  const originalOf = ({ file, start }: Statement): [] | undefined =>
    task.broken?.some((one) => one.wasClean && one.file === file && one.start === start) ? [] : undefined;
  let failures = diagnose(draft, places).flatMap((errors, index): Failure | [] =>
    errors.length > 0
      ? {
          statement: statements[index]!,
          place: places[index]!,
          errors,
          culprits: [],
          original: originalOf(statements[index]!),
        }
      : [],
  );
  if (failures.length > MANY_FAILURES) failures = withoutOldErrors(failures, task.scope, round);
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

/** Drops the errors that the originals have too, and the failures that have no other. */
function withoutOldErrors(failures: Failure[], scope: Scope, round: Round): Failure[] {
  const unknown = failures.filter(({ original }) => !original);
  if (unknown.length === 0) return failures;
  const places = unknown.map(({ place }) => place);
  const originals = diagnose(
    round.draftWith([{ scope, paths: places.map(({ path }) => path) }], () => false),
    places,
  );
  unknown.forEach((failure, index) => {
    failure.original = originals[index]!.map(({ identity }) => identity);
    failure.errors = newErrors(failure.errors, failure.original);
  });
  return failures.filter(({ errors }) => errors.length > 0);
}

/**
 * Searches for the edits behind the errors that are new and could not be traced.
 * @param wereAlone Whether they were found in a program of their package alone.
 */
function searchUntraced(failures: Failure[], scope: Scope, round: Round, wereAlone: boolean): Failure[] {
  const traced = failures.filter(({ culprits }) => culprits.length > 0);
  const untraced = failures.filter(({ culprits }) => culprits.length === 0);
  const fresh = withoutOldErrors(untraced, scope, round);
  const focus = { scope, paths: fresh.map(({ place }) => place.path) };
  const withdrawn = new Set(traced.flatMap(({ culprits }) => culprits));
  const stillFailing = (some: Failure[]): Failure[] => {
    if (some.length === 0) return [];
    const left = diagnose(
      round.draftWith([focus], ({ id }) => !withdrawn.has(id)),
      some.map(({ place }) => place),
    );
    return some.filter(({ original }, index) => newErrors(left[index]!, original).length > 0);
  };
  const budget = { trials: TRIALS_PER_UNIT };

  // Compiles the package alone, which drops errors that came only from sharing a program with an unrelated package.
  const damaged = wereAlone && withdrawn.size === 0 ? fresh : stillFailing(fresh);
  // One edit often breaks many statements, so after each search the rest are tried together.
  for (let open = damaged; open[0] && budget.trials > 0; open = stillFailing(open.slice(1))) {
    open[0].culprits = searchCulprits(open[0], scope, round, withdrawn, budget);
    for (const id of open[0].culprits) withdrawn.add(id);
  }
  // A traced edit may yet stay, if another package mends itself to keep it. So what it broke is checked again next
  // round.
  return [...traced, ...(traced.length > 0 ? fresh : damaged)];
}
