import { ts } from "ts-morph";
import { memoize } from "../../base/collections.js";
import { PackageLookup } from "../graph/package-lookup.js";
import { UnitGraph } from "../graph/units.js";
import type { InputPackage } from "../model/contract.js";
import { absolutePath } from "../model/input-files.js";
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
  private readonly twins = new Map<string, string>();
  readonly resolver: ModuleResolver;

  constructor(
    readonly sources: Sources,
    packages: InputPackage[],
    outlines: Outline[],
    typesRoot: string | undefined,
  ) {
    const lookup = new PackageLookup(packages, typesRoot);
    this.graph = new UnitGraph(packages, outlines, lookup);
    this.graph.units.forEach(({ part }, unit) => {
      for (const file of part.files) this.homes.set(this.pathOf(unit, file), { unit, file });
    });
    packages.forEach((pkg, index) => {
      for (const [twin, first] of Object.entries(outlines[index]?.twins ?? {})) {
        this.twins.set(absolutePath(pkg, twin), absolutePath(pkg, first));
      }
    });
    this.resolver = new ModuleResolver(OPTIONS, lookup, sources, (path) =>
      this.homes.has(path) ? path : this.twins.get(path),
    );
  }

  pathOf(unit: number, file: string): string {
    return absolutePath(this.graph.packageOf(unit), file);
  }

  pathsOf(unit: number): string[] {
    return this.graph.partOf(unit).files.map((file) => this.pathOf(unit, file));
  }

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
    const seen = scopes.flatMap(({ unit, closure }) => closure.filter((other) => !graph.standsInFor(unit, other)));
    const augmenting = [...new Set(seen)].sort((a, b) => a - b).flatMap(this.augmentingModulesOf);
    const augmented = scopes.flatMap(({ unit }) => this.augmentedBy(unit));
    return [...new Set([...this.ambientFilesOf(scopes), ...augmenting, ...own, ...augmented])];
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

  /** The file that `/// <reference types>` loads. None, for a package that a folder for older compilers stands in for. */
  referencedTypes(name: string, importer: string, scopes: Scope[]): string | undefined {
    const path = this.resolver.types(name, importer);
    const pkg = path === undefined ? undefined : this.sources.packageOf(path);
    const isReplaced = scopes.some(
      ({ unit }) => this.graph.isVersionFolder(unit) && this.graph.packageOf(unit) === pkg,
    );
    return pkg === undefined || isReplaced ? undefined : path;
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
  private augmentedBy(unit: number): string[] {
    return Object.entries(this.graph.partOf(unit).links).flatMap(([file, [, , augmented]]) =>
      augmented.flatMap((name) => this.resolver.module(name, this.pathOf(unit, file))?.resolvedFileName ?? []),
    );
  }

  private host(treeOf: (path: string) => ts.SourceFile, scopes: Scope[]): ts.CompilerHost {
    const pointerTo = memoize((path: string) =>
      ts.createSourceFile(path, `/// <reference path="${this.twins.get(path)}" />`, ts.ScriptTarget.Latest),
    );
    return {
      getSourceFile: (path) =>
        this.homes.has(path) ? treeOf(path) : this.twins.has(path) ? pointerTo(path) : undefined,
      resolveModuleNameLiterals: (literals, importer) =>
        literals.map(({ text }) => ({ resolvedModule: this.resolver.module(text, importer) })),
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
