import { setImmediate } from "node:timers/promises";
import { inOrderOfArrival } from "../../base/collections.js";
import type { VerifyTask } from "../model/stage-results.js";
import { bind } from "../program/compiler-internals.js";
import { collectGarbage } from "../program/garbage.js";
import { OPTIONS } from "../program/workspace.js";
import { NativePass } from "./native/native-pass.js";
import type { Round, Suspects } from "./round/round.js";

/** Batches take turns at sending files to the native checker. This settles when the latest one has sent its own. */
let handedOver: Promise<unknown> = Promise.resolve();

/**
 * Yields, package by package as the native checker finishes them, the statements that the bundled compiler must still
 * check. With each come the packages that are waiting, which can share its program.
 */
export async function* suspectsOf(
  tasks: VerifyTask[],
  round: Round,
  native: string | undefined,
): AsyncGenerator<[next: Suspects, waiting: Iterable<Suspects>]> {
  const nativePass = new NativePass(round);
  const waiting = new Set<Suspects>();
  const ask = async (task: VerifyTask): Promise<Suspects> => {
    const suspects = { task, due: await nativePass.suspectsOf(task) };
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

  try {
    const answers = handedOver.then(handOver);
    handedOver = Promise.allSettled([answers]).then(() => undefined);
    for (const answer of inOrderOfArrival(await answers)) {
      const suspects = await answer;
      if (suspects.due.length === 0) continue;
      // Lets in the answers that came while this thread was busy.
      await setImmediate();
      yield [suspects, waiting];
      waiting.delete(suspects);
    }
  } finally {
    nativePass.close();
  }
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
