import type { ProposedEdit, Scope } from "../../model/stage-results.js";
import { type Failure, diagnose, messageOf, newErrors } from "../round/diagnose.js";
import type { Round } from "../round/round.js";
import { bisect } from "./bisect.js";

/** Each trial compiles the unit's dependencies again. */
export const TRIALS_PER_UNIT = 60;

/**
 * For an error that cannot be traced: withdraws edits on trial, first those that the error names, then the nearest.
 * @param withdrawn Edits that this unit has already given up, which were not enough.
 */
export function searchCulprits(
  failure: Failure,
  scope: Scope,
  round: Round,
  withdrawn: Set<string>,
  budget: { trials: number },
): string[] {
  const isRepairedWithout = (ids: string[]): boolean => {
    const absent = new Set([...withdrawn, ...ids]);
    const [errors = []] = diagnose(
      round.draftWith([{ scope, paths: [failure.place.path] }], ({ id }) => !absent.has(id)),
      [failure.place],
    );
    return newErrors(errors, failure.original).length === 0;
  };

  const ranks = round.reach.ranksFrom(failure.statement);
  const words = new Set(messageOf(failure.errors).split(/[^\w$]+/));
  const rankOf = ({ key, name }: ProposedEdit): number => {
    const isNamed = words.has(name.slice(name.lastIndexOf(".") + 1));
    return (ranks.get(key) ?? 2 * ranks.size) + (isNamed ? 0 : ranks.size);
  };
  const suspects = scope.closure.flatMap(round.standingIn).sort((a, b) => rankOf(a) - rankOf(b));
  const idsOf = (edits: ProposedEdit[]): string[] =>
    [...new Set(edits.map(({ id }) => id))].filter((id) => !withdrawn.has(id));

  // Plug-in edits are tried first. If the trials run out, as few of them as is known to be enough are withdrawn.
  const byPlugins = suspects.filter(({ pluginChanges }) => pluginChanges);
  const { keys, references } = failure.statement;
  const nearest = byPlugins.filter(({ key }) => keys.includes(key) || references.includes(key));
  const enough = [nearest, byPlugins].map(idsOf).find((ids) => ids.length > 0 && isRepairedWithout(ids));
  return bisect(enough ?? idsOf(suspects), isRepairedWithout, budget);
}
