import { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { UnitGraph } from "../graph/units.js";
import type { Step } from "../model/activity.js";
import type { Install } from "../model/contract.js";
import { absolutePath } from "../model/input-files.js";
import { sizeOf } from "../model/limits.js";
import type { Outline, Scope } from "../model/stage-results.js";
import { ModuleResolver } from "./module-resolver.js";
import type { Sources } from "./sources.js";

export const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  jsx: ts.JsxEmit.Preserve,
  noEmit: true,
  // Each scope lists the standard library that it is compiled with.
  noLib: true,
  types: [],
};

/** Where a file belongs. */
export interface Home {
  unit: number;
  file: string;
}

/** Some files, and the scope in which they are compiled. */
export interface Focus {
  scope: Scope;
  paths: string[];
}

/** Builds compiler programs over the original files, or over rewritten ones. */
export class Workspace {
  readonly graph: UnitGraph;
  private readonly homes = new Map<string, Home>();
  private readonly loaded = new WeakMap<Scope[], Map<string, number>>();
  private readonly twins = new Map<string, string>();

  constructor(
    readonly sources: Sources,
    readonly install: Install,
    outlines: Outline[],
  ) {
    this.graph = new UnitGraph(install, outlines);
    this.graph.units.forEach(({ part }, unit) => {
      for (const file of part.files) this.homes.set(this.pathOf(unit, file), { unit, file });
    });
    install.packages.forEach((pkg, index) => {
      for (const [twin, first] of Object.entries(outlines[index]?.twins ?? {})) {
        this.twins.set(absolutePath(pkg, twin), absolutePath(pkg, first));
      }
    });
  }

  /** The scopes of one program have the same conditions. */
  resolverFor([scope]: Scope[]): ModuleResolver {
    return this.resolverUnder(JSON.stringify(scope?.conditions ?? []));
  }

  private readonly resolverUnder = memoize((conditions: string) => {
    const options = { ...OPTIONS, customConditions: JSON.parse(conditions) as string[] };
    const loadedFor = (path: string): string | undefined => (this.homes.has(path) ? path : this.twins.get(path));
    return new ModuleResolver(options, this.graph.lookup, this.sources, loadedFor);
  });

  pathOf(unit: number, file: string): string {
    return absolutePath(this.graph.packageOf(unit), file);
  }

  pathsOf(unit: number): string[] {
    return this.graph.partOf(unit).files.map((file) => this.pathOf(unit, file));
  }

  stepOf(stage: Step["stage"], { unit, closure }: Scope): Step {
    const seen = new Set(closure.map((member) => this.graph.packageOf(member)));
    return {
      stage,
      pkg: this.graph.units[unit]!.pkg,
      bytes: [...seen].reduce((sum, pkg) => sum + this.sizeOf(pkg), 0),
    };
  }

  private readonly sizeOf = memoize(sizeOf);

  homeOf(path: string): Home | undefined {
    return this.homes.get(path);
  }

  /** One program for scopes whose globals do not conflict. */
  program(focuses: Focus[], treeOf: (path: string) => ts.SourceFile): ts.Program {
    const scopes = focuses.map(({ scope }) => scope);
    return ts.createProgram(this.rootsOf(focuses), OPTIONS, this.host(treeOf, scopes));
  }

  /** The files in focus, and those that can change their meaning without being imported. */
  rootsOf(focuses: Focus[]): string[] {
    const { graph } = this;
    const own = focuses.flatMap(({ scope: { unit }, paths }) =>
      // Any file of a folder for older compilers may bring in globals, with `/// <reference path>`.
      graph.isVersionFolder(unit) ? this.pathsOf(unit) : paths,
    );
    const scopes = focuses.map(({ scope }) => scope);
    const augmenting = scopes[0]?.augmenters ?? this.augmentersOf(scopes);
    const augmented = scopes.flatMap((scope) => this.augmentedBy(scope));
    return [...new Set([...this.ambientFilesOf(scopes), ...augmenting, ...own, ...augmented])];
  }

  /** The modules in these scopes that add to another with `declare module`, which takes effect once they are imported. */
  augmentersOf(scopes: Scope[]): string[] {
    const { graph } = this;
    // The globals of a version that is not loaded must not come in through its augmentations.
    const seen = scopes.flatMap(({ unit, closure, ambient }) =>
      closure.filter(
        (other) =>
          !graph.standsInFor(unit, other) && (graph.partOf(other).ambientFiles.length === 0 || ambient.includes(other)),
      ),
    );
    return [...new Set(seen)].sort((a, b) => a - b).flatMap(this.augmentingModulesOf);
  }

  /** Libraries come first, as they do for `tsc`: the first declaration of a global variable wins. */
  ambientFilesOf(scopes: Scope[]): string[] {
    const { graph } = this;
    const rank = (unit: number): number =>
      graph.isStandardLibrary(unit) ? Number(graph.partOf(unit).name !== "es") : 2;
    return [...new Set(scopes.flatMap(({ ambient }) => ambient))]
      .sort((a, b) => rank(a) - rank(b) || a - b)
      .flatMap((unit) => graph.partOf(unit).ambientFiles.map((file) => this.pathOf(unit, file)));
  }

  /**
   * The file that `/// <reference types>` loads. None, if another version of that package is loaded already, or a
   * folder for older compilers stands in for it.
   */
  referencedTypes(name: string, importer: string, scopes: Scope[]): string | undefined {
    const path = this.resolverFor(scopes).types(name, importer);
    const home = path === undefined ? undefined : this.homeOf(path);
    if (!home) return undefined;
    const loaded = this.loadedBy(scopes).get(this.graph.providerNameOf(home.unit));
    return (loaded ?? home.unit) === home.unit ? path : undefined;
  }

  private loadedBy(scopes: Scope[]): Map<string, number> {
    let loaded = this.loaded.get(scopes);
    if (!loaded) {
      const units = scopes.flatMap(({ unit, ambient }) =>
        this.graph.isVersionFolder(unit) ? [...ambient, unit] : ambient,
      );
      this.loaded.set(scopes, (loaded = new Map(units.map((unit) => [this.graph.providerNameOf(unit), unit]))));
    }
    return loaded;
  }

  /** Drops syntax trees that these scopes do not use, if there are too many. */
  makeRoomFor(scopes: Scope[]): void {
    const needed = new Set(scopes.flatMap(({ closure }) => closure.map((unit) => this.graph.packageOf(unit))));
    this.sources.trim((pkg) => needed.has(pkg));
  }

  /** Apart from the ambient files, which each scope chooses for itself. */
  private readonly augmentingModulesOf = memoize((unit: number): string[] => {
    const { links, ambientFiles } = this.graph.partOf(unit);
    return Object.entries(links)
      .filter(([file, [, , augmented]]) => augmented.length > 0 && !ambientFiles.includes(file))
      .map(([file]) => this.pathOf(unit, file));
  });

  /** An augmentation does not load its module, though it has no effect until something does. */
  private augmentedBy(scope: Scope): string[] {
    const { unit } = scope;
    return Object.entries(this.graph.partOf(unit).links).flatMap(([file, [, , augmented]]) =>
      augmented.flatMap(
        (name) => this.resolverFor([scope]).module(name, this.pathOf(unit, file))?.resolvedFileName ?? [],
      ),
    );
  }

  private host(treeOf: (path: string) => ts.SourceFile, scopes: Scope[]): ts.CompilerHost {
    const resolver = this.resolverFor(scopes);
    const pointerTo = memoize((path: string) =>
      ts.createSourceFile(path, `/// <reference path="${this.twins.get(path)}" />`, ts.ScriptTarget.Latest),
    );
    return {
      getSourceFile: (path) =>
        this.homes.has(path) ? treeOf(path) : this.twins.has(path) ? pointerTo(path) : undefined,
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map(({ text }) => ({ resolvedModule: resolver.module(text, importer) })),
      resolveTypeReferenceDirectiveReferences: (references, importer) =>
        references.map((reference) => {
          const name = typeof reference === "string" ? reference : reference.fileName;
          const resolvedFileName = this.referencedTypes(name, importer, scopes);
          return { resolvedTypeReferenceDirective: resolvedFileName ? { primary: true, resolvedFileName } : undefined };
        }),
      fileExists: (path) => this.homes.has(path),
      readFile: () => undefined,
      writeFile: () => undefined,
      getDefaultLibFileName: () => "lib.d.ts",
      getCurrentDirectory: () => "/",
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
    };
  }
}
