import { addTo, groupBy, lazy, memoize, reachable } from "../../base/collections.js";
import { joinPath } from "../../base/paths.js";
import type { InputPackage, Install } from "../model/contract.js";
import type { Outline, Part, Scope } from "../model/stage-results.js";
import { mayBeBelow } from "./compiler-versions.js";
import { differencesUnder } from "./conditions.js";
import { importNameOf, PackageLookup, splitSpecifier } from "./package-lookup.js";
import { isRelative } from "./relative.js";
import { scopesBesideStrangers } from "./strangers.js";

/** Files of one package that compile together, and are analysed, verified and cached as a whole. */
export interface Unit {
  /** An index into the packages. */
  pkg: number;
  part: Part;
}

/** Works out which units each one is compiled with. */
export class UnitGraph {
  readonly units: Unit[];
  private readonly providers = new Map<string, number[]>();
  private readonly unitsByPackage = new Map<InputPackage, number[]>();
  private readonly dependencies = new Map<number, number[]>();
  private readonly compilers: InputPackage[];
  private readonly scopes = new Map<number, Scope>();

  readonly lookup: PackageLookup;

  constructor(
    private readonly install: Install,
    private readonly outlines: Outline[],
  ) {
    const { packages } = install;
    this.lookup = new PackageLookup(install);
    this.units = outlines.flatMap(({ parts }, pkg) => parts.map((part) => ({ pkg, part })));
    this.compilers = packages.filter(({ kind }) => kind === "standard-library");
    this.units.forEach(({ part }, unit) => {
      const pkg = this.packageOf(unit);
      addTo(this.unitsByPackage, pkg, unit);
      const provides = pkg === this.compilers[0] || (pkg.kind === "library" && part.name === "main");
      if (provides) for (const name of part.declares) addTo(this.providers, name, unit);
    });
  }

  packageOf(unit: number): InputPackage {
    return this.install.packages[this.units[unit]!.pkg]!;
  }

  partOf(unit: number): Part {
    return this.units[unit]!.part;
  }

  nameOf(unit: number): string {
    return `${this.packageOf(unit).name} (${this.partOf(unit).name})`;
  }

  /**
   * The `pkg#` of a declaration's key, `pkg#Name`. It has the version only if two are installed, so cached results
   * survive an upgrade.
   */
  keyPrefixOf({ name, version }: InputPackage): string {
    const hasOtherVersion = this.packagesByName()
      .get(name)
      ?.some((other) => other.kind === "library" && other.version !== version);
    return hasOtherVersion ? `${name}@${version}#` : `${name}#`;
  }

  private readonly packagesByName = lazy(() => groupBy(this.install.packages, ({ name }) => name));

  unitsOf(pkg: InputPackage, partName?: string): number[] {
    const all = this.unitsByPackage.get(pkg) ?? [];
    return all.filter((unit) => partName === undefined || this.partOf(unit).name === partName);
  }

  /**
   * Whether a unit is a `typesVersions` folder for older compilers, which cannot share a program with the rest of its
   * package.
   */
  isVersionFolder(unit: number): boolean {
    return this.partOf(unit).compilers !== undefined;
  }

  /** Whether `unit` is a folder for older compilers, and `other` another part of its package. */
  standsInFor(unit: number, other: number): boolean {
    return this.isVersionFolder(unit) && other !== unit && this.packageOf(other) === this.packageOf(unit);
  }

  /** The scopes in which a unit must compile. A folder that none of the project's compilers reads has none. */
  checkedScopesOf(unit: number): Scope[] {
    const { compilers: range } = this.partOf(unit);
    if (range === undefined)
      return [
        this.scopeOf(unit),
        ...this.otherScopesOf(unit),
        ...scopesBesideStrangers(this, unit),
        ...this.conditionalScopesOf(unit),
      ];
    return this.compilers.some(({ version }) => mayBeBelow(version, range)) ? [this.scopeOf(unit)] : [];
  }

  scopeOf(unit: number): Scope {
    let scope = this.scopes.get(unit);
    if (!scope) {
      const closure = reachable([unit], (member) => this.dependenciesOf(member));
      const ambient = [...closure].filter(
        (other) => this.partOf(other).ambientFiles.length > 0 && !this.standsInFor(unit, other),
      );
      // The DOM and the worker library are alternatives, as are two versions of a package. The nearest is loaded.
      const nearest = new Map(ambient.toReversed().map((other) => [this.providerNameOf(other), other]));
      scope = {
        unit,
        closure: [...closure],
        ambient: ambient.filter((other) => nearest.get(this.providerNameOf(other)) === other),
      };
      this.scopes.set(unit, scope);
    }
    return scope;
  }

  /**
   * A package that adds to a built-in type must also compile without the DOM, with the worker library, and with each
   * other compiler.
   */
  private otherScopesOf(unit: number): Scope[] {
    if (
      this.isStandardLibrary(unit) ||
      !this.partOf(unit).declares.some((name) => this.standardLibraryDeclaring(name) !== undefined)
    )
      return [];
    const [main, ...others] = this.compilers;
    const beside = (compiler: InputPackage, ...parts: string[]): Scope => {
      const builtIn = parts.flatMap((name) => this.unitsOf(compiler, name));
      const swap = (units: number[]): number[] => [
        ...units.filter((other) => !this.isStandardLibrary(other)),
        ...builtIn,
      ];
      const { closure, ambient } = this.scopeOf(unit);
      return { unit, closure: swap(closure), ambient: swap(ambient), otherLibrary: builtIn.join() };
    };
    const hasHost = this.scopeOf(unit).ambient.some((other) => this.isHost(other));
    const needsHost = this.partOf(unit).needs.some((name) => this.isHost(this.standardLibraryDeclaring(name) ?? unit));
    const { otherHosts = ["none", "webworker"] } = this.install;
    const besideOtherHosts = main && hasHost && !needsHost ? otherHosts.map((host) => beside(main, "es", host)) : [];
    return [...besideOtherHosts, ...others.map((compiler) => beside(compiler, "es", "dom"))];
  }

  /** The same unit under each set of export conditions that leads one of its imports to other files. */
  private conditionalScopesOf(unit: number): Scope[] {
    const scope = this.scopeOf(unit);
    const seen = new Set([JSON.stringify(scope.closure.map(() => ""))]);
    return (this.install.conditionSets ?? [["node"]]).flatMap((conditions) => {
      const differences = JSON.stringify(scope.closure.map((member) => this.differencesOf(member)(conditions.join())));
      if (seen.has(differences)) return [];
      seen.add(differences);
      return { ...scope, conditions };
    });
  }

  /** The units that declare a global name. */
  providersOf(name: string): number[] {
    return this.providers.get(name) ?? [];
  }

  readonly ownedBy = memoize((unit: number) => new Set(this.partOf(unit).owns));

  private readonly differencesOf = memoize((unit: number) => {
    const { pkg } = this.units[unit]!;
    const { conditional, twins } = this.outlines[pkg]!;
    const files = lazy(() => new Set(this.partOf(unit).files));
    const loadedFor = (file: string): string | undefined => twins[file] ?? (files().has(file) ? file : undefined);
    return memoize((conditions: string) => differencesUnder(conditions.split(","), conditional, loadedFor));
  });

  /** Units with the same provider name are alternatives, such as two versions of a package, and never merge. */
  providerNameOf(unit: number): string {
    if (this.isStandardLibrary(unit)) return this.isHost(unit) ? "lib:host" : "lib:es";
    const { kind, name } = this.packageOf(unit);
    return `${kind}:${name}`;
  }

  isStandardLibrary(unit: number): boolean {
    return this.packageOf(unit).kind === "standard-library";
  }

  private isHost(unit: number): boolean {
    return this.isStandardLibrary(unit) && this.partOf(unit).name !== "es";
  }

  private standardLibraryDeclaring(name: string): number | undefined {
    const declaring = this.providers.get(name)?.filter((unit) => this.isStandardLibrary(unit)) ?? [];
    return ["es", "dom", "webworker"].flatMap((part) => declaring.filter((unit) => this.partOf(unit).name === part))[0];
  }

  private dependenciesOf(unit: number): number[] {
    let found = this.dependencies.get(unit);
    if (!found) this.dependencies.set(unit, (found = this.findDependencies(unit)));
    return found;
  }

  private findDependencies(unit: number): number[] {
    const pkg = this.packageOf(unit);
    if (pkg.kind === "standard-library") return this.unitsOf(pkg, "es");
    const { imports, links, needs, declares } = this.partOf(unit);
    const referenced = new Set(Object.values(links).flatMap(([, types]) => types));
    const [compiler] = this.compilers;
    const found = new Set([...(compiler ? this.unitsOf(compiler, "es") : []), ...this.unitsOf(pkg, "main")]);

    const unresolved: string[] = [];
    const resolved: string[] = [];
    for (const specifier of imports) {
      // `declare module "buffer"` hides an installed package of that name.
      if (declares.includes(`"${specifier}"`)) continue;
      const imported = this.packagesAt(specifier, pkg, referenced.has(specifier));
      for (const other of imported.flatMap((target) => this.unitsOf(target, "main"))) found.add(other);
      const hasDeclarations = imported.some((target) => this.unitsOf(target, "main").length > 0);
      (hasDeclarations ? resolved : unresolved).push(`"${specifier}"`);
    }
    for (const name of declares) {
      const builtIn = this.standardLibraryDeclaring(name);
      if (builtIn !== undefined && this.partOf(builtIn).name !== "webworker") found.add(builtIn);
    }
    for (const name of [...needs, ...unresolved]) {
      const provider = this.providerOf(name, pkg, found);
      if (provider !== undefined) found.add(provider);
    }
    // A `declare module "x"` also replaces `x` for other packages, but only if every compile loads it, as with the
    // project's `@types`.
    for (const name of resolved) {
      const provider = this.providers.get(name)?.find(this.isAlwaysLoaded);
      if (provider !== undefined) found.add(provider);
    }
    return [...found];
  }

  private packagesAt(specifier: string, importer: InputPackage, isReferenced: boolean): InputPackage[] {
    if (isRelative(specifier)) return [this.lookup.containing(joinPath(importer.root, specifier)) ?? []].flat();
    const [name] = splitSpecifier(specifier);
    const nearest = this.lookup.imported(importer, name);
    const loaded = isReferenced && this.lookup.projectTypes(name);
    // The same name may be imported as well as referenced.
    return loaded && loaded.name !== importer.name
      ? [loaded, ...nearest.filter(({ name }) => name !== loaded.name)]
      : nearest;
  }

  private readonly isAlwaysLoaded = (unit: number): boolean =>
    this.lookup.projectTypes(importNameOf(this.packageOf(unit).name)) === this.packageOf(unit);

  /**
   * Several packages may declare a global. Prefers the ES and DOM libraries, a dependency, the project's own `@types`,
   * then the nearest copy.
   */
  private providerOf(name: string, user: InputPackage, dependencies: Set<number>): number | undefined {
    const builtIn = this.standardLibraryDeclaring(name);
    if (builtIn !== undefined && this.partOf(builtIn).name !== "webworker") return builtIn;
    const candidates = this.providers.get(name)?.filter((unit) => !this.isStandardLibrary(unit)) ?? [];
    const isReachable = (unit: number): boolean =>
      this.lookup.imported(user, importNameOf(this.packageOf(unit).name)).includes(this.packageOf(unit));
    const byReach = candidates.toSorted((a, b) => this.partOf(b).declares.length - this.partOf(a).declares.length);
    return (
      candidates.find((unit) => dependencies.has(unit)) ??
      byReach.find(this.isAlwaysLoaded) ??
      byReach.find(isReachable) ??
      byReach[0] ??
      builtIn
    );
  }
}
