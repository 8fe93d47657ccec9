import { groupBy } from "../../base/collections.js";
import { splice } from "../../base/text/splice.js";
import { bisect } from "../../engine/verify/blame/bisect.js";
import type { Comparison } from "../compare/comparison.js";
import { Compilation, isSameError, type Failure } from "../compare/compilation.js";
import type { Declarations, Edit } from "../compare/declarations.js";

/** Each trial takes a new checker, so a run makes only so many. */
const MOST_TRIALS = 120;

/** Finds the cause of an error that types give no trail for, by undoing edits until it goes away. */
export class Trials {
  private readonly budget = { trials: MOST_TRIALS };
  /** The causes found so far, each with the project compiled without it. Errors tend to share them. */
  private readonly known: { edits: Edit[]; without: Compilation }[] = [];

  constructor(private readonly comparison: Comparison<Declarations>) {}

  /** Tries the `guess` first, then the `likely` files, then all the others. */
  causeOf(error: Failure, guess: Edit[], likely: string[]): Edit[] {
    const known = this.known.find(({ without }) => isGone(error, without));
    if (known ?? this.budget.trials <= 0) return known?.edits ?? [];

    const { editsIn } = this.comparison.setting.declarations;
    const loaded = this.comparison.after.programOf(error.tsconfig).getSourceFiles();
    const files = [...likely, ...loaded.map(({ fileName }) => fileName)];
    const byFile = new Map(files.map((file) => [file, editsIn(file)] as const).filter(([, edits]) => edits.length > 0));
    const inFiles = guess.length > 0 && isGone(error, this.without(guess)) ? guess : this.narrow(error, byFile);
    const inDeclarations = this.narrow(
      error,
      groupBy(inFiles, ({ file, name }) => `${file} ${name}`),
    );
    const edits = this.narrow(
      error,
      groupBy(inDeclarations, ({ file, name, transform }) => `${file} ${name} ${transform}`),
    );
    if (this.budget.trials <= 0) return [];
    if (edits.length > 0) this.known.push({ edits, without: this.without(edits) });
    return edits;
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
