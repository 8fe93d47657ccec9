/** The ids of the edits that explain why one type is not assignable to another, or nothing if no edit does. */
export type Explanation = string[] | undefined;

/**
 * Placeholders for an edit's id, used once an `unknown` has been met and until the declaration that wrote it is found.
 */
export const UNKNOWN_SOURCE = "?source";
export const UNKNOWN_TARGET = "?target";

/** For comparisons that must all pass, such as those of each member. */
export function all(explanations: Iterable<Explanation>): Explanation {
  const ids = new Set<string>();
  for (const explanation of explanations) {
    if (!explanation) return undefined;
    for (const id of explanation) ids.add(id);
  }
  return [...ids];
}

export function explainedAmong(explanations: Iterable<Explanation>): string[] {
  return [...new Set([...explanations].flatMap((ids) => ids ?? []))];
}

/** For comparisons of which one must pass, such as those with each alternative of a union. */
export function fewest(explanations: Explanation[]): Explanation {
  return explanations.filter((ids) => ids !== undefined).sort((a, b) => a.length - b.length)[0];
}

/** Parameters are compared the other way round. */
export function flip(found: Explanation): Explanation {
  return found?.map((id) => (id === UNKNOWN_SOURCE ? UNKNOWN_TARGET : id === UNKNOWN_TARGET ? UNKNOWN_SOURCE : id));
}

export function withoutPlaceholders(ids: string[]): string[] {
  return ids.filter((id) => id !== UNKNOWN_SOURCE && id !== UNKNOWN_TARGET);
}
