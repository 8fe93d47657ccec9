import { UserError } from "../../base/errors.js";
import { hasCode } from "../../base/paths.js";
import type { Activity, Step } from "../model/activity.js";
import { limitsFor } from "../model/limits.js";
import { availableMemory, OutOfMemory } from "../model/memory.js";
import type { Stages, StagesInput } from "./stages.js";
import { startWorker } from "./start-worker.js";
import { Overrun, Watch } from "./watch.js";

type Stage = keyof Stages;
type Result<S extends Stage> = Awaited<ReturnType<Stages[S]>>;

export interface Request {
  id: number;
  stage: Stage;
  parameters: unknown[];
}

export type Reply = { id: number } & ({ result: unknown } | { error: Error; properties: object; isUserError: boolean });

/** Somewhere to run stages, which start in the order given. It keeps its syntax trees from one to the next. */
export interface Thread {
  run: <S extends Stage>(stage: S, ...parameters: Parameters<Stages[S]>) => Promise<Result<S>>;
  close: () => void;
}

/** Once a step has gone past a limit, every call rejects with an `Overrun`. */
export function workerThread(input: StagesInput, onStep: (step: Step | undefined) => void): Thread {
  const worker = startWorker(input.savesMemory, limitsFor(input).holdsAll);
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;
  let fail: (error: Error) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  const watch = new Watch((overrun) => fail(overrun));
  worker.on("message", (message: Reply | Activity) => {
    if ("id" in message) {
      waiting.get(message.id)?.(message);
      waiting.delete(message.id);
    } else {
      watch.note(message);
      if ("step" in message) onStep(message.step);
    }
  });
  worker.on("error", (error: Error) => {
    if (!hasCode(error, "ERR_WORKER_OUT_OF_MEMORY")) return fail(error);
    // If the standard library does not fit, it is the machine that is too small.
    const { step } = watch;
    fail(
      step && input.packages[step.pkg]!.kind !== "standard-library"
        ? new Overrun(step, "memory")
        : new OutOfMemory(availableMemory()),
    );
  });
  // A failure between two stages is kept for the next, and must not end the process.
  failure.catch(() => undefined);
  worker.postMessage(input);
  return {
    run: async <S extends Stage>(stage: S, ...parameters: unknown[]): Promise<Result<S>> => {
      const id = ++lastId;
      worker.postMessage({ id, stage, parameters } satisfies Request);
      const reply = await Promise.race([new Promise<Reply>((resolve) => waiting.set(id, resolve)), failure]);
      if ("result" in reply) return reply.result as Result<S>;
      if (reply.isUserError) Object.setPrototypeOf(reply.error, UserError.prototype);
      throw Object.assign(reply.error, reply.properties);
    },
    close: () => {
      void worker.terminate();
      watch.close();
    },
  };
}

export function callingThread(input: StagesInput): Thread {
  const stages = import("./stages.js").then(({ Stages }) => new Stages(input));
  return {
    run: async <S extends Stage>(stage: S, ...parameters: unknown[]): Promise<Result<S>> =>
      Reflect.apply((await stages)[stage], await stages, parameters) as Promise<Result<S>>,
    close: () => undefined,
  };
}
