import path from "node:path";
import { ts as bundled } from "ts-morph";
import { UserError } from "../base/errors.js";
import { isInNodeModules, realPath, relativePath } from "../base/paths.js";
import { standingOf, type Standing } from "../install/standing.js";
import { loadCompiler, type Compiler } from "../program/compiler.js";
import {
  chosenTsconfig,
  describeDiagnostic,
  optionsFor,
  readTsconfigs,
  withSources,
  type ShowPath,
  type Tsconfig,
} from "../program/tsconfig.js";
import { Comparison } from "./compare/comparison.js";
import type { Failure } from "./compare/compilation.js";
import type { Texts, Versions } from "./compare/declarations.js";
import { Programs } from "./compare/programs.js";
import { marksIn, mayHaveMarks, type ExistingMark } from "./marks/existing.js";
import { findUnchecked } from "./not-covered.js";
import type { ExplainOptions, NewError, Place, ProjectReport } from "./results.js";

/** What is in the project's sources besides errors. */
export interface Contents {
  marks: ExistingMark[];
  /** The marks whose need the compiler can judge, since no file that it cannot read depends on them. */
  judgeable: ExistingMark[];
  report: ProjectReport;
}

/** The project's tsconfigs, and the compiler that checks them. */
interface Sources {
  ts: Compiler;
  /** False when the bundled compiler stands in for one that has no JavaScript API, or for none. */
  isInstalled: boolean;
  /** A referenced one comes before those that reference it. */
  tsconfigs: Tsconfig[];
}

function openSources(cwd: string, project: string | undefined, show: ShowPath): Sources {
  const all = readTsconfigs(chosenTsconfig(cwd, project), show);
  const tsconfigs = withSources(all, show);
  const compiler = all.findLast((tsconfig) => tsconfig.compiler)?.compiler;
  const ts = loadCompiler(compiler);
  if (!ts) return { ts: bundled, isInstalled: false, tsconfigs };
  return {
    ts,
    isInstalled: true,
    tsconfigs: tsconfigs.map((one) => ({ ...one, compiler, options: optionsFor(ts, one) })),
  };
}

/** One run of `explain` or `adopt` on a project. */
export class Session {
  private constructor(
    readonly options: ExplainOptions,
    readonly standing: Standing,
    readonly show: ShowPath,
    private readonly sources: Sources,
    private readonly programs: Programs,
  ) {}

  static async open(options: ExplainOptions): Promise<Session> {
    const cwd = realPath(options.cwd ?? process.cwd());
    if (cwd === undefined) throw new UserError(`${options.cwd} does not exist.`, "Check the path.");
    const show: ShowPath = (file) => relativePath(cwd, file);
    const sources = openSources(cwd, options.project, show);
    const standing = await standingOf(options.project === undefined ? cwd : path.resolve(cwd, options.project));
    const coversLibrary = standing.jobs.some(({ found, settings }) => found.kind === "standard-library" && settings);
    return new Session(options, standing, show, sources, new Programs(sources.ts, coversLibrary));
  }

  get onDisk(): Texts {
    return this.programs.onDisk;
  }

  compare<Installed extends Versions>(declarations: Installed): Comparison<Installed> {
    return new Comparison({ programs: this.programs, tsconfigs: this.sources.tsconfigs, declarations });
  }

  newErrorsOf(project: Comparison): Failure[] {
    return project.newErrors({ onFile: (done, total) => this.options.onProgress?.({ stage: "verify", done, total }) });
  }

  /** Fails on a syntax error, which would keep `tsc` from reporting any other. */
  contentsOf(project: Comparison): Contents {
    const { ts, isInstalled, tsconfigs } = this.sources;
    const marksByFile = new Map<string, ExistingMark[]>();
    for (const tsconfig of tsconfigs.toReversed()) {
      const program = project.after.programOf(tsconfig);
      for (const source of program.getSourceFiles()) {
        if (source.isDeclarationFile || isInNodeModules(source.fileName) || marksByFile.has(source.fileName)) continue;
        const [error] = program.getSyntacticDiagnostics(source);
        if (error) {
          throw new UserError(describeDiagnostic(error, source.fileName, this.show), "Correct it and run again.");
        }
        marksByFile.set(source.fileName, mayHaveMarks(source.text) ? marksIn(ts, source) : []);
      }
    }
    const { unchecked, mayBeRead } = findUnchecked(project.setting, [...marksByFile.keys()]);
    return {
      marks: [...marksByFile.values()].flat(),
      judgeable: [...marksByFile].flatMap(([file, marks]) => (marks.length > 0 && mayBeRead(file) ? [] : marks)),
      report: {
        root: this.standing.inventory.project.root,
        compiler: { version: ts.version, source: isInstalled ? "installed" : "bundled" },
        notCovered: unchecked.map((group) => ({ ...group, files: group.files.map(this.show) })),
      },
    };
  }

  describe({ file, start, code, message }: Failure, project: Comparison, sources: Place[] = []): NewError {
    return { ...this.placeAt(file, project.after.texts(file) ?? project.textOf(file), start), code, message, sources };
  }

  placeAt(file: string, text: string, offset: number): Place {
    const above = text.slice(0, offset).split(/\r\n?|\n/);
    const column = above.at(-1)!.length + 1;
    const line = /.*/.exec(text.slice(offset - column + 1))![0];
    return { file: this.show(file), line: above.length, column, text: excerptOf(line, column - 1) };
  }
}

const WIDEST_EXCERPT = 110;

/** A line without its indentation. Of a long one, only what is near an offset. */
export function excerptOf(line: string, offset: number): string {
  if (line.trim().length <= WIDEST_EXCERPT) return line.trim();
  const start = Math.max(0, Math.min(offset - WIDEST_EXCERPT / 2, line.length - WIDEST_EXCERPT));
  const end = start + WIDEST_EXCERPT;
  return `${line.slice(0, start).trim() && "…"}${line.slice(start, end).trim()}${line.slice(end).trim() && "…"}`;
}
