import fs from "node:fs";
import path from "node:path";
import { globbySync } from "globby";
import { memoize } from "../base/collections.js";
import { UserError } from "../base/errors.js";
import { explained } from "../base/file-errors.js";
import { ancestorsOf, isDeclarationFile, joinPath, realPath, relativePath } from "../base/paths.js";
import { reasonsIn } from "../places/accepted.js";
import { isOwnSource } from "../program/sources.js";
import { readTsconfigs, type ShowPath, type Tsconfig } from "../program/tsconfig.js";
import { loadConfig } from "../project/config/load.js";
import { findProjectSync } from "../project/discover/project.js";
import { testSourcesIn } from "../project/test-sources.js";
import { applyBaseline } from "../rules/adoption/baseline.js";
import { FolderSettings } from "../rules/adoption/folders.js";
import { openBaseline } from "../rules/check-project.js";
import { failureOf, scanFile, type ScannedHole } from "../rules/scan-file.js";
import { LiveProgram } from "./live-program.js";

export type Report = Pick<ScannedHole, "finding" | "suggestion">;

export interface Request {
  file: string;
  /** What the editor holds, which may not have been saved. */
  text: string;
  cwd: string;
  /** The `project` of ESLint's settings, which means what `-p` does. */
  project: unknown;
}

/** Looking for changes on disk may take one part in this many of a run over many files. */
const REFRESH_SHARE = 20;
/** Finding out which files are tests reads every source, and the answer seldom changes. */
const TESTS_KEPT_MS = 30_000;

/** Checks one file at a time, and keeps its programs from one to the next. */
export class FileChecker {
  /** By the path of the tsconfig. */
  readonly #programs = new Map<string, LiveProgram>();
  /** By the path of a tsconfig: it, and those that it references. */
  readonly #tsconfigs = new Map<string, Tsconfig[]>();
  readonly #roots = new Map<string, string>();
  readonly #checkedSinceRefresh = new Set<string>();
  #testsIn = memoize(testSourcesIn);
  #reasonsIn = memoize(reasonsIn);
  #testsExpire = 0;
  #nextRefresh = 0;

  check(request: Request): { reports: Report[]; failure?: string } {
    const cwd = realPath(request.cwd) ?? request.cwd;
    const show: ShowPath = (file) => relativePath(cwd, file);
    const folder = realPath(path.dirname(request.file));
    if (!folder || !/\.([cm]?[jt]sx?|vue|svelte|astro)$/.test(request.file) || isDeclarationFile(request.file))
      return { reports: [] };
    const file = joinPath(folder, path.basename(request.file));
    try {
      this.#refreshIfDue(file);
      return { reports: this.#reportsOn({ ...request, file, cwd }, show) };
    } catch (error) {
      return { reports: [], failure: failureOf(show(file), explained(error)).message };
    }
  }

  #reportsOn({ file, text, cwd, project }: Request, show: ShowPath): Report[] {
    for (const entry of entriesFor(file, cwd, project)) {
      const tsconfigs = this.#tsconfigsAt(entry, show).filter(({ fileNames }) => fileNames.length > 0);
      // A file that no tsconfig lists is still checked if a listed one imports it.
      const listing = tsconfigs.find(({ fileNames }) => fileNames.includes(file));
      for (const tsconfig of listing ? [listing] : tsconfigs) {
        const live = this.#programs.get(tsconfig.path) ?? new LiveProgram();
        this.#programs.set(tsconfig.path, live);
        const subject = live.subjectWith(tsconfig, file, text);
        const { program } = subject;
        const source = program.getSourceFile(file);
        if (!source || !isOwnSource(program, source)) continue;

        const root = this.#rootOf(entry, cwd);
        const { config } = loadConfig(root);
        const settings = config.check ?? {};
        const entries = openBaseline(root, { cwd, settings }, show)?.entries ?? [];
        const folders = new FolderSettings(settings, root, this.#testsIn(root));
        const scan = scanFile(subject, source, { ...folders.of(file), config, reasonOf: this.#reasonsIn(root) }, show);
        return [
          ...applyBaseline(scan.holes, entries).failing,
          ...scan.suppressionProblems.map((finding) => ({ finding })),
        ];
      }
      if (listing) break;
    }
    return [];
  }

  /**
   * A file that comes round again means an editor, where anything may have been saved since. `eslint .` brings each
   * file once, and would spend its time on the disk if every one of them caused a look at all the others.
   */
  #refreshIfDue(file: string): void {
    const start = performance.now();
    if (start >= this.#testsExpire)
      [this.#testsIn, this.#testsExpire] = [memoize(testSourcesIn), start + TESTS_KEPT_MS];
    if (this.#checkedSinceRefresh.has(file) || start >= this.#nextRefresh) {
      this.#tsconfigs.clear();
      this.#reasonsIn = memoize(reasonsIn);
      this.#checkedSinceRefresh.clear();
      for (const live of this.#programs.values()) live.forgetChanged();
      this.#nextRefresh = start + REFRESH_SHARE * (performance.now() - start);
    }
    this.#checkedSinceRefresh.add(file);
  }

  #tsconfigsAt(entry: string, show: ShowPath): Tsconfig[] {
    const tsconfigs = this.#tsconfigs.get(entry) ?? readTsconfigs(entry, show);
    this.#tsconfigs.set(entry, tsconfigs);
    return tsconfigs;
  }

  #rootOf(entry: string, cwd: string): string {
    const root = this.#roots.get(entry) ?? findProjectSync(entry, cwd, globbySync).root;
    this.#roots.set(entry, root);
    return root;
  }
}

/** The tsconfigs to look for a file in, nearest first. */
function entriesFor(file: string, cwd: string, project: unknown): string[] {
  if (typeof project === "string") return [path.resolve(cwd, project)];
  if (project !== undefined) {
    throw new UserError(
      'ESLint\'s setting "soundly-typed.project" is not a string.',
      "Make it the path of a tsconfig.",
    );
  }
  return ancestorsOf(path.dirname(file))
    .map((folder) => joinPath(folder, "tsconfig.json"))
    .filter((tsconfig) => fs.existsSync(tsconfig));
}
