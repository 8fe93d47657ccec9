import { setImmediate } from "node:timers/promises";
import { inOrderOfArrival } from "../../base/collections.js";
import { watched } from "../model/activity.js";
import { allowedMilliseconds, limitsFor } from "../model/limits.js";
import type { Statement, VerifyTask } from "../model/stage-results.js";
import { trace } from "../model/trace.js";
import { bind } from "../program/compiler-internals.js";
import { collectGarbage } from "../program/garbage.js";
import { OPTIONS } from "../program/workspace.js";
import { NativePass } from "./native/native-pass.js";
import { diagnose } from "./round/diagnose.js";
import type { Round, Suspects } from "./round/round.js";

/** Between so many, the thread looks for the native checker's answers. */
const STATEMENTS_PER_TURN = 100;

/** Batches take turns at sending files to the native checker. This settles when the latest one has sent its own. */
let handedOver: Promise<unknown> = Promise.resolve();

/**
 * Yields, package by package as the native checker finishes them, the statements that the bundled compiler must still
 * check. With each come the packages that are waiting, which can share its program.
 * @param isRetry A second silence more likely means a slow machine, so the native checker then gets its full time.
 */
export async function* suspectsOf(
  tasks: VerifyTask[],
  round: Round,
  native: string | undefined,
  isRetry = false,
): AsyncGenerator<[next: Suspects, waiting: Iterable<Suspects>]> {
  const nativePass = new NativePass(round);
  const { install } = round.workspace;
  // Waiting for all the answers takes longer, but one program then serves them. A large install has no room for that one.
  const waitsForAll = install.savesMemory && limitsFor(install).holdsAll;
  const waiting = new Set<Suspects>();
  /** In the order in which the native checker takes them. */
  const unanswered = new Set<VerifyTask>();
  const ask = async (task: VerifyTask): Promise<Suspects> => {
    unanswered.add(task);
    const suspects = { task, due: await nativePass.suspectsOf(task) };
    unanswered.delete(task);
    if (suspects.due.length > 0) waiting.add(suspects);
    return suspects;
  };
  const handOver = async (): Promise<Promise<Suspects>[]> => {
    await nativePass.open(tasks, native);
    const answers = nativePass.likeliestFirst(tasks).map(ask);
    const all = Promise.allSettled(answers).then(() => nativePass.close());
    if (nativePass.isOpen) collectGarbage();
    // The standard library alone seldom has errors to trace, so loading it early would be wasted.
    if (tasks.some(({ scope }) => !round.workspace.graph.isStandardLibrary(scope.unit)))
      await loadGlobalsUntil(all, tasks, round);
    return answers;
  };

  async function* waitingOnes(): AsyncGenerator<[Suspects, Iterable<Suspects>]> {
    for (const suspects of waiting) {
      // Lets in the answers that came while this thread was busy.
      await setImmediate();
      yield [suspects, waiting];
      waiting.delete(suspects);
    }
  }

  try {
    const answers = handedOver.then(handOver);
    handedOver = Promise.allSettled([answers]).then(() => undefined);
    for (const answer of inOrderOfArrival(await answers)) {
      const hasStalled = !isRetry && !(await Promise.race([answer, nativePass.stall()]));
      const stuck = hasStalled && (await overtake(unanswered, round));
      if (stuck) {
        const [answered, behind] = [[stuck, ...waiting], [...unanswered].filter((task) => task !== stuck.task)];
        nativePass.close();
        for (const [index, suspects] of answered.entries()) yield [suspects, answered.slice(index)];
        yield* suspectsOf(behind, round, native, true);
        return;
      }
      await answer;
      if (!waitsForAll) yield* waitingOnes();
    }
    yield* waitingOnes();
  } finally {
    nativePass.close();
  }
}

/**
 * Has the bundled compiler clear the statements of the package that the native one is silent about. It stops, and gives
 * nothing, if that answers first.
 */
async function overtake(unanswered: Set<VerifyTask>, round: Round): Promise<Suspects | undefined> {
  const task = [...unanswered][0]!;
  const { workspace } = round;
  const suspects: Suspects = { task, due: round.dueFor(task), stalledNative: true };
  const step = workspace.stepOf("verify", task.scope);
  const cleared = new Set<Statement>();
  // What is left after this time is checked in one step, which the time limit can end.
  const deadline = performance.now() + allowedMilliseconds(step);
  for (let first = 0; first < suspects.due.length && performance.now() < deadline; first += STATEMENTS_PER_TURN) {
    const some = suspects.due.slice(first, first + STATEMENTS_PER_TURN);
    const places = some.map((statement) => round.placeOf(task.scope, statement));
    const errors = watched(step, () => diagnose(round.draftFor(suspects, []), places));
    for (const statement of some.filter((_, index) => errors[index]!.length === 0)) cleared.add(statement);
    await setImmediate();
    if (!unanswered.has(task)) return undefined;
  }
  trace(() => `the native checker is stuck on ${workspace.graph.nameOf(task.scope.unit)}`);
  const unparsable = round.unparsableAmong(round.pathsToParse(task), task);
  suspects.due = [...new Set([...suspects.due.filter((statement) => !cleared.has(statement)), ...unparsable])];
  return suspects;
}

/** Parses and binds the global declarations while the native checker works. Any program for a suspect will need them. */
async function loadGlobalsUntil(done: Promise<unknown>, tasks: VerifyTask[], round: Round): Promise<void> {
  const { workspace } = round;
  let isDone = false;
  void Promise.allSettled([done]).then(() => (isDone = true));
  for (const path of workspace.ambientFilesOf(tasks.map(({ scope }) => scope))) {
    await setImmediate();
    if (isDone) return;
    bind(round.rewritten(path)?.tree ?? workspace.sources.original(path), OPTIONS);
  }
}
