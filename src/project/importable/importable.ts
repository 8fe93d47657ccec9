import { posix } from "node:path";
import { groupBy, lazy, memoize, reachable } from "../../base/collections.js";
import { entriesOf, isDeclarationFile, joinPath, realPath } from "../../base/paths.js";
import { asLoadedBy, type Import, importsIn } from "../../base/text/imports.js";
import { readText } from "../../base/text/read.js";
import { standardLibraryPartOf } from "../../engine/graph/layout.js";
import type { Scope } from "../config/schema.js";
import type { Discovery } from "../discover/discover.js";
import type { FoundPackage } from "../discover/found.js";
import { ImportResolver } from "../discover/import-resolver.js";
import type { Project } from "../discover/project.js";
import type { Dependency, Needs } from "./needs.js";

/** For each file, the file of the project that leads to it: a source, a tsconfig or a package.json. */
type Reach = Map<string, string>;
type Start = [file: string, importer: string];

/** The installed files that a compile of the project reads, or under the scope `importable` can read. */
export class Importable {
  /** What the sources and tsconfigs lead to, and the libraries of the project's own compilers. */
  readonly files: Reach;
  private readonly inApplication: () => Reach;
  private readonly inDevelopment: Reach;
  /** The libraries of the project's own compilers. */
  private readonly libraryParts: Map<string, string[]>;
  private readonly ofOtherCompilers: Set<string>;
  private readonly resolver: ImportResolver;
  /** Set where an `import` cannot lead to the copy that a package ships for CommonJS. */
  private readonly forBundler: ImportResolver | undefined;
  private readonly folders: string[];

  constructor(
    private readonly project: Project,
    { packages }: Discovery,
    needs: Needs,
    scope: Scope = "importable",
  ) {
    const { root, members } = project;
    this.folders = [root, ...members];
    const compilers = compilersAmong(packages, root, needs.dependencies);
    const versions = compilers.map(({ version }) => version);
    const declarations = new Set(pathsOf(packages));
    const resolver = (this.resolver = new ImportResolver(declarations, needs, versions));
    if (scope === "imported" && needs.isForBundler)
      this.forBundler = new ImportResolver(declarations, needs, versions, true);
    this.libraryParts = groupBy(pathsOf(compilers), (file) => standardLibraryPartOf(posix.basename(file)));
    const others = packages.filter((found) => found.kind === "standard-library" && !compilers.includes(found));
    this.ofOtherCompilers = new Set(pathsOf(others));

    const folderOf = (file: string): string => joinPath(root, file, "..");
    const from = (importer: string, files: string[]): Start[] => files.map((file) => [file, importer]);
    const importsFor = (isWanted: boolean): Start[] =>
      needs.imports
        .filter(
          ({ isForDevelopment, isChecked }) => isForDevelopment === isWanted && (isChecked || scope === "importable"),
        )
        .flatMap((one) => from(one.file, this.followFrom(folderOf(one.file))(one.import.join(" "))));
    const entryPointsOf = (isWanted: (one: Dependency) => boolean, isWhole = scope === "importable"): Start[] =>
      needs.dependencies.filter(isWanted).flatMap(({ folder, name }) => {
        const home = joinPath(root, folder);
        return from(
          joinPath(folder, "package.json"),
          isWhole ? resolver.entryPoints(home, name) : resolver.module(home, name),
        );
      });
    const ofApplication = [
      ...importsFor(false),
      // The compiler reads these in place of its own library.
      ...entryPointsOf(({ name }) => name.startsWith("@typescript/lib-"), true),
      ...from("package.json", pathsOf(packages.filter(({ origin }) => origin === "loose"))),
      ...needs.components.flatMap((file) => from(file, this.frameworkAt(folderOf(file))(posix.extname(file)))),
    ];
    const ofDevelopment = importsFor(true);
    const loaded = Object.entries(needs.typeRoots).flatMap(([folder, tsconfig]) =>
      from(tsconfig, this.packagesIn(joinPath(root, folder))),
    );
    const ofRuntime = entryPointsOf(({ isRuntime }) => isRuntime);
    const listed = scope === "importable" ? [...ofRuntime, ...entryPointsOf(({ isRuntime }) => !isRuntime)] : [];
    this.files = this.reachOf([...ofApplication, ...ofDevelopment, ...listed, ...loaded]);
    const builtIn = scope === "importable" ? pathsOf(compilers) : (this.libraryParts.get("es") ?? []);
    for (const file of [...builtIn, ...pathsOf(packages.filter(({ kind }) => kind === "project"))])
      this.files.set(file, "package.json");

    this.inDevelopment = this.reachOf(ofDevelopment);
    // Whichever file loads the globals of an `@types` package, the application can use them without an import.
    const globals = (): Start[] =>
      [...this.inDevelopment].filter(([file]) => file.includes("/@types/") && declaresGlobals(readText(file)));
    this.inApplication = lazy(() => this.reachOf([...ofApplication, ...ofRuntime, ...globals()]));
  }

  /** The test or the tool's settings that leads to a package, if the application does not. */
  developerOf({ kind, files }: FoundPackage): string | undefined {
    const importer = kind === "library" ? importerIn(this.inDevelopment, files) : undefined;
    return importer !== undefined && this.applicationOf({ files }) === undefined ? importer : undefined;
  }

  /** The file of the application that leads to a package. */
  applicationOf({ files }: Pick<FoundPackage, "files">): string | undefined {
    return importerIn(this.inApplication(), files);
  }

  /** What `import "name"` would lead to. */
  mainEntryOf({ folder, name }: Dependency): string[] {
    const entries = this.resolver.module(joinPath(this.project.root, folder), name);
    return [...this.withImportsOf(entries)].filter((file) => !this.ofOtherCompilers.has(file));
  }

  /** The given files, and all that they lead to. */
  withImportsOf(files: string[]): Set<string> {
    return reachable(files, this.importedBy);
  }

  private reachOf(starts: Start[]): Reach {
    const reach: Reach = new Map();
    for (const [file, importer] of starts)
      if (!reach.has(file) && !this.ofOtherCompilers.has(file)) reach.set(file, importer);
    for (const [file, importer] of reach)
      for (const other of this.importedBy(file)) if (!reach.has(other)) reach.set(other, importer);
    return reach;
  }

  /** A component's extension is the name of its framework. */
  private readonly frameworkAt = memoize((folder: string) =>
    memoize((extension: string) => this.resolver.entryPoints(folder, extension.slice(1))),
  );

  private readonly importedBy = memoize((file: string): string[] => {
    if (this.isBuiltIn(file)) return [];
    const imports = importsIn(readText(file), isDeclarationFile(file));
    const from = this.followFrom(posix.dirname(file));
    return imports.flatMap((one) => from(asLoadedBy(file, one).join(" ")));
  });

  /** The files of one folder mostly import the same things. */
  private readonly followFrom = memoize((folder: string) =>
    memoize((key: string) => this.follow(folder, key.split(/ (.*)/, 2) as Import)),
  );

  private follow(from: string, [kind, specifier]: Import): string[] {
    const { resolver } = this;
    if (kind === "lib") {
      const part = standardLibraryPartOf(`lib.${specifier.toLowerCase()}.d.ts`);
      return part === "es" ? [] : (this.libraryParts.get(part) ?? []);
    }
    if (kind === "path") {
      const folder = specifier.includes("node_modules/") ? realPath(joinPath(from, specifier)) : undefined;
      return [...resolver.atPath(from, `./${specifier}`), ...(folder ? resolver.filesUnder(folder) : [])];
    }
    if (kind === "module" && this.forBundler && !resolver.isCommonJs(from))
      return this.forBundler.module(from, specifier);
    if (kind !== "types" || specifier.startsWith(".")) return resolver.module(from, specifier);
    // `/// <reference types="node" />` means the project's `@types/node`, and only failing that the nearest one.
    const loaded = this.folders.map((folder) => resolver.module(folder, `@types/${specifier}`));
    return [...loaded.flat(), ...(loaded.every(({ length }) => length > 0) ? [] : resolver.module(from, specifier))];
  }

  private isBuiltIn(file: string): boolean {
    const name = posix.basename(file);
    return name.startsWith("lib.") && !!this.libraryParts.get(standardLibraryPartOf(name))?.includes(file);
  }

  private packagesIn(folder: string): string[] {
    const folders = entriesOf(folder).flatMap(({ name }) => realPath(`${folder}/${name}`) ?? []);
    return folders.flatMap((real) => this.resolver.inPackage(real)(""));
  }
}

export function pathsOf(packages: FoundPackage[]): string[] {
  return packages.flatMap(({ files }) => files.map(({ path }) => path));
}

function importerIn(reach: Reach, files: FoundPackage["files"]): string | undefined {
  return reach.get(files.find(({ path }) => reach.has(path))?.path ?? "");
}

function declaresGlobals(text: string): boolean {
  return (
    /^\s*declare\s+global\b/m.test(text) || (!/^(import|export)\b/m.test(text) && /^declare (?!module)/m.test(text))
  );
}

/** The main compiler's library, and those of the compilers that the project lists under any name. */
function compilersAmong(packages: FoundPackage[], projectRoot: string, dependencies: Dependency[]): FoundPackage[] {
  const listed = new Set(
    dependencies.map(({ folder, name }) => realPath(joinPath(projectRoot, folder, "node_modules", name))),
  );
  const listedPackages = packages.filter(({ kind, root }) => kind === "library" && listed.has(root));
  return packages
    .filter(({ kind }) => kind === "standard-library")
    .filter(
      ({ root, version }, index) =>
        index === 0 ||
        listed.has(posix.dirname(root)) ||
        // From TypeScript 7 the library is in a package of its own, with the version of the one that is listed.
        (root.includes("/@typescript/") && listedPackages.some((other) => other.version === version)),
    );
}
