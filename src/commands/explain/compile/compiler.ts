import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { ts } from "ts-morph";
import { UserError } from "../../../base/errors.js";
import { nearestTsconfig, readTsconfigs, type ShowPath, type Tsconfig } from "../../check/project/tsconfig.js";

/**
 * The compiler API that checks the project. Syntax kinds and type flags are numbered differently in each release, so
 * code that looks at its nodes takes it as a value named `ts`, and imports only the types.
 */
export type Compiler = typeof ts;

export interface Sources {
  ts: Compiler;
  /** False when the bundled compiler stands in for one that has no JavaScript API, or for none. */
  isInstalled: boolean;
  /** Those that list files. A referenced one comes before those that reference it. */
  tsconfigs: Tsconfig[];
}

const VERSIONS_WITH_API = [5, 6];

/** Reads a tsconfig and all that it references, as the project's own compiler does. */
export function openSources(cwd: string, project: string | undefined, show: ShowPath): Sources {
  const all = readTsconfigs(project === undefined ? nearestTsconfig(cwd) : path.resolve(cwd, project), show);
  const tsconfigs = all.filter(({ fileNames }) => fileNames.length > 0);
  for (const { path: file, fileNames } of tsconfigs) {
    const missing = fileNames.find((name) => !fs.existsSync(name));
    if (missing)
      throw new UserError(`${show(file)} lists ${show(missing)}, which does not exist.`, 'Correct its "files".');
  }

  const compiler = all.findLast((tsconfig) => tsconfig.compiler)?.compiler;
  const api = `${compiler?.libFolder}/typescript.js`;
  if (!compiler || !VERSIONS_WITH_API.includes(compiler.major) || !fs.existsSync(api)) {
    return { ts, isInstalled: false, tsconfigs };
  }
  const installed = createRequire(import.meta.url)(api) as Compiler;
  return {
    ts: installed,
    isInstalled: true,
    tsconfigs: tsconfigs.map((tsconfig) => ({ ...tsconfig, compiler, options: optionsOf(installed, tsconfig.path) })),
  };
}

/** The options as written, without the defaults that the bundled compiler needs in order to imitate this one. */
function optionsOf(ts: Compiler, file: string): ts.CompilerOptions {
  const host = { ...ts.sys, readDirectory: () => [] };
  const json = ts.readJsonConfigFile(file, (name) => ts.sys.readFile(name));
  return ts.parseJsonSourceFileConfigFileContent(json, host, path.dirname(file), undefined, file).options;
}
