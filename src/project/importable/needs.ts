import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { isObject, listOf } from "../../base/json.js";
import { joinPath, relativePath } from "../../base/paths.js";
import { asLoadedBy, type Import } from "../../base/text/imports.js";
import { readPackageJson } from "../../engine/graph/package-exports.js";
import type { OtherHost } from "../../engine/model/contract.js";
import { isComponent } from "../../program/frameworks/scripts.js";
import { hasModernDefaults } from "../../program/installed-compiler.js";
import { parsedTsconfig, pathsNamedBy, tsconfigsIn } from "../../program/tsconfig-json.js";
import type { Discovery } from "../discover/discover.js";
import type { Resolution } from "../discover/import-resolver.js";
import { installedPnpm, linkedByPnpm } from "../discover/pnpm.js";
import type { Project } from "../discover/project.js";
import type { Source } from "../discover/sources.js";

const RUNTIME_LISTS = ["dependencies", "peerDependencies", "optionalDependencies"];

export interface Dependency {
  /** The folder of the package.json that lists it. */
  folder: string;
  name: string;
  /** False for one that is only in `devDependencies`. */
  isRuntime: boolean;
}

/** An import that may lead to an installed package. */
export interface Wanted {
  import: Import;
  /** The first source or tsconfig in its folder that has it. */
  file: string;
  isForDevelopment: boolean;
  /** False in JavaScript that no compile reads. */
  isChecked: boolean;
}

/** All that the project itself says about what it can import. Paths are relative to its root. */
export interface Needs extends Resolution {
  /** What its package.json files list, apart from this tool. */
  dependencies: Dependency[];
  imports: Wanted[];
  /** One component of each kind in each folder. Its framework's checker imports what it likes of the framework. */
  components: string[];
  /** Folders whose every package a tsconfig loads, such as `node_modules/@types`, each with that tsconfig. */
  typeRoots: Record<string, string>;
  /** What the tsconfigs that leave out the DOM have in its place. */
  otherHosts: OtherHost[];
  /** Whether every tsconfig is for a bundler, and emits ES modules. */
  isForBundler: boolean;
  /** The first tsconfig that has `noImplicitAny` off. */
  allowsImplicitAny?: string;
}

const known = new WeakMap<Discovery, Needs>();

/** Reads the package.json files once for each discovery, and only in the commands that ask. */
export function needsOf(project: Project, discovery: Discovery): Needs {
  if (!known.has(discovery)) known.set(discovery, readNeeds(project, discovery));
  return known.get(discovery)!;
}

function readNeeds({ root, members }: Project, { sources, tsconfigs, packages, links }: Discovery): Needs {
  const isModern = hasModernDefaults(packages.find(({ kind }) => kind === "standard-library")?.version ?? "");
  const pnpmLinks = members.length > 0 && installedPnpm(root) ? links : [];
  const components = sources.map(({ path }) => relativePath(root, path)).filter(isComponent);
  const needs: Needs = {
    dependencies: [root, ...members].flatMap((folder) => dependenciesIn(root, folder, linkedByPnpm(folder, pnpmLinks))),
    imports: wantedBy(root, sources),
    components: firstOfEach(components, (file) => path.dirname(file) + path.extname(file)),
    typeRoots: {},
    conditionSets: [],
    otherHosts: [],
    ignoresExports: false,
    isForBundler: true,
    suffixes: [],
  };

  const compiling = tsconfigsIn(tsconfigs.map((each) => path.dirname(each.path)));
  // With no tsconfig, or one that cannot be read, the compiler's defaults hold.
  for (const { path: file, config } of tsconfigs.length > 0 ? tsconfigs : [parsedTsconfig(`${root}/tsconfig.json`)]) {
    const options: Record<string, unknown> = config?.compilerOptions ?? {};
    const [shown, folder] = [relativePath(root, file), relativePath(root, joinPath(file, ".."))];
    const types = options.types === undefined && !isModern ? ["*"] : listOf(options.types).map(String);
    const runtime = typeof options.jsxImportSource === "string" ? options.jsxImportSource : "react";
    const modules = [
      ...(options.jsx ? [runtime, `${runtime}/jsx-runtime`, `${runtime}/jsx-dev-runtime`] : []),
      ...(options.importHelpers ? ["tslib"] : []),
    ];
    const typeRoots = listOf(options.typeRoots).map((named) =>
      relativePath(root, path.resolve(file, "..", String(named))),
    );
    const installed = [
      ...pathsNamedBy(file, config ?? {})
        .map((named) => relativePath(root, named))
        .filter((named) => !typeRoots.includes(named)),
      ...typeRoots.flatMap((typeRoot) => types.map((name) => `${typeRoot}/${name}`)),
    ].filter((named) => /node_modules\/(?!@types\/?$)[^*]+$/.test(named));
    const imports = [
      ...librariesOf(options).map((name): Import => ["lib", name]),
      ...types.map((name): Import => ["types", name]),
      ...modules.map((name): Import => ["module", name]),
      ...installed.map((named): Import => ["path", relativePath(joinPath(root, folder), joinPath(root, named))]),
    ];
    needs.imports.push(
      ...imports.map((one) => ({ import: one, file: shown, isForDevelopment: false, isChecked: true })),
    );
    needs.suffixes = [...new Set([...needs.suffixes, ...listOf(options.moduleSuffixes).map(String).filter(Boolean)])];
    const defaultRoots = foldersDownTo(folder).map((above) => joinPath(above, "node_modules/@types"));
    if (types.includes("*")) for (const each of [...typeRoots, ...defaultRoots]) needs.typeRoots[each] ??= shown;
    const conditions = [
      ...(mayUseNode(options) ? ["node"] : []),
      ...listOf(options.customConditions).map(String).sort(),
    ];
    if (conditions.length > 0 && !needs.conditionSets.some((known) => known.join() === conditions.join())) {
      needs.conditionSets.push(conditions);
    }
    const onlyReferences = config?.files?.length === 0 && !config.include;
    needs.isForBundler &&= onlyReferences || (!mayUseNode(options) && /^(es|preserve)/i.test(String(options.module)));
    needs.otherHosts = [...new Set([...needs.otherHosts, ...otherHostsOf(options)])].sort();
    needs.ignoresExports ||= ignoresExports(options, isModern, !!config?.compilerOptions && compiling.includes(file));
    // A tsconfig that sets nothing about strictness is usually a base for others, or only lists references.
    if (!(options.noImplicitAny ?? options.strict ?? (isModern || !options.strictNullChecks)))
      needs.allowsImplicitAny ??= shown;
  }
  return needs;
}

function wantedBy(root: string, sources: Source[]): Wanted[] {
  const mayLeave = ([kind, specifier]: Import): boolean =>
    specifier.includes("node_modules/") || (kind !== "path" && !specifier.startsWith("."));
  const all = sources.flatMap(({ path: file, imports, role, isChecked }) =>
    imports.filter(mayLeave).map((one) => ({
      import: asLoadedBy(file, one),
      file: relativePath(root, file),
      isForDevelopment: role !== "application",
      isChecked,
    })),
  );
  return firstOfEach(
    all,
    (one) => `${path.dirname(one.file)} ${one.import.join()} ${one.isForDevelopment} ${one.isChecked}`,
  );
}

function firstOfEach<T>(items: T[], keyOf: (item: T) => string): T[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first!);
}

function dependenciesIn(root: string, folder: string, linked: string[]): Dependency[] {
  const packageJson = readPackageJson(folder);
  const namesIn = (key: string): string[] => (isObject(packageJson[key]) ? Object.keys(packageJson[key]) : []);
  const runtime = new Set(RUNTIME_LISTS.flatMap(namesIn));
  return [...new Set([...runtime, ...namesIn("devDependencies"), ...linked])]
    .filter((name) => name !== "soundly-typed")
    .sort()
    .map((name) => ({ folder: relativePath(root, folder), name, isRuntime: runtime.has(name) }));
}

/** `apps/web` gives `.`, `apps` and `apps/web`. */
function foldersDownTo(folder: string): string[] {
  const names = folder.split("/");
  return [".", ...names.map((_, index) => names.slice(0, index + 1).join("/"))];
}

/** Under `noLib` a bundle may stand in for either host. */
function librariesOf({ lib, noLib }: Record<string, unknown>): string[] {
  return noLib ? ["dom", "webworker"] : Array.isArray(lib) ? lib.map(String) : ["dom"];
}

function otherHostsOf({ lib, noLib }: Record<string, unknown>): OtherHost[] {
  if (noLib) return ["none", "webworker"];
  const names = listOf(lib).map((name) => String(name).toLowerCase());
  if (names.includes("webworker")) return ["webworker"];
  return Array.isArray(lib) && !names.includes("dom") ? ["none"] : [];
}

function mayUseNode({ moduleResolution, module }: Record<string, unknown>): boolean {
  return !/^(?:bundler|preserve)$/i.test(String(moduleResolution ?? module));
}

function ignoresExports(options: Record<string, unknown>, isModern: boolean, isCompiled: boolean): boolean {
  const { moduleResolution, module, resolvePackageJsonExports } = options;
  if (resolvePackageJsonExports === false || moduleResolution === "node10") return true;
  // "classic" is what TypeScript 5 derives from an ES `module`. With neither option, only a base for others says nothing.
  return (
    !isModern &&
    (moduleResolution === "classic" || (moduleResolution === undefined && (module !== undefined || isCompiled)))
  );
}
