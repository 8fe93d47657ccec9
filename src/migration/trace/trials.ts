import { groupBy } from "../../base/collections.js";
import { splice } from "../../base/text/splice.js";
import { bisect } from "../../engine/verify/blame/bisect.js";
import type { Comparison } from "../compare/comparison.js";
import { Compilation, isSameError, keyOf, type Failure } from "../compare/compilation.js";
import { causeKeyOf, type Declarations, type Edit } from "../compare/declarations.js";

/** Each trial takes a new checker, so a run makes only so many. */
const MOST_TRIALS = 120;

export interface Suspect {
  error: Failure;
  /** The edits that its trail points to. */
  guess: Edit[];
  /** The files to try first if the guess is wrong. */
  likely: () => string[];
}

/** Proves the causes of errors, by undoing edits until they go away. Only one trial's checker is alive at a time. */
export class Trials {
  private readonly budget = { trials: MOST_TRIALS };
  private readonly known = new Map<string, Edit[]>();

  constructor(private readonly comparison: Comparison<Declarations>) {}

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
    }
    return new Map(suspects.map(({ error }) => [error, this.known.get(keyOf(error)) ?? []]));
  }

  /** Narrows down by file, then by declaration and transform. */
  private search({ error, guess, likely }: Suspect): Edit[] {
    if (this.budget.trials <= 0) return [];
    const { programs, declarations } = this.comparison.setting;
    const loaded = programs.outlineOf(error.tsconfig).getSourceFiles();
    const files = [...guess.map(({ file }) => file), ...likely(), ...loaded.map(({ fileName }) => fileName)];
    const byFile = new Map(files.map((file) => [file, declarations.editsIn(file)] as const).filter(([, edits]) => edits.length > 0));
    const edits = this.narrow(error, groupBy(this.narrow(error, byFile), causeKeyOf));
    return this.budget.trials > 0 ? edits : [];
  }

  /** The edits of the fewest groups that must be undone. Undoing all of them is known to be enough. */
  private narrow(error: Failure, groups: Map<string, Edit[]>): Edit[] {
    const editsOf = (names: string[]): Edit[] => names.flatMap((name) => groups.get(name)!);
    const isRepairedWithout = (names: string[]): boolean => isGone(error, this.without(editsOf(names)));
    return editsOf(bisect([...groups.keys()], isRepairedWithout, this.budget));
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
  return !compilation.errorsIn(error.tsconfig, error.file).some((other) => isSameError(error, other));
}
