import path from "node:path";
import { isObject, listOf } from "../../base/json.js";
import { joinPath, relativePath } from "../../base/paths.js";
import type { Import } from "../../base/text/imports.js";
import { readPackageJson } from "../../engine/graph/package-exports.js";
import type { OtherHost } from "../../engine/model/contract.js";
import { hasModernDefaults } from "../../program/installed-compiler.js";
import { pathsNamedBy, resolvedTsconfig, tsconfigsIn } from "../../program/tsconfig-json.js";
import type { Discovery } from "../discover/discover.js";
import { installedPnpm, linkedByPnpm } from "../discover/pnpm.js";
import type { Project } from "../discover/project.js";

const RUNTIME_LISTS = ["dependencies", "peerDependencies", "optionalDependencies"];

export interface Dependency {
  /** The folder of the package.json that lists it. */
  folder: string;
  name: string;
  /** False for one that is only in `devDependencies`. */
  isRuntime: boolean;
}

/** All that the project itself says about what it can import. Folders are relative to its root. */
export interface Needs {
  /** What its package.json files list, apart from this tool. */
  dependencies: Dependency[];
  imports: [folder: string, imports: Import[]][];
  /** What tests and the settings of tools import. It is not in `imports`, unless the application imports it too. */
  devImports: [folder: string, imports: Import[]][];
  /** Folders whose every package a tsconfig loads, such as `node_modules/@types`. */
  typeRoots: string[];
  /** Each different set of export conditions that a tsconfig adds: `node`, and its `customConditions`. */
  conditionSets: string[][];
  /** What the tsconfigs that leave out the DOM have in its place. */
  otherHosts: OtherHost[];
  /** Whether some tsconfig resolves imports in the old way, which does not read `exports`. */
  ignoresExports: boolean;
  /** Every `moduleSuffixes` entry, such as `.ios`. */
  suffixes: string[];
  /** Whether some tsconfig has `noImplicitAny` off. */
  allowsImplicitAny: boolean;
}

const known = new WeakMap<Discovery, Needs>();

/** Reads the package.json files and tsconfigs once for each discovery, and only in the commands that ask. */
export function needsOf(project: Project, discovery: Discovery): Needs {
  if (!known.has(discovery)) known.set(discovery, readNeeds(project, discovery));
  return known.get(discovery)!;
}

function readNeeds({ root, members }: Project, { sources, tsconfigs, packages, links }: Discovery): Needs {
  const isModern = hasModernDefaults(packages.find(({ kind }) => kind === "standard-library")?.version ?? "");
  const pnpmLinks = members.length > 0 && installedPnpm(root) ? links : [];
  const needs: Needs = {
    dependencies: [root, ...members].flatMap((folder) => dependenciesIn(root, folder, linkedByPnpm(folder, pnpmLinks))),
    imports: Object.entries(sources).flatMap(([folder, [, , imports]]) =>
      imports.length > 0 ? [[folder, imports]] : [],
    ),
    devImports: Object.entries(sources).flatMap(([folder, [, , , imports]]) =>
      imports?.length ? [[folder, imports]] : [],
    ),
    typeRoots: [],
    conditionSets: [],
    otherHosts: [],
    ignoresExports: false,
    suffixes: [],
    allowsImplicitAny: false,
  };

  const compiling = tsconfigsIn(tsconfigs.map((file) => path.dirname(file)));
  // With no tsconfig, or one that cannot be read, the compiler's defaults hold.
  for (const file of tsconfigs.length > 0 ? tsconfigs : [`${root}/tsconfig.json`]) {
    const config = resolvedTsconfig(file);
    const options: Record<string, unknown> = config?.compilerOptions ?? {};
    const folder = relativePath(root, joinPath(file, ".."));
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
    needs.imports.push(
      [folder, [...types.map((name): Import => ["types", name]), ...modules.map((name): Import => ["module", name])]],
      [".", installed.map((named): Import => ["path", named])],
    );
    needs.suffixes = [...new Set([...needs.suffixes, ...listOf(options.moduleSuffixes).map(String).filter(Boolean)])];
    if (types.includes("*")) {
      needs.typeRoots.push(...typeRoots);
      for (const above of foldersDownTo(folder)) needs.typeRoots.push(joinPath(above, "node_modules/@types"));
    }
    const conditions = [
      ...(mayUseNode(options) ? ["node"] : []),
      ...listOf(options.customConditions).map(String).sort(),
    ];
    if (conditions.length > 0 && !needs.conditionSets.some((known) => known.join() === conditions.join())) {
      needs.conditionSets.push(conditions);
    }
    needs.otherHosts = [...new Set([...needs.otherHosts, ...otherHostsOf(options)])].sort();
    needs.ignoresExports ||= ignoresExports(options, isModern, !!config?.compilerOptions && compiling.includes(file));
    // A tsconfig that sets nothing about strictness is usually a base for others, or only lists references.
    needs.allowsImplicitAny ||= !(options.noImplicitAny ?? options.strict ?? (isModern || !options.strictNullChecks));
  }
  return needs;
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
