import { countWhile, flatMap, groupBy, memoize } from "../../../base/collections.js";
import { nativeMemoryLimit } from "../../model/memory.js";
import { countOf, type Scope, type Statement, type VerifyTask } from "../../model/stage-results.js";
import { trace } from "../../model/trace.js";
import type { Declared } from "../round/affected.js";
import { mayBeNew } from "../round/diagnose.js";
import type { Round } from "../round/round.js";
import { NativeCompiler, type NativeDiagnostic } from "./native-compiler.js";
import { nativeProgramOf } from "./native-program.js";
import { nativeTextOf } from "./native-text.js";

/** The native checker is about this many times faster, but can only check whole files. */
const NATIVE_SPEED = 4;
/** The slowest real files take a few seconds. */
const PATIENCE_MS = 30_000;
/** It keeps about 35 bytes in use for each byte of text. With a limit near that, half of its time goes on collecting. */
const LIMIT_PER_BYTE = 50;
const LEAST_LIMIT = 360 * 2 ** 20;
/** At this many times what it should need, a type is growing without end. */
const RUNAWAY_FACTOR = 3;
/** It starts to collect early at this share of the memory at which it is stopped. */
const SOFT_SHARE = 0.8;
/** Up to this many needless comparisons with bases cost less than loading the file into the bundled compiler. */
const FEW_COMPARISONS = 20;
/** Added to each task's count of comparisons, so that a task with one override and nothing else does not rank first. */
const SMALL_TASK = 20;

/**
 * Has the native checker clear the statements that still compile, which is nearly all, so that the bundled one need
 * only look at the rest. Without it, or if it fails, nothing is cleared.
 */
export class NativePass {
  private compiler: NativeCompiler | undefined;

  constructor(private readonly round: Round) {}

  async open(tasks: VerifyTask[], executable: string | undefined): Promise<void> {
    if (executable === undefined) return;
    const focuses = tasks
      .map((task) => ({ scope: task.scope, paths: [...this.filesOf(task).keys()] }))
      .filter(({ paths }) => paths.length > 0);
    if (focuses.length === 0) return;
    const program = nativeProgramOf(focuses, tasks.flatMap(this.pathsToParse), this.round);
    const bytes = [...program.texts.values()].reduce((sum, text) => sum + text.length, 0);
    const wanted = this.round.workspace.install.savesMemory ? Math.max(LEAST_LIMIT, bytes * LIMIT_PER_BYTE) : Infinity;
    const hard = Math.min(wanted * RUNAWAY_FACTOR, nativeMemoryLimit());
    try {
      this.compiler = new NativeCompiler(executable, Number(process.env.SOUNDLY_TYPED_NATIVE_TIMEOUT) || PATIENCE_MS, {
        soft: Math.min(wanted, hard * SOFT_SHARE),
        hard,
      });
      await this.compiler.open(program);
    } catch (error) {
      this.giveUp(error);
    }
  }

  /**
   * The statements that the bundled compiler must still check: those in which the native one found an error, or that it
   * skipped.
   */
  async suspectsOf(task: VerifyTask): Promise<Statement[]> {
    const [paths, files] = [this.pathsToParse(task), this.filesOf(task)];
    // Checking an interface's first declaration can put an error into a file that was asked about before.
    const isMerged = (one: Statement): boolean => this.reportedAt(one, task.scope).length > 1;
    const again = [...files].flatMap(([path, statements]) => (statements.some(isMerged) ? path : []));
    const [syntactic, semantic] = await Promise.all([
      this.diagnose("Syntactic", paths),
      this.diagnose("Semantic", [...files.keys(), ...again]),
    ]);
    const unparsable = this.round.unparsableAmong(syntactic?.length === 0 ? [] : paths, task);
    const uncleared = semantic ? this.unclearedBy(semantic, task) : this.round.dueFor(task);
    return [...new Set([...uncleared, ...unparsable])];
  }

  /**
   * Tasks come first if many of their comparisons are overrides, so that the bundled checker has their errors to trace
   * while the rest are cleared.
   */
  likeliestFirst(tasks: VerifyTask[]): VerifyTask[] {
    const risk = memoize((task: VerifyTask) => {
      const statements = [...this.filesOf(task).values()].flat();
      const comparisons = statements.reduce((sum, { obligations }) => sum + countOf(obligations), 0);
      return weightOf(statements) / (comparisons + SMALL_TASK);
    });
    return tasks.toSorted((a, b) => risk(b) - risk(a));
  }

  /** Settles once the checker has owed an answer for some seconds, and so may be stuck. Only the latest call's does. */
  stall(): Promise<undefined> {
    return new Promise((resolve) => this.compiler && (this.compiler.onStall = () => resolve(undefined)));
  }

  get isOpen(): boolean {
    return this.compiler !== undefined;
  }

  close(): void {
    this.compiler?.close();
    this.compiler = undefined;
  }

  private async diagnose(...request: Parameters<NativeCompiler["diagnose"]>): Promise<NativeDiagnostic[] | undefined> {
    return this.compiler?.diagnose(...request).catch((error) => this.giveUp(error));
  }

  private unclearedBy(diagnostics: NativeDiagnostic[], task: VerifyTask): Statement[] {
    const files = this.filesOf(task);
    const cleared = new Set<Statement | undefined>([...files.values()].flat());
    for (const { fileName = "", code, pos } of diagnostics) {
      const rewritten = this.round.rewritten(fileName);
      const statements = files.get(fileName) ?? [];
      for (const inDraft of this.draftOffsetsIn(fileName)(pos)) {
        if (!mayBeNew(code, inDraft, rewritten) && !this.round.seesPluginEdit(task.scope)) continue;
        const offset = rewritten?.spliced.originalOffset(inDraft) ?? inDraft;
        cleared.delete(statements[countWhile(statements, ({ start }) => start <= offset) - 1]);
      }
    }
    return this.round
      .dueFor(task)
      .filter((one) => !this.reportedAt(one, task.scope).every(({ statement }) => cleared.has(statement)));
  }

  /** The files to check, each with all of its statements. */
  private readonly filesOf = memoize((task: VerifyTask): Map<string, Statement[]> => {
    const { scope, broken } = task;
    // Later rounds, and checks beside another standard library, have so few statements that the bundled compiler is
    // quicker.
    if (broken || scope.otherLibrary !== undefined || task.stallsNative) return new Map();
    // A folder for older compilers loads some of the rest of its package, and only the bundled compiler works out which.
    if (this.round.workspace.graph.isVersionFolder(scope.unit)) return new Map();
    // An excluded package is spared all but a few statements, and the native checker would take their whole files.
    if (this.round.workspace.graph.packageOf(scope.unit).checked) return new Map();
    const wanted = new Set(flatMap(this.round.dueFor(task), (one) => this.reportedAt(one, scope)));
    const byPath = groupBy(wanted, ({ unit, statement }) => this.round.workspace.pathOf(unit, statement.file));
    const files = new Map<string, Statement[]>();
    for (const [path, some] of byPath) {
      const { unit, statement } = some[0]!;
      const all = this.round.statementsByFile(unit).get(statement.file)!;
      const due = new Set(some.map((one) => one.statement));
      const needless = weightOf(all.filter((one) => !due.has(one)));
      if (unit !== scope.unit || needless <= Math.max(FEW_COMPARISONS, weightOf([...due]) * NATIVE_SPEED))
        files.set(path, all);
    }
    return files;
  });

  /** The compiler reports on the bases of a class or interface at its first declaration, wherever that is. */
  private reportedAt(statement: Statement, { unit, closure }: Scope): Declared[] {
    const namesakes = this.round.reach.namesakesOf(statement);
    return namesakes.length > 1 ? namesakes.filter((other) => closure.includes(other.unit)) : [{ unit, statement }];
  }

  private readonly pathsToParse = memoize((task: VerifyTask) => this.round.pathsToParse(task));

  private readonly draftOffsetsIn = memoize((path: string) => nativeTextOf(path, this.round).draftOffsets);

  private giveUp(error: unknown): undefined {
    if (this.compiler) trace(() => `going on without the native checker: ${String(error)}`);
    this.close();
  }
}

/** Comparing types with their bases is what can make a file slow to check. */
function weightOf(statements: Statement[]): number {
  return statements.reduce((sum, { obligations }) => sum + obligations.withBases, 0);
}
