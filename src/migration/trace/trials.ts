import type { ts } from "ts-morph";
import { groupBy } from "../../base/collections.js";
import { splice } from "../../base/text/splice.js";
import { timed } from "../../engine/model/trace.js";
import { bisect } from "../../engine/verify/blame/bisect.js";
import type { Comparison } from "../compare/comparison.js";
import { Compilation, isSameError, keyOf, type Failure } from "../compare/compilation.js";
import { causeKeyOf, type Declarations, type Edit } from "../compare/declarations.js";

/** Each trial takes a new checker, so a run makes only so many. */
export interface TrialLimits {
  inAll: number;
  forOne: number;
}

/** An error that is not traced costs `explain` a heading. */
export const FOR_EXPLAINING: TrialLimits = { inAll: 60, forOne: 30 };
/** It costs `adopt` a green build. */
export const FOR_SETTLING: TrialLimits = { inAll: 400, forOne: 200 };

export interface Suspect {
  error: Failure;
  /** The edits that its trail points to. */
  guess: Edit[];
  /** What to try first if the guess is wrong: the declarations of the names near the error. */
  likely: () => ts.Declaration[];
}

/** Proves the causes of errors, by undoing edits until they go away. Only one trial's checker is alive at a time. */
export class Trials {
  private trialsMade = 0;
  private readonly known = new Map<string, Edit[]>();

  constructor(
    private readonly comparison: Comparison<Declarations>,
    private readonly limits: TrialLimits,
  ) {}

  causesOf(suspects: Suspect[]): Map<Failure, Edit[]> {
    const isOpen = ({ error }: Suspect): boolean => !this.known.has(keyOf(error));
    const credit = (edits: Edit[], among: Suspect[]): void => {
      const without = this.without(edits);
      for (const { error } of among.filter(isOpen)) if (isGone(error, without)) this.known.set(keyOf(error), edits);
    };
    const guessed = suspects.filter((suspect) => isOpen(suspect) && suspect.guess.length > 0);
    for (const group of groupBy(guessed, ({ guess }) => [...new Set(guess.map(causeKeyOf))].sort().join()).values())
      credit([...new Set(group.flatMap(({ guess }) => guess))], group);

    for (const suspect of suspects) {
      const edits = isOpen(suspect) ? this.search(suspect) : [];
      // Errors tend to share their causes.
      if (edits.length > 0) credit(edits, suspects);
      else if (isOpen(suspect)) this.known.set(keyOf(suspect.error), []);
    }
    return new Map(suspects.map(({ error }) => [error, this.known.get(keyOf(error)) ?? []]));
  }

  /** Narrows down to the edits near the error or else to some files, and then by declaration and transform. */
  private search({ error, guess, likely }: Suspect): Edit[] {
    const allowed = Math.min(this.limits.inAll - this.trialsMade, this.limits.forOne);
    if (allowed <= 0) return [];
    const budget = { trials: allowed };
    const { programs, declarations } = this.comparison.setting;
    const loaded = programs.outlineOf(error.tsconfig).getSourceFiles();
    const near = likely();
    const files = [
      ...guess.map(({ file }) => file),
      ...near.map((each) => each.getSourceFile().fileName),
      ...loaded.map(({ fileName }) => fileName),
    ];
    const byFile = new Map(
      files.map((file) => [file, declarations.editsIn(file)] as const).filter(([, edits]) => edits.length > 0),
    );
    const isNear = ({ file, patches }: Edit): boolean =>
      near.some(
        (each) =>
          patches.some(([start]) => each.pos <= start && start <= each.end) && each.getSourceFile().fileName === file,
      );
    const nearEdits = [...byFile.values()].flat().filter((edit) => guess.includes(edit) || isNear(edit));
    const isEnough = nearEdits.length > 0 && isGone(error, this.without(nearEdits));
    const edits = this.narrow(
      error,
      groupBy(isEnough ? nearEdits : this.narrow(error, byFile, budget), causeKeyOf),
      budget,
    );
    this.trialsMade += allowed - budget.trials;
    return budget.trials > 0 ? edits : [];
  }

  /** The edits of the fewest groups that must be undone. Undoing all of them is known to be enough. */
  private narrow(error: Failure, groups: Map<string, Edit[]>, budget: { trials: number }): Edit[] {
    const editsOf = (names: string[]): Edit[] => names.flatMap((name) => groups.get(name)!);
    const isRepairedWithout = (names: string[]): boolean => isGone(error, this.without(editsOf(names)));
    return editsOf(bisect([...groups.keys()], isRepairedWithout, budget));
  }

  private without(edits: Edit[]): Compilation {
    const { before, after, setting } = this.comparison;
    const undone = new Set(edits);
    const texts = new Map<string, string>();
    for (const file of new Set(edits.map((edit) => edit.file))) {
      const standing = setting.declarations.editsIn(file).filter((edit) => !undone.has(edit));
      const original = before.texts(file) ?? setting.programs.onDisk(file)!;
      texts.set(
        file,
        splice(
          original,
          standing.flatMap(({ patches }) => patches),
        ).text,
      );
    }
    return new Compilation(setting.programs, (file) => texts.get(file) ?? after.texts(file));
  }
}

function isGone(error: Failure, compilation: Compilation): boolean {
  const errors = timed(
    () => `trial for ${keyOf(error)}`,
    () => compilation.errorsIn(error.tsconfig, error.file),
  );
  return !errors.some((other) => isSameError(error, other));
}
