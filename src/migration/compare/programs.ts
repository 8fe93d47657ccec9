import fs from "node:fs";
import { libFolderInMemoryPath } from "@ts-morph/common";
import type { ts } from "ts-morph";
import { addTo, memoize } from "../../base/collections.js";
import { isDeclarationFile, isInNodeModules, realPath, unlessMissing } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import type { Compiler } from "../../program/compiler.js";
import { isComponent } from "../../program/frameworks/scripts.js";
import { translationOf, type Span, type Translation } from "../../program/frameworks/translation.js";
import { componentSupport, templateSupport } from "../../program/frameworks/translators.js";
import { readSource, type FileView } from "../../program/host.js";
import { TsconfigProject } from "../../program/project.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import { isOurReplacement } from "../../project/discover/replacement-packages.js";
import type { Texts } from "./declarations.js";
import type { Verdicts } from "./verdicts.js";

/** What a tree was parsed from. */
type Version = Translation | string | undefined;

/**
 * Builds programs from texts in memory. A text is parsed and bound once, so a file that is the same in two programs has
 * the same nodes in both, and one node can be put to both checkers.
 */
export class Programs {
  private readonly parsed = memoize<string, Map<Version, ts.SourceFile | undefined>>(() => new Map());
  /** An installed file is checked with the first project that loads it, and not again with each. */
  private readonly checkedInstalled = new Set<string>();
  private readonly added = new Set<string>();
  private readonly projects = new Map<Tsconfig, TsconfigProject>();

  /** Reads a file once, so that every program sees the same text whatever an editor does meanwhile. */
  readonly onDisk: Texts = memoize((file) => {
    if (file.startsWith(`${libFolderInMemoryPath}/`)) return readSource(this.ts, file);
    return unlessMissing(() => decode(fs.readFileSync(file)).text);
  });

  private readonly namesByRealPath = new Map<string, string>();

  /** Links can give one source several paths. It is read, reported and edited under the first that was asked about. */
  readonly nameOf = memoize((file: string): string => {
    const real = isInNodeModules(file) ? undefined : realPath(file);
    if (real === undefined) return file;
    if (!this.namesByRealPath.has(real)) this.namesByRealPath.set(real, file);
    return this.namesByRealPath.get(real)!;
  });

  /** @param hidesReplacements Passes over the packages of `lib --install`, when they only copy the compiler's library. */
  constructor(
    readonly ts: Compiler,
    private readonly hidesReplacements: boolean,
    readonly verdicts: Verdicts,
  ) {}

  /**
   * The files that a tsconfig has checked, each with the names in its program that stand for it. Those are its own name,
   * and the names of its translations.
   */
  readonly filesOf = memoize((tsconfig: Tsconfig) => {
    const files = new Map<string, string[]>();
    for (const tree of this.outlineOf(tsconfig).getSourceFiles()) {
      const { fileName } = tree;
      const isInstalled = isInNodeModules(fileName);
      const isSkipped =
        (tree.isDeclarationFile && tsconfig.options.skipLibCheck) ||
        (isInstalled && (isComponent(fileName) || !!tsconfig.strays || this.checkedInstalled.has(fileName)));
      if (isInstalled && !isSkipped) this.checkedInstalled.add(fileName);
      for (const file of isSkipped ? [] : (translationOf(tree)?.sources ?? [fileName]))
        if (tsconfig.strays?.has(file) ?? true) addTo(files, this.nameOf(file), fileName);
    }
    return files;
  });

  /** Announces a source that is not on disk yet. It joins the programs that have a text for it and import it. */
  add(tsconfig: Tsconfig, file: string): void {
    this.added.add(file);
    this.filesOf(tsconfig).set(file, [file]);
  }

  /** The same span, under the one name of its source. */
  named<Found extends Span | undefined>(span: Found): Found {
    return span && { ...span, file: this.nameOf(span.file) };
  }

  /** Must come before any other use of a tsconfig. */
  async open(tsconfig: Tsconfig): Promise<void> {
    const supports = [...componentSupport(this.ts, tsconfig), ...(await templateSupport(this.ts, tsconfig))];
    this.projects.set(tsconfig, new TsconfigProject(this.ts, tsconfig, supports));
  }

  projectOf(tsconfig: Tsconfig): TsconfigProject {
    return this.projects.get(tsconfig)!;
  }

  /** A program of the texts on disk, for its files and their trees. Its checker would never be freed. */
  outlineOf(tsconfig: Tsconfig): ts.Program {
    return this.projectOf(tsconfig).load(this.viewOf(tsconfig, this.onDisk));
  }

  create(tsconfig: Tsconfig, texts: Texts): ts.Program {
    this.outlineOf(tsconfig);
    return this.projectOf(tsconfig).create(this.viewOf(tsconfig, texts));
  }

  private viewOf({ options }: Tsconfig, texts: Texts): FileView {
    const settings = this.ts.createDocumentRegistry().getKeyForCompilationSettings(options);
    const read: Texts = (file) => {
      const real = this.nameOf((options.preserveSymlinks && isInNodeModules(file) && realPath(file)) || file);
      return texts(real) ?? this.onDisk(real);
    };
    return {
      read,
      exists: (location, isOnDisk) =>
        isOnDisk
          ? !(this.hidesReplacements && isInReplacement(location))
          : this.added.has(location) && texts(location) !== undefined,
      treeOf: ({ file, format, translation, parse }) => {
        // As in `tsc -b`, projects share a declaration file whatever their options.
        const key = `${isDeclarationFile(file) ? format : settings} ${file}`;
        const [version, versions] = [translation ?? read(file), this.parsed(key)];
        if (!versions.has(version)) versions.set(version, parse());
        return versions.get(version);
      },
    };
  }
}

function isInReplacement(file: string): boolean {
  const folder = /^.*\/@typescript\/lib-[^/]+/.exec(file)?.[0];
  return folder !== undefined && isOurReplacement(folder);
}
