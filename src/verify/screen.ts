import type { Scope, Statement } from "../analyse/model.js";
import { countWhile, groupBy, memoize } from "../collections.js";
import { trace } from "../plan/trace.js";
import type { Declared } from "./affected.js";
import { mayBeNew } from "./diagnose.js";
import { NativeCompiler } from "./native-compiler.js";
import { nativeProgramOf } from "./native-program.js";
import type { Due, Round } from "./round.js";
import type { VerifyTask } from "./verify.js";

/** The native checker is about this many times faster, but can only check whole files. */
const NATIVE_SPEED = 4;

/**
 * Has the native checker clear the statements that still compile, which is nearly all, so that the bundled one need
 * only look at the rest. Without it, or if it fails, nothing is cleared.
 */
export class Screen {
  private compiler: NativeCompiler | undefined;

  constructor(private readonly round: Round) {}

  async open(tasks: VerifyTask[], executable: string | undefined): Promise<void> {
    const scopes = tasks.filter((task) => this.filesOf(task).size > 0).map(({ scope }) => scope);
    if (executable === undefined || scopes.length === 0) return;
    const program = nativeProgramOf(scopes, this.round);
    try {
      this.compiler = new NativeCompiler(executable);
      await this.compiler.open(program);
    } catch (error) {
      this.giveUp(error);
    }
  }

  /** The due statements that it could not clear. */
  async suspectsOf(task: VerifyTask): Promise<Due[]> {
    const due = this.round.dueFor(task);
    const files = this.filesOf(task);
    if (files.size === 0) return due;
    const diagnostics = await this.compiler?.diagnose([...files.keys()]).catch((error) => this.giveUp(error));
    if (!diagnostics) return due;

    const cleared = new Set<Statement | undefined>([...files.values()].flat());
    for (const { fileName = "", code, pos } of diagnostics) {
      const rewritten = this.round.rewritten(fileName);
      if (!mayBeNew(code, pos, rewritten)) continue;
      const offset = rewritten?.spliced.originalOffset(pos) ?? pos;
      const statements = files.get(fileName) ?? [];
      cleared.delete(statements[countWhile(statements, ({ start }) => start <= offset) - 1]);
    }
    return due.filter((one) => !this.reportedAt(one, task.scope).every(({ statement }) => cleared.has(statement)));
  }

  close(): void {
    this.compiler?.close();
    this.compiler = undefined;
  }

  /** The files to check, each with all of its statements. */
  private readonly filesOf = memoize((task: VerifyTask): Map<string, Statement[]> => {
    const { scope, broken } = task;
    // These look at too few statements to repay loading a program twice.
    if (broken || scope.world !== undefined) return new Map();
    const wanted = this.round.dueFor(task).flatMap((one) => this.reportedAt(one, scope));
    const byPath = groupBy(wanted, ({ unit, statement }) => this.round.workspace.pathOf(unit, statement.file));
    const files = new Map<string, Statement[]>();
    for (const [path, some] of byPath) {
      const { unit, statement } = some[0]!;
      const all = this.statementsByFile(unit).get(statement.file)!;
      const share = weightOf(new Set(some.map((one) => one.statement)));
      if (unit !== scope.unit || share * NATIVE_SPEED >= weightOf(all)) files.set(path, all);
    }
    return files;
  });

  /** The compiler reports on the bases of a class or interface at its first declaration, wherever that is. */
  private reportedAt({ statement, extent }: Due, { unit, closure }: Scope): Declared[] {
    const concernsBases = extent === "whole" || statement.obligations.some(([, kind]) => kind === "override");
    const namesakes = concernsBases ? this.round.reach.namesakesOf(statement) : [];
    return namesakes.length > 1 ? namesakes.filter((other) => closure.includes(other.unit)) : [{ unit, statement }];
  }

  private readonly statementsByFile = memoize((unit: number) =>
    groupBy(this.round.allStatementsOf(unit), ({ file }) => file),
  );

  private giveUp(error: unknown): undefined {
    if (this.compiler) trace(() => `going on without the native checker: ${String(error)}`);
    this.close();
  }
}

function weightOf(statements: Iterable<Statement>): number {
  return [...statements].reduce((sum, { obligations }) => sum + obligations.length, 0);
}
