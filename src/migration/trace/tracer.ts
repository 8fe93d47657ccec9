import { inspect } from "node:util";
import type { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { isInNodeModules } from "../../base/paths.js";
import { trace } from "../../engine/model/trace.js";
import { symbolOf } from "../../program/names.js";
import { findAll, nodeAt } from "../../program/syntax.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import type { Comparison } from "../compare/comparison.js";
import { keyOf, type Failure } from "../compare/compilation.js";
import type { Declarations, Edit } from "../compare/declarations.js";
import { accountsOf } from "./leads.js";
import type { Lead, Sides } from "./sides.js";
import { Trials } from "./trials.js";

/** Why an error is there. */
export interface Finding {
  /** The edits to one declaration, by one transform. Empty if the error could not be traced. */
  edits: Edit[];
  /** The ways by which that declaration reaches the error. Empty if it was found by trial. */
  leads: Lead[];
}

/** Traces the errors of one comparison. */
export class Tracer {
  private readonly trials: Trials;

  /** Kept for the projects that have errors, since their checkers have done most of the work already. */
  private readonly programsOf = memoize((tsconfig: Tsconfig) => ({
    before: this.comparison.before.programOf(tsconfig),
    after: this.comparison.after.programOf(tsconfig),
  }));

  constructor(private readonly comparison: Comparison<Declarations>) {
    this.trials = new Trials(comparison);
  }

  sidesOf(tsconfig: Tsconfig): Sides {
    const { programs, declarations } = this.comparison.setting;
    const { before, after } = this.programsOf(tsconfig);
    const isOwn = (node: ts.Node): boolean => {
      const file = node.pos < 0 ? undefined : node.getSourceFile();
      return !!file && !isInNodeModules(file.fileName) && after.getSourceFile(file.fileName) === file;
    };
    const { editsIn } = declarations;
    return { ts: programs.ts, before: before.getTypeChecker(), after: after.getTypeChecker(), isOwn, editsIn };
  }

  /** The node that the compiler underlines, if it is in one of the project's files. */
  nodeOf({ tsconfig, file, start, end }: Failure): ts.Node | undefined {
    const source = this.programsOf(tsconfig).before.getSourceFile(file);
    const node = source && this.sidesOf(tsconfig).isOwn(source) ? nodeAt(source, start, end) : undefined;
    return node === source ? undefined : node;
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

  explain(error: Failure): Finding {
    const account = this.firstAccountOf(error);
    const edits = account.find((lead) => lead.edits.length > 0)?.edits ?? this.provenCauseOf(error);
    const isSame = (edit: Edit): boolean => causeKeyOf(edit) === causeKeyOf(edits[0]!);
    return { edits: edits.filter(isSame), leads: account.filter((lead) => lead.edits.some(isSame)) };
  }

  /** Slow but certain: edits without which the error goes away. Empty if the search was given up. */
  provenCauseOf(error: Failure): Edit[] {
    const guess = this.firstAccountOf(error).flatMap(({ edits }) => edits);
    // An error that shows only once another is silenced cannot be seen to go away.
    if (!this.comparison.has("after", error)) return guess;
    return this.trials.causeOf(error, guess, this.filesNamedNear(error));
  }

  private firstAccountOf(error: Failure): Lead[] {
    for (const account of this.accountsOf(error)) if (account.some(({ edits }) => edits.length > 0)) return account;
    return [];
  }

  /** The files that declare the names in an error's statement. */
  private filesNamedNear(error: Failure): string[] {
    const { ts, before } = this.sidesOf(error.tsconfig);
    const statement = ts.findAncestor(this.nodeOf(error), ts.isStatement);
    return (statement ? findAll(statement, ts.isIdentifier) : [])
      .flatMap((name) => symbolOf(ts, before, name)?.declarations ?? [])
      .map((declaration) => declaration.getSourceFile().fileName);
  }
}

export function causeKeyOf(edit: Edit): string {
  return `${edit.package}@${edit.version} ${edit.name} ${edit.transform}`;
}
