import fs from "node:fs";
import { countWhile, memoize } from "../../base/collections.js";
import { isObject } from "../../base/json.js";
import { ancestorsOf, joinPath, realPath } from "../../base/paths.js";
import { mayBeBelow } from "../../engine/graph/compiler-versions.js";
import { exportsOf, readPackageJson, starOf, targetsOf, versionFoldersOf } from "../../engine/graph/package-exports.js";
import { splitSpecifier, typesFolder } from "../../engine/graph/package-lookup.js";
import { isRelative, resolveRelative } from "../../engine/graph/relative.js";

/** The ways in which a project's tsconfigs resolve imports. */
export interface Resolution {
  /** Each different set of export conditions that a tsconfig adds: `node`, and its `customConditions`. */
  conditionSets: string[][];
  /** Whether some tsconfig resolves imports in the old way, which does not read `exports`. */
  ignoresExports: boolean;
  /** Every `moduleSuffixes` entry, such as `.ios`. */
  suffixes: string[];
}

/**
 * Finds the files that an import can lead to, without the compiler. One project may be compiled in several ways, so
 * it gives the answer for each module format and each set of conditions.
 */
export class ImportResolver {
  private readonly sorted: string[];
  private readonly conditionSets: string[][];

  /**
   * @param compilers The versions of the project's compilers.
   * @param isBundlerImport Gives only what an `import` in an ES module means to a bundler.
   */
  constructor(
    private readonly declarations: Set<string>,
    private readonly resolution: Resolution,
    private readonly compilers: string[],
    isBundlerImport = false,
  ) {
    this.sorted = [...declarations].sort();
    const modes = isBundlerImport ? ["import"] : ["import", "require"];
    const sets = [[], ...(isBundlerImport ? [] : [["node"]]), ...resolution.conditionSets];
    this.conditionSets = sets.flatMap((others) => modes.map((mode) => [mode, ...others]));
  }

  module(from: string, specifier: string): string[] {
    if (isRelative(specifier)) return this.atPath(from, specifier);
    if (specifier.startsWith("#")) {
      const home = ancestorsOf(from).find((folder) => this.packageJsonIn(folder).imports);
      return home ? this.mapped(home, this.packageJsonIn(home).imports, specifier) : [];
    }
    const [name, subpath] = splitSpecifier(specifier);
    // A package's own declarations hide its `@types`.
    for (const folder of this.foldersOf(from, name)) {
      const files = this.inPackage(folder)(subpath);
      if (files.length > 0) return files;
    }
    return [];
  }

  /** Whether the nearest package.json says that the files of a folder are CommonJS. */
  isCommonJs(folder: string): boolean {
    const packageJsons = ancestorsOf(folder).map(this.packageJsonIn);
    return packageJsons.find((each) => Object.keys(each).length > 0)?.type === "commonjs";
  }

  /** Every file that a legal import of a package names. */
  entryPoints(from: string, name: string): string[] {
    return this.foldersOf(from, name).flatMap((folder) => {
      const packageJson = this.packageJsonIn(folder);
      const exported = exportsOf(packageJson);
      const unread = [...versionFoldersOf(packageJson)].filter(([, range]) => !this.mayRead(range));
      const files = this.filesUnder(folder).filter(
        (file) => !unread.some(([old]) => file.startsWith(`${folder}/${old}`)),
      );
      if (!exported || this.resolution.ignoresExports) return [...files, ...this.inPackage(folder)("")];
      return Object.entries(exported).flatMap(([subpath, entry]) => {
        if (!subpath.includes("*")) return this.inPackage(folder)(subpath.slice(1));
        const patterns = this.conditionSets.flatMap((conditions) => targetsOf(entry, conditions));
        const stems = [...new Set(patterns)].map((pattern) => stemOf(joinPath(folder, pattern)));
        const spellings = stems.flatMap((stem) => [stem, ...this.resolution.suffixes.map((suffix) => stem + suffix)]);
        return files.filter((file) => spellings.some((stem) => starOf(stem, stemOf(file)) !== undefined));
      });
    });
  }

  /** The declaration files under a folder, without those of the packages that are installed inside it. */
  filesUnder(folder: string): string[] {
    const start = countWhile(this.sorted, (file) => file < `${folder}/`);
    const end = countWhile(this.sorted, (file) => file < `${folder}/` || file.startsWith(`${folder}/`));
    return this.sorted.slice(start, end).filter((file) => !file.includes("/node_modules/", folder.length));
  }

  /** The real folders of a package and of its `@types`, nearest first. */
  private foldersOf(from: string, name: string): string[] {
    return this.installsAbove(from).flatMap((install) =>
      [name, `@types/${typesFolder(name)}`].flatMap((folder) => this.real(`${install}/${folder}`) ?? []),
    );
  }

  private readonly installsAbove = memoize((from: string): string[] =>
    ancestorsOf(from).flatMap((above) => this.real(`${above}/node_modules`) ?? []),
  );

  readonly inPackage = memoize((folder: string) =>
    memoize((subpath: string): string[] => {
      const exported = exportsOf(this.packageJsonIn(folder));
      const files = exported ? this.mapped(folder, exported, `.${subpath}`) : [];
      return files.length > 0 && !this.resolution.ignoresExports
        ? files
        : [...files, ...this.byLayout(folder, subpath)];
    }),
  );

  /** A path through node_modules may cross a link. */
  atPath(from: string, specifier: string): string[] {
    const [, through, rest = ""] = /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    const folder = through && this.real(joinPath(from, through));
    if (folder) return this.byLayout(folder, rest);
    const files = this.fileAt(from, specifier);
    return files.length > 0 ? files : this.byLayout(joinPath(from, specifier), "");
  }

  /** Looks a subpath up in `exports`, or a `#name` in `imports`. */
  private mapped(folder: string, map: unknown, key: string): string[] {
    if (!isObject(map)) return [];
    return (Object.hasOwn(map, key) ? [key] : Object.keys(map)).flatMap((pattern) => {
      const star = starOf(pattern, key);
      if (star === undefined) return [];
      const filesAt = memoize((target: string): string[] => {
        const path = target.replaceAll("*", star);
        return isRelative(path) ? this.fileAt(folder, path) : path.startsWith("#") ? [] : this.module(folder, path);
      });
      // Which of several `types@<5.0` applies depends on the compiler.
      const readable = JSON.stringify(map[pattern], (condition, value: unknown) =>
        condition.startsWith("types@<") && !this.mayRead(condition.slice("types@".length)) ? undefined : value,
      );
      const [entry, takesAll] = [JSON.parse(readable) as unknown, readable.includes('"types@')];
      const chosen = this.conditionSets.flatMap((conditions) => {
        const targets = targetsOf(entry, conditions);
        return takesAll ? targets : (targets.find((target) => filesAt(target).length > 0) ?? []);
      });
      return [...new Set(chosen)].flatMap(filesAt);
    });
  }

  /** How a package without `exports` is read: by `types`, `main`, `typesVersions` and the names of its files. */
  private byLayout(folder: string, subpath: string): string[] {
    const { typesVersions } = this.packageJsonIn(folder);
    const { types, typings, main } = this.packageJsonIn(folder + subpath);
    const named = [typings, types, main].filter((field) => typeof field === "string");
    const paths = [subpath, ...named.map((field) => `${subpath}/${field}`), `${subpath}/index`].map((path) =>
      joinPath(".", path),
    );
    const versions = Object.entries(isObject(typesVersions) ? typesVersions : {}).filter(([range]) =>
      this.mayRead(range),
    );
    const filesAt = (path: string): string[] => this.fileAt(folder, `./${path}`);
    const redirected = (map: unknown, path: string): string[] =>
      Object.entries(isObject(map) ? map : {}).flatMap(([pattern, targets]) => {
        const star = starOf(pattern, path);
        return star === undefined
          ? []
          : [targets].flat().flatMap((target) => filesAt(String(target).replace("*", star)));
      });
    // A compiler takes the first range that it falls into.
    const certain = versions[0] && this.mustRead(versions[0][0]) ? versions[0][1] : undefined;
    return paths.flatMap((path) => {
      const replacing = redirected(certain, path);
      return replacing.length > 0
        ? replacing
        : [...filesAt(path), ...versions.flatMap(([, map]) => redirected(map, path))];
    });
  }

  /** Some packages publish their `.ts` sources as their types, and those import too. */
  private fileAt(from: string, specifier: string): string[] {
    const importer = `${from}/index.ts`;
    const sourcesOf = (path: string): string[] => [
      path.replace(/\.d(\.[cm]?ts)$/, "$1"),
      path.replace(/\.d\.ts$/, ".tsx"),
    ];
    const declarationsAt = (path: string): string[] =>
      this.withSuffixes(path).filter((each) => this.declarations.has(each));
    const sourcesAt = (path: string): string[] =>
      this.withSuffixes(path)
        .flatMap(sourcesOf)
        .filter((each) => fs.existsSync(each));
    for (const filesAt of [declarationsAt, sourcesAt]) {
      const found = resolveRelative(importer, specifier, (path) => filesAt(path).length > 0);
      if (found) return filesAt(found);
    }
    return [];
  }

  /** With `moduleSuffixes`, `a.d.ts` may be `a.ios.d.ts`. */
  private withSuffixes(path: string): string[] {
    return [path, ...this.resolution.suffixes.map((suffix) => path.replace(/\.d\.[cm]?ts$/, `${suffix}$&`))];
  }

  private mayRead(range: string): boolean {
    return (this.compilers.length > 0 ? this.compilers : [""]).some((version) => mayBeBelow(version, range));
  }

  /** Whether every compiler falls into a range such as `>=4.1`. */
  private mustRead(range: string): boolean {
    const least = /^\s*>=\s*(\d+\.\d+)\s*$/.exec(range)?.[1];
    return least !== undefined && !this.mayRead(`<${least}`);
  }

  private readonly packageJsonIn = memoize((folder: string) =>
    fs.existsSync(`${folder}/package.json`) ? readPackageJson(folder) : {},
  );

  private readonly real = memoize((folder: string) => (fs.existsSync(folder) ? realPath(folder) : undefined));
}

/** `a.d.mts`, `a.mjs` and `a` all give `a`. */
export function stemOf(path: string): string {
  return path.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
}
