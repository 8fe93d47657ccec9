import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { ancestorsOf, joinPath } from "../../../base/paths.js";

/** The TypeScript that a project compiles with. The bundled one imitates its defaults and reads its library. */
export interface InstalledCompiler {
  major: number;
  /** Whether it may know options that the bundled compiler does not. */
  isNewer: boolean;
  libFolder: string | undefined;
}

export function findInstalledCompiler(projectFolder: string): InstalledCompiler | undefined {
  const root = findPackage("typescript", projectFolder);
  const version = root && versionOf(root);
  if (!root || !version) return undefined;

  // From version 7 the library ships beside the native executable.
  const native = findPackage(`@typescript/typescript-${process.platform}-${process.arch}`, root);
  const libFolder = [root, ...(native ? [native] : [])]
    .map((folder) => joinPath(folder, "lib"))
    .find((folder) => fs.existsSync(`${folder}/lib.es5.d.ts`));
  const isNewer = version.localeCompare(ts.versionMajorMinor, "en", { numeric: true }) > 0;
  return { major: parseInt(version), isNewer, libFolder };
}

/** Spells out the defaults that TypeScript 6 changed, for a project on an older compiler. */
export function withDefaultsOf(
  compiler: InstalledCompiler | undefined,
  options: ts.CompilerOptions,
): ts.CompilerOptions {
  if (!compiler || compiler.major >= 6) return options;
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

function findPackage(name: string, from: string): string | undefined {
  const candidates = ancestorsOf(from).map((folder) => joinPath(folder, "node_modules", name));
  const found = candidates.find((candidate) => fs.existsSync(`${candidate}/package.json`));
  return found && fs.realpathSync(found);
}

/** Major and minor only. */
function versionOf(root: string): string | undefined {
  return /"version"\s*:\s*"(\d+\.\d+)/.exec(fs.readFileSync(path.join(root, "package.json"), "utf8"))?.[1];
}
