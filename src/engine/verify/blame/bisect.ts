/**
 * Finds a smallest set of suspects whose withdrawal repairs a statement, by trying them. It takes about twice the
 * logarithm of each culprit's rank in trials, so the likely ones must come first. Withdrawing all must repair it.
 * When `budget` runs out, it gives those that it is sure of, and the next round goes on from there.
 */
export function bisect(
  suspects: string[],
  isRepairedWithout: (withdrawn: string[]) => boolean,
  budget: { trials: number },
): string[] {
  const culprits: string[] = [];
  let enough = suspects.length;
  const suffices = (count: number): boolean => {
    budget.trials -= 1;
    return isRepairedWithout([...culprits, ...suspects.slice(0, count)]);
  };

  while (enough > 0 && budget.trials > 0) {
    if (culprits.length > 0 && suffices(0)) return culprits;
    let tooFew = 0;
    while (enough - tooFew > 1 && budget.trials > 0) {
      const count = Math.min(Math.max(1, tooFew * 4), (tooFew + enough) >> 1);
      if (suffices(count)) enough = count;
      else tooFew = count;
    }
    if (enough - tooFew === 1) culprits.push(suspects[--enough]!);
  }
  return culprits;
}
