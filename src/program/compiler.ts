// Chooses the compiler API that checks the project: its own, or the bundled one.
import fs from "node:fs";
import { createRequire } from "node:module";
import { ts } from "ts-morph";
import { hasModernDefaults, type InstalledCompiler } from "./installed-compiler.js";

/**
 * Syntax kinds and type flags are numbered differently in each release. So code that may get another compiler's nodes
 * takes the API as a value named `ts`, and imports only the types.
 */
export type Compiler = typeof ts;

const VERSIONS_WITH_API = [5, 6];

/** Gives `undefined` for TypeScript 7, whose API, from 7.1 on, is another one than this code uses. */
export function loadCompiler(installed: InstalledCompiler | undefined): Compiler | undefined {
  const api = `${installed?.libFolder}/typescript.js`;
  const hasApi = installed && VERSIONS_WITH_API.includes(installed.major) && fs.existsSync(api);
  return hasApi ? (createRequire(import.meta.url)(api) as Compiler) : undefined;
}

/** Whether the project's compiler may know options that the bundled one does not. */
export function isNewerThanBundled(installed: InstalledCompiler | undefined): boolean {
  const majorMinor = /^\d+\.\d+/.exec(installed?.version ?? "")?.[0] ?? "";
  return majorMinor.localeCompare(ts.versionMajorMinor, "en", { numeric: true }) > 0;
}

/** Spells out the defaults that TypeScript 6 changed, so that the bundled compiler can stand in for an older one. */
export function withDefaultsOf(
  installed: InstalledCompiler | undefined,
  options: ts.CompilerOptions,
): ts.CompilerOptions {
  if (!installed || hasModernDefaults(installed.version)) return options;
  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const isNodeModule = (kind = ModuleKind.None): boolean => kind >= ModuleKind.Node16 && kind <= ModuleKind.NodeNext;

  const target = options.target ?? (isNodeModule(options.module) ? ScriptTarget.ESNext : ScriptTarget.ES5);
  const module = options.module ?? (target >= ScriptTarget.ES2015 ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  return {
    ...options,
    target,
    module,
    moduleResolution:
      options.moduleResolution ?? (module === ModuleKind.CommonJS ? ModuleResolutionKind.Node10 : undefined),
    strict: options.strict ?? false,
    types: options.types ?? ["*"],
    libReplacement: options.libReplacement ?? true,
  };
}
