import type { ts } from "ts-morph";
import { isInNodeModules } from "../base/paths.js";
import type { Compiler } from "./compiler.js";
import { isComponent } from "./frameworks/scripts.js";
import type { SourceView, Translation } from "./frameworks/translation.js";
import { reasonOf, type Support } from "./frameworks/translators.js";
import { createProgram, type FileView } from "./host.js";
import type { Tsconfig } from "./tsconfig.js";

/** The programs of one tsconfig, with its components and templates translated as their framework's checker does it. */
export class TsconfigProject {
  /** The first program. Later ones take its resolved imports. */
  private outline: ts.Program | undefined;
  /** The source of each translation that stands beside its source, such as that of a template. */
  private readonly extras = new Map<string, string>();

  constructor(
    private readonly ts: Compiler,
    private readonly tsconfig: Tsconfig,
    readonly supports: Support[],
  ) {}

  /** Makes the first program, once. */
  load(view: FileView): ts.Program {
    if (this.outline) return this.outline;
    const outline = (this.outline = this.build(view));
    for (const { fileName } of outline.getSourceFiles().filter(({ fileName }) => !isInNodeModules(fileName)))
      for (const { name } of this.translate(fileName, view)) if (name !== fileName) this.extras.set(name, fileName);
    return (this.outline = this.extras.size > 0 ? this.build(view) : outline);
  }

  /** The view may differ from the first in its texts, but not in which files there are. */
  create(view: FileView): ts.Program {
    return this.build(view, this.load(view));
  }

  /** What stands in the program under a name, unless that is a file's own text. */
  translationOf(name: string, view: SourceView): Translation | undefined {
    const found = this.translate(this.extras.get(name) ?? name, view).find((each) => each.name === name);
    return found ?? (isComponent(name) || this.extras.has(name) ? emptyTranslation(this.ts, name) : undefined);
  }

  private translate(file: string, view: SourceView): Translation[] {
    return this.supports.flatMap((support) => {
      try {
        return support.translator?.translate(file, { ...view, outline: this.outline }) ?? [];
      } catch (error) {
        // The framework's checker would stop here too. Its other files still have their types.
        support.failure ??= reasonOf(error);
        if (!support.framework.extension) delete support.translator;
        return [];
      }
    });
  }

  /** For a caller that knows when an old program's imports still hold. */
  build(view: FileView, old?: ts.Program): ts.Program {
    const working = this.supports.filter(({ translator }) => translator);
    const extensions = working.flatMap(({ framework }) => framework.extension ?? []);
    const isReadable = (file: string): boolean => !isComponent(file) || extensions.some((each) => file.endsWith(each));
    const { fileNames, options } = this.tsconfig;
    const tsconfig: Tsconfig = {
      ...this.tsconfig,
      fileNames: [
        ...fileNames.filter(isReadable),
        ...working.flatMap(({ translator }) => translator!.globals ?? []),
        ...this.extras.keys(),
      ],
      options: Object.assign(
        Object.defineProperties({}, Object.getOwnPropertyDescriptors(options)) as ts.CompilerOptions,
        extensions.length > 0 && { allowNonTsExtensions: true, allowArbitraryExtensions: true },
        ...working.map(({ translator }) => translator!.options),
      ) as ts.CompilerOptions,
    };
    const translationOf: FileView["translationOf"] = (name) => this.translationOf(name, view);
    return createProgram(this.ts, tsconfig, working.length > 0 ? { ...view, extensions, translationOf } : view, old);
  }
}

function emptyTranslation(ts: Compiler, name: string): Translation {
  return {
    name,
    code: "",
    kind: ts.ScriptKind.TS,
    sources: [],
    reportedAt: () => undefined,
    writtenAt: () => undefined,
  };
}
