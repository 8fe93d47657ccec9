import type { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { isInNodeModules } from "../../base/paths.js";
import { translationOf } from "../../program/frameworks/translation.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import type { Texts } from "./declarations.js";
import type { Programs } from "./programs.js";
import type { Complaint, State } from "./verdicts.js";

export interface Failure extends Complaint {
  tsconfig: Tsconfig;
}

/** The project's sources compiled against one set of texts. A file is checked when it is first asked about. */
export class Compilation {
  private readonly known = memoize<Tsconfig, Map<string, Failure[]>>(() => new Map());
  private readonly stateOf = memoize((tsconfig: Tsconfig): State =>
    this.programs.verdicts.stateOf(
      tsconfig,
      this.programOf(tsconfig),
      (file) => this.texts(file) ?? this.programs.onDisk(file),
    ),
  );
  /** One at a time, since a repository can have more projects than fit in memory. */
  private open: { tsconfig: Tsconfig; program: ts.Program } | undefined;

  constructor(
    private readonly programs: Programs,
    readonly texts: Texts,
  ) {}

  programOf(tsconfig: Tsconfig): ts.Program {
    if (this.open?.tsconfig !== tsconfig) this.open = { tsconfig, program: this.programs.create(tsconfig, this.texts) };
    return this.open.program;
  }

  errorsIn(tsconfig: Tsconfig, file: string): Failure[] {
    const known = this.known(tsconfig);
    return (this.programs.filesOf(tsconfig).get(file) ?? []).flatMap((name) => {
      if (!known.has(name)) {
        const state = this.stateOf(tsconfig);
        const errors = this.programs.verdicts.recall(tsconfig, state, name) ?? this.check(tsconfig, name);
        state.errors.set(name, errors);
        known.set(
          name,
          errors.map((error) => ({ ...error, tsconfig })),
        );
      }
      return known.get(name)!.filter((error) => error.file === file);
    });
  }

  /** Whether a file can see anything that differs in another compilation. */
  differsFor(tsconfig: Tsconfig, file: string, other: Compilation): boolean {
    const affected = this.stateOf(tsconfig).affectedSince(other.stateOf(tsconfig));
    return (this.programs.filesOf(tsconfig).get(file) ?? []).some((name) => affected.has(name));
  }

  /** Frees the checker. The errors that it found stay known. */
  close(): void {
    this.open = undefined;
  }

  private check(tsconfig: Tsconfig, file: string): Complaint[] {
    const { ts } = this.programs;
    const program = this.programOf(tsconfig);
    const source = program.getSourceFile(file);
    if (!source) return [];
    const { declaration, composite } = tsconfig.options;
    const translation = translationOf(source);
    const diagnostics = [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
      ...(declaration || composite ? program.getDeclarationDiagnostics(source) : []),
    ];
    return diagnostics
      .filter(({ category }) => category === ts.DiagnosticCategory.Error)
      .flatMap(({ start = 0, length = 0, code, messageText }) => {
        const span = { file, start, end: start + length };
        const written = this.programs.named(translation ? translation.reportedAt(start, span.end, code) : span);
        const line = source.getLineAndCharacterOfPosition(start).line + 1;
        const message = ts.flattenDiagnosticMessageText(messageText, "\n");
        return written ? { ...written, line, code, message, translated: translation && span } : [];
      });
  }
}

/**
 * Whether two errors of one file are the same complaint. Messages name types, which a rewrite changes, so they are not
 * compared. In an installed file a rewrite moves offsets too, but keeps lines.
 */
export function isSameError(left: Failure, right: Failure): boolean {
  if (isInNodeModules(left.file)) return left.line === right.line && left.code === right.code;
  return left.start === right.start && (left.code === right.code || left.end === right.end);
}

/** Tells errors apart, and is equal for a file's error in each project that includes the file. */
export function keyOf({ file, start, code }: Failure): string {
  return `${file}:${start} ${code}`;
}
