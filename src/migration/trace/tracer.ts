import { inspect } from "node:util";
import type { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { isInNodeModules } from "../../base/paths.js";
import { trace } from "../../engine/model/trace.js";
import { lensOf } from "../../places/lens.js";
import { shownSpanOf, translationOf, writtenSpanOf } from "../../program/frameworks/translation.js";
import { symbolOf } from "../../program/names.js";
import { findAll, nodeAt } from "../../program/syntax.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import { declarationsOfType } from "../../program/types/parts.js";
import type { Comparison } from "../compare/comparison.js";
import { keyOf, type Failure } from "../compare/compilation.js";
import { causeKeyOf, type Declarations, type Edit } from "../compare/declarations.js";
import { excuseFor, type Excuse } from "./excuses.js";
import { accountsOf, originOn } from "./leads.js";
import type { Lead, Sides } from "./sides.js";
import { FOR_EXPLAINING, Trials } from "./trials.js";

/** Why an error is there. */
export interface Finding {
  error: Failure;
  /** The edits to one declaration, by one transform. Empty if the error could not be traced. */
  edits: Edit[];
  /** The ways by which that declaration reaches the error. Empty if only a trial shows it. */
  leads: Lead[];
  /** Set when the user has nothing to fix. */
  excuse?: Excuse;
}

/** Traces the errors of one comparison. */
export class Tracer {
  private readonly trials: Trials;

  /** Kept for the projects that have errors, since their checkers have done most of the work already. */
  private readonly programsOf = memoize((tsconfig: Tsconfig) => ({
    before: this.comparison.before.programOf(tsconfig),
    after: this.comparison.after.programOf(tsconfig),
  }));

  constructor(
    private readonly comparison: Comparison<Declarations>,
    limits = FOR_EXPLAINING,
  ) {
    this.trials = new Trials(comparison, limits);
  }

  readonly isTest = (file: string): boolean => this.comparison.setting.isTest(file);

  sidesOf(tsconfig: Tsconfig): Sides {
    const { programs, declarations } = this.comparison.setting;
    const { before, after } = this.programsOf(tsconfig);
    const isOwn = (node: ts.Node): boolean => {
      const file = node.pos < 0 ? undefined : node.getSourceFile();
      return !!file && !isInNodeModules(file.fileName) && after.getSourceFile(file.fileName) === file;
    };
    const { editsIn } = declarations;
    const ownSpanOf: Sides["ownSpanOf"] = (node) => programs.named(writtenSpanOf(node));
    return {
      ts: programs.ts,
      before: before.getTypeChecker(),
      after: after.getTypeChecker(),
      lens: lensOf(programs.ts, before),
      isOwn,
      ownSpanOf,
      editsIn,
    };
  }

  /** The node that the compiler underlines, if it is in one of the project's files. */
  nodeOf({ tsconfig, translated, ...written }: Failure): ts.Node | undefined {
    const { before } = this.programsOf(tsconfig);
    const names = translated ? [translated.file] : this.comparison.setting.programs.filesOf(tsconfig).get(written.file);
    const trees = (names ?? [])
      .flatMap((name) => before.getSourceFile(name) ?? [])
      .filter(this.sidesOf(tsconfig).isOwn);
    const { start, end } = translated ?? written;
    const isReportedThere = (node: ts.Node): node is ts.Node => {
      const span = this.comparison.setting.programs.named(shownSpanOf(node));
      return span?.start === start && span.end === end && span.file === written.file;
    };
    return trees
      .toReversed()
      .map((tree) =>
        translated || !translationOf(tree) ? nodeAt(tree, start, end) : findAll(tree, isReportedThere).at(-1),
      )
      .find((node) => node?.parent);
  }

  *accountsOf(error: Failure): Generator<Lead[]> {
    const node = this.nodeOf(error);
    try {
      if (node) yield* accountsOf(this.sidesOf(error.tsconfig), node);
    } catch (fault) {
      // The checker throws on some questions about odd code. Trials need no answers, and still find the cause.
      trace(() => `no trail for ${keyOf(error)}: ${inspect(fault)}`);
    }
  }

  /** A cause is given only if it is certain: the value's trail shows it, or the error goes away without it. */
  explain(errors: Failure[], onError: (done: number) => void): Finding[] {
    const accounts = errors.map((error, done) => (onError(done), this.firstAccountOf(error)));
    const isShown = (account: Lead[]): boolean => account.length > 0 && account.every(({ isCertain }) => isCertain);
    const proven = this.provenCausesOf(errors.filter((_, index) => !isShown(accounts[index]!)));
    return errors.map((error, index) => {
      const account = accounts[index]!;
      const guessed = account.flatMap(({ edits }) => edits);
      const causes = proven.get(error) ?? guessed;
      const main = guessed.find((edit) => causes.includes(edit)) ?? causes[0];
      const isSame = (edit: Edit): boolean => main !== undefined && causeKeyOf(edit) === causeKeyOf(main);
      const agreeing = account.filter((lead) => lead.edits.some(isSame));
      // A trial can find another edit than the trail guessed, and the value has still come that way.
      const leads = agreeing.length > 0 || !main ? agreeing : this.valueLeadsOf(error);
      return { error, edits: causes.filter(isSame), leads, excuse: this.excuseOf(error) };
    });
  }

  private valueLeadsOf(error: Failure): Lead[] {
    const [account = []] = this.accountsOf(error);
    const { lens } = this.sidesOf(error.tsconfig);
    return account.filter((lead) => !lead.clash && originOn(lens, lead));
  }

  excuseOf(error: Failure): Excuse | undefined {
    const node = this.nodeOf(error);
    return node && excuseFor(this.sidesOf(error.tsconfig), node, this.firstAccountOf(error));
  }

  /** Slow but certain: for each error, the edits without which it goes away. Empty if the search was given up. */
  provenCausesOf(errors: Failure[]): Map<Failure, Edit[]> {
    const guessOf = (error: Failure): Edit[] => this.firstAccountOf(error).flatMap(({ edits }) => edits);
    // An error that shows only once another is silenced cannot be seen to go away.
    const suspects = errors
      .filter((error) => this.comparison.has("after", error))
      .map((error) => ({ error, guess: guessOf(error), likely: (): ts.Declaration[] => this.declarationsNear(error) }));
    const proven = this.trials.causesOf(suspects);
    return new Map(errors.map((error) => [error, proven.get(error) ?? guessOf(error)]));
  }

  readonly firstAccountOf = memoize((error: Failure): Lead[] => {
    for (const account of this.accountsOf(error)) if (account.some(({ edits }) => edits.length > 0)) return account;
    return [];
  });

  /** What the names in an error's statement refer to, and what the values on its trails are declared as. */
  private declarationsNear(error: Failure): ts.Declaration[] {
    const { ts, before } = this.sidesOf(error.tsconfig);
    const statement = ts.findAncestor(this.nodeOf(error), ts.isStatement);
    const trails = [...this.accountsOf(error)].flat().flatMap(({ trail }) => trail);
    const names = [...(statement ? [statement] : []), ...trails].flatMap((node) => findAll(node, ts.isIdentifier));
    return [...new Set(names)].flatMap((name) => {
      const type = before.getNonNullableType(before.getTypeAtLocation(name));
      return [...(symbolOf(ts, before, name)?.declarations ?? []), ...declarationsOfType(type)];
    });
  }
}
