import type { ProposedEdit, Scope } from "../analyse/model.js";
import { bisect } from "./bisect.js";
import { diagnose, messageOf, newProblems, type Problem } from "./diagnose.js";
import type { Round } from "./round.js";
import type { Failure } from "./verify.js";

/** Each trial compiles the unit's dependencies again. */
export const TRIALS_PER_UNIT = 60;

/**
 * For an error that cannot be traced: withdraws edits on trial, first those that the error names, then the nearest.
 * @param withdrawn Edits that this unit has already given up, which were not enough.
 */
export function searchCulprits(
  failure: Failure,
  original: Problem[],
  scope: Scope,
  round: Round,
  withdrawn: Set<string>,
  budget: { trials: number },
): string[] {
  const isRepairedWithout = (ids: string[]): boolean => {
    const absent = new Set([...withdrawn, ...ids]);
    const [problems = []] = diagnose(
      round.draftWith([{ scope, paths: [failure.place.path] }], ({ id }) => !absent.has(id)),
      [failure.place],
    );
    return newProblems(problems, original).length === 0;
  };

  const ranks = round.reach.ranksFrom(failure.statement);
  const words = new Set(messageOf(failure.problems).split(/[^\w$]+/));
  const rankOf = ({ key, name }: ProposedEdit): number => {
    const isNamed = words.has(name.slice(name.lastIndexOf(".") + 1));
    return (ranks.get(key) ?? 2 * ranks.size) + (isNamed ? 0 : ranks.size);
  };
  const suspects = scope.closure.flatMap(round.standingIn).sort((a, b) => rankOf(a) - rankOf(b));
  const ids = [...new Set(suspects.map(({ id }) => id))].filter((id) => !withdrawn.has(id));
  return bisect(ids, isRepairedWithout, budget);
}
