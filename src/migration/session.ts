import path from "node:path";
import { ts as bundled } from "ts-morph";
import { UserError } from "../base/errors.js";
import { parseOrEmpty } from "../base/json.js";
import { isInNodeModules, realPath, relativePath } from "../base/paths.js";
import { excerptOf, positionIn } from "../base/text/position.js";
import { readText } from "../base/text/read.js";
import { toolBuild } from "../base/tool.js";
import { timed } from "../engine/model/trace.js";
import { Cache } from "../engine/rounds/cache.js";
import { limitHeapGrowth } from "../engine/threads/start-worker.js";
import { cacheFor } from "../install/cache-folders.js";
import { openImports, standingOf, type Standing } from "../install/standing.js";
import { loadCompiler, type Compiler } from "../program/compiler.js";
import { explainingDepth } from "../program/depth.js";
import { translationOf } from "../program/frameworks/translation.js";
import { describeDiagnostic, optionsFor, type ShowPath, type Tsconfig } from "../program/tsconfig.js";
import { testSourcesIn } from "../project/test-sources.js";
import {
  namedTsconfigs,
  tsconfigsBehind,
  tsconfigsForStrays,
  workspaceTsconfigs,
  type Choice,
  type NotCovered,
} from "../project/tsconfigs.js";
import { Workspace } from "../project/workspace.js";
import { Comparison, type Setting } from "./compare/comparison.js";
import type { Failure } from "./compare/compilation.js";
import type { Declarations, Texts, Versions } from "./compare/declarations.js";
import { Programs } from "./compare/programs.js";
import { Verdicts } from "./compare/verdicts.js";
import { marksOf, type ExistingMark } from "./marks/existing.js";
import { findNotCovered, mayBeRead, standInWarnings, uncheckedSources } from "./not-covered.js";
import type { AdoptOptions, ExplainOptions, NewError, Place, ProjectReport } from "./results.js";

/** What is in the project's sources besides errors. */
export interface Contents {
  marks: ExistingMark[];
  /** The marks whose need the compiler can judge: `adopt` could have written them, and no unchecked file depends on them. */
  judgeable: ExistingMark[];
  report: ProjectReport;
}

/** One run of `explain` or `adopt` on a project. */
export class Session {
  private constructor(
    readonly options: AdoptOptions,
    readonly standing: Standing,
    readonly show: ShowPath,
    readonly sources: Omit<Setting, "declarations">,
    private readonly choice: Choice,
  ) {}

  /** Opens the project, and does some work on it. */
  static async run<Result>(options: AdoptOptions, work: (session: Session) => Promise<Result>): Promise<Result> {
    limitHeapGrowth();
    const cwd = realPath(options.cwd ?? process.cwd());
    if (cwd === undefined) throw new UserError(`${options.cwd} does not exist.`, "Check the path.");
    const show: ShowPath = (file) => relativePath(cwd, file);
    const named = options.project === undefined ? undefined : namedTsconfigs(cwd, options.project, show);
    const standing = await standingOf(path.resolve(cwd, options.project ?? "."), true);
    const workspace = new Workspace(standing.inventory.project);
    const choice = named ?? workspaceTsconfigs(cwd, workspace, show);

    // The bundled compiler stands in for one that has no JavaScript API, or for none.
    const withCompiler = choice.tsconfigs.filter((tsconfig) => tsconfig.compiler);
    const compiler = (withCompiler.findLast((each) => choice.required.has(each.path)) ?? withCompiler.at(-1))?.compiler;
    const ts = loadCompiler(compiler);
    const tsconfigs = choice.tsconfigs.map((one) => (ts ? { ...one, compiler, options: optionsFor(ts, one) } : one));
    if (workspace.skipsLibCheck) for (const { options } of tsconfigs) options.skipLibCheck = true;
    const coversLibrary = standing.jobs.some(({ found, settings }) => found.kind === "standard-library" && settings);
    const programs = new Programs(ts ?? bundled, coversLibrary, verdictsFor(ts ?? bundled, standing, options));
    const isTest = testSourcesIn(workspace.project.root);

    const session = new Session(options, standing, show, { programs, tsconfigs, workspace, isTest }, choice);
    const trees = (): bundled.SourceFile[] => tsconfigs.flatMap((each) => programs.outlineOf(each).getSourceFiles());
    return explainingDepth(programs.ts, trees, show, async () => {
      for (const tsconfig of tsconfigs) await programs.open(tsconfig);
      for (const tsconfig of named ? [] : tsconfigsForStrays(uncheckedSources(session.sources), tsconfigs)) {
        await programs.open(tsconfig);
        tsconfigs.push(tsconfig);
      }
      const result = await work(session);
      programs.verdicts.save(tsconfigs);
      return result;
    });
  }

  get onDisk(): Texts {
    return this.sources.programs.onDisk;
  }

  compare<Installed extends Versions>(declarations: Installed): Comparison<Installed> {
    return new Comparison({ ...this.sources, declarations });
  }

  newErrorsOf(project: Comparison): Failure[] {
    const onFile = (done: number, total: number): void => this.options.onProgress?.({ stage: "verify", done, total });
    return timed(
      () => "checking the project",
      () => project.newErrors({ onFile }),
    );
  }

  contentsOf(project: Comparison<Declarations>): Contents {
    const { programs, tsconfigs } = this.sources;
    for (const tsconfig of tsconfigs.filter((each) => !each.strays && this.choice.required.has(each.path)))
      this.requireSyntax(tsconfig);
    const marks = marksOf(project);
    const { notCovered, shown } = this.gaps();
    return {
      marks,
      judgeable: marks.filter(
        ({ file, isHandWritten }) => !isHandWritten && !mayBeRead(file, notCovered, this.sources),
      ),
      report: {
        root: this.standing.inventory.project.root,
        compiler: { version: programs.ts.version, source: programs.ts === bundled ? "bundled" : "installed" },
        tsconfigs: [...new Set(tsconfigs.flatMap(tsconfigsBehind).map((tsconfig) => this.show(tsconfig.path)))],
        ...shown,
      },
    };
  }

  /** What the run cannot vouch for: with absolute paths, and as it is reported. */
  gaps(): { notCovered: NotCovered[]; shown: Pick<ProjectReport, "notCovered" | "warnings"> } {
    const notCovered = findNotCovered(this.sources, this.options.project === undefined);
    const named = notCovered.map((group) => ({ ...group, files: group.files.map(this.show) }));
    return {
      notCovered,
      shown: {
        notCovered: [...this.choice.notCovered, ...named],
        warnings: [...standInWarnings(this.sources), ...openImports(this.standing)],
      },
    };
  }

  /** A syntax error would keep `tsc` from reporting any other. */
  private requireSyntax(tsconfig: Tsconfig): void {
    const program = this.sources.programs.outlineOf(tsconfig);
    for (const source of program.getSourceFiles()) {
      if (source.isDeclarationFile || isInNodeModules(source.fileName) || translationOf(source)) continue;
      const [error] = program.getSyntacticDiagnostics(source);
      if (error)
        throw new UserError(describeDiagnostic(error, source.fileName, this.show), "Correct it and run again.");
    }
  }

  describe({ file, start, code, message }: Failure, project: Comparison, sources: Place[] = []): NewError {
    return { ...this.placeAt(file, project.after.texts(file) ?? project.textOf(file), start), code, message, sources };
  }

  placeAt(file: string, text: string, offset: number): Place {
    const { line, column } = positionIn(text, offset);
    const whole = /.*/.exec(text.slice(offset - column + 1))![0];
    return { file: this.show(file), line, column, text: excerptOf(whole, column - 1) };
  }
}

/** The package.json files and the links between packages decide where an import leads. */
function verdictsFor(ts: Compiler, { inventory: { project, discovery } }: Standing, options: ExplainOptions): Verdicts {
  const folders = cacheFor(project.root, options);
  const resolving = [project.root, ...project.members].map((folder) => {
    const { exports, imports, main, types } = parseOrEmpty(readText(`${folder}/package.json`));
    return [exports, imports, main, types];
  });
  const salt = [
    toolBuild(),
    discovery.layout,
    discovery.packages.map((found) => found.kind === "project" || found.packageJsonHash),
    resolving,
  ];
  return new Verdicts(ts, folders && new Cache(folders.directories, folders), JSON.stringify(salt));
}
