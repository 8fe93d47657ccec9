import { posix } from "node:path";
import { memoize, reachable } from "../../base/collections.js";
import { entriesOf, isDeclarationFile, joinPath, realPath } from "../../base/paths.js";
import { type Import, importsIn } from "../../base/text/imports.js";
import { readText } from "../../base/text/read.js";
import type { Discovery } from "../discover/discover.js";
import type { FoundPackage } from "../discover/found.js";
import type { Project } from "../discover/project.js";
import type { Dependency, Needs } from "./needs.js";
import { ImportResolver } from "./resolver.js";

/** The installed files that a compile of the project can read. */
export class Importable {
  /**
   * What any legal import of a direct dependency leads to, what the sources import, the `@types` that are loaded, and
   * the libraries of the project's own compilers.
   */
  readonly files: Set<string>;
  /** What tests and the settings of tools import, and neither the application nor one of its dependencies leads to. */
  readonly isForDevelopment: (found: FoundPackage) => boolean;
  private readonly resolver: ImportResolver;
  private readonly folders: string[];

  constructor({ root, members }: Project, { packages }: Discovery, needs: Needs) {
    this.folders = [root, ...members];
    const dependencies = needs.dependencies.map((each) => ({ ...each, folder: joinPath(root, each.folder) }));
    const compilers = compilersAmong(packages, dependencies);
    const versions = compilers.map(({ version }) => version);
    this.resolver = new ImportResolver(new Set(pathsOf(packages)), needs, versions);

    // A compiler exports nothing from its library, and the project reads only its own compilers'.
    const builtIn = new Set(pathsOf(packages.filter(({ kind }) => kind === "standard-library")));
    const reachOf = (...starts: string[][]): Set<string> =>
      this.withImportsOf(starts.flat().filter((file) => !builtIn.has(file)));
    const entryPointsOf = (listed: Dependency[]): string[] =>
      listed.flatMap(({ folder, name }) => this.resolver.entryPoints(folder, name));
    const targetsOf = (lists: Needs["imports"]): string[] =>
      lists.flatMap(([folder, imports]) => imports.flatMap((one) => this.follow(joinPath(root, folder), one)));
    const ofApplication = [
      ...pathsOf(packages.filter(({ origin }) => origin === "loose")),
      ...targetsOf(needs.imports),
      ...entryPointsOf(dependencies.filter(({ isRuntime }) => isRuntime)),
    ];
    const ofDevelopment = targetsOf(needs.devImports);
    const ofTools = entryPointsOf(dependencies.filter(({ isRuntime }) => !isRuntime));
    const loaded = [...new Set(needs.typeRoots)].flatMap((folder) => this.packagesIn(joinPath(root, folder)));
    this.files = reachOf(ofApplication, ofDevelopment, ofTools, loaded);

    const inDevelopment = reachOf(ofDevelopment);
    // An application uses Node's globals without an import.
    const inApplication =
      inDevelopment.size > 0 ? reachOf(ofApplication, this.follow(root, ["types", "node"])) : new Set();
    this.isForDevelopment = ({ kind, files }) =>
      kind === "library" &&
      files.some(({ path }) => inDevelopment.has(path)) &&
      !files.some(({ path }) => inApplication.has(path));
    for (const file of pathsOf([...compilers, ...packages.filter(({ kind }) => kind === "project")]))
      this.files.add(file);
  }

  /** The given files, and all that they lead to. */
  withImportsOf(files: string[]): Set<string> {
    return reachable(files, this.importedBy);
  }

  private readonly importedBy = memoize((file: string): string[] => {
    const imports = importsIn(readText(file), isDeclarationFile(file));
    const from = this.followFrom(posix.dirname(file));
    return imports.flatMap((one) => from(one.join(" ")));
  });

  /** The files of one folder mostly import the same things. */
  private readonly followFrom = memoize((folder: string) =>
    memoize((key: string) => this.follow(folder, key.split(/ (.*)/, 2) as Import)),
  );

  private follow(from: string, [kind, specifier]: Import): string[] {
    const { resolver } = this;
    if (kind === "path") {
      const folder = specifier.includes("node_modules/") ? realPath(joinPath(from, specifier)) : undefined;
      return [...resolver.atPath(from, `./${specifier}`), ...(folder ? resolver.filesUnder(folder) : [])];
    }
    if (kind === "module" || specifier.startsWith(".")) return resolver.module(from, specifier);
    // `/// <reference types="node" />` means the project's `@types/node`, and only failing that the nearest one.
    const loaded = this.folders.map((folder) => resolver.module(folder, `@types/${specifier}`));
    return [...loaded.flat(), ...(loaded.every(({ length }) => length > 0) ? [] : resolver.module(from, specifier))];
  }

  private packagesIn(folder: string): string[] {
    const folders = entriesOf(folder).flatMap(({ name }) => realPath(`${folder}/${name}`) ?? []);
    return folders.flatMap((real) => this.resolver.inPackage(real)(""));
  }
}

export function pathsOf(packages: FoundPackage[]): string[] {
  return packages.flatMap(({ files }) => files.map(({ path }) => path));
}

/** The main compiler's library, and those of the compilers that the project lists under any name. */
function compilersAmong(packages: FoundPackage[], dependencies: Dependency[]): FoundPackage[] {
  const listed = new Set(dependencies.map(({ folder, name }) => realPath(`${folder}/node_modules/${name}`)));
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
