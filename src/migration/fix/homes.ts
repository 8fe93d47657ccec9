// Chooses where the helpers and the shared schemas live, and how a file imports them.
import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../../base/collections.js";
import { ancestorsOf, isDeclarationFile, isWithin, joinPath, relativePath } from "../../base/paths.js";
import type { Tsconfig } from "../../program/tsconfig.js";
import type { Comparison } from "../compare/comparison.js";
import { definesHelper, SCHEMAS_HEADER } from "./helpers.js";
import type { Library } from "./libraries/library.js";

/** The sources of one package that one tsconfig checks. */
export interface Home {
  tsconfig: Tsconfig;
  library: Library;
  helpers: string;
  schemas: string;
  /** How the project ends a relative import: with `.js`, with `.ts`, or with nothing. */
  extension: string;
}

/** A framework would take a file in one of these for a route. */
const ROUTES = /(^|\/)(pages|routes|api)(\/|$)/;

export function packageOf(file: string): string {
  return (
    ancestorsOf(path.dirname(file)).find((folder) => fs.existsSync(`${folder}/package.json`)) ?? path.dirname(file)
  );
}

export function homeOf(project: Comparison, tsconfig: Tsconfig, folder: string, library: Library): Home {
  const { programs, isTest, workspace } = project.setting;
  const sources = [...programs.filesOf(tsconfig).keys()].filter(
    (file) =>
      isWithin(folder, file) &&
      !isDeclarationFile(file) &&
      !file.includes("/node_modules/") &&
      packageOf(file) === folder &&
      !isTest(file) &&
      workspace.isEditable(file),
  );
  const existing = sources.find(
    (file) => definesHelper(project.textOf(file), "checked") && project.textOf(file).includes(library.name),
  );
  const base = existing ? path.dirname(existing) : mainFolderOf(sources, folder);
  const isFree = (name: string): boolean =>
    !fs.readdirSync(base).some((entry) => entry.toLowerCase().replace(/\.(d\.)?\w+$/, "") === name);
  const freeFile = (...names: string[]): string => {
    const isOurs = (name: string): boolean =>
      name.includes("schemas") && project.textOf(`${base}/${name}.ts`).includes(SCHEMAS_HEADER.slice(-40));
    let name = names.find(isOurs) ?? names.find(isFree);
    for (let count = 2; name === undefined; count++) name = [`${names.at(-1)}${count}`].find(isFree);
    return `${base}/${name}.ts`;
  };
  const endings = sources.flatMap((file) =>
    [...project.textOf(file).matchAll(/\bfrom ["']\.[^"']*?(\.[jt]s)?["']/g)].map(([, ending = ""]) => ending),
  );
  const { ModuleResolutionKind: Kind, ModuleKind } = programs.ts;
  const { module = ModuleKind.None, moduleResolution } = tsconfig.options;
  const needsEnding =
    [Kind.Node16, Kind.NodeNext].includes(moduleResolution!) ||
    (module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext);
  const [usual] = [...groupBy(endings, String)].sort(([, a], [, b]) => b.length - a.length)[0] ?? [
    needsEnding ? ".js" : "",
  ];
  return {
    tsconfig,
    library,
    helpers: existing ?? freeFile("checked", "checked-data"),
    schemas: freeFile("schemas", "checked-schemas"),
    extension: usual,
  };
}

/** The folder that holds most of the sources, such as `src`. */
function mainFolderOf(sources: string[], root: string): string {
  const folders = sources.map((file) => path.dirname(file));
  const counts = groupBy(
    folders.flatMap(ancestorsOf).filter((each) => isWithin(root, each)),
    String,
  );
  const holdsMost = ([folder, { length }]: [string, string[]]): boolean =>
    length >= 0.9 * folders.length - 3 * Number(folders.length > 8) && !ROUTES.test(relativePath(root, folder));
  return joinPath([...counts].filter(holdsMost).sort(([a], [b]) => b.length - a.length)[0]?.[0] ?? root);
}

/** Through one of the tsconfig's `paths` where the importing file has such imports already, and else relative. */
export function specifierFor(
  { tsconfig: { options, path: tsconfig }, extension }: Home,
  importer: string,
  text: string,
  target: string,
): string {
  const [, stem = target, flavour = ""] = /^(.*?)(?:\.d)?\.([cm]?)[jt]sx?$/.exec(target) ?? [];
  const written =
    extension === ".ts" && !isDeclarationFile(target)
      ? target
      : extension || flavour
        ? `${stem}.${flavour}js`
        : stem.replace(/\/index$/, "");
  const base = options.baseUrl ?? (options.pathsBasePath as string | undefined) ?? path.dirname(tsconfig);
  const aliased = Object.entries(options.paths ?? {}).flatMap(([pattern, [mapped = ""]]) => {
    const [prefix, folder] = [pattern.slice(0, -1), joinPath(path.resolve(base, mapped.slice(0, -1)))];
    const isUsed =
      prefix !== "" &&
      pattern.endsWith("*") &&
      mapped.endsWith("/*") &&
      (text.includes(`'${prefix}`) || text.includes(`"${prefix}`));
    return isUsed && written.startsWith(`${folder}/`) ? prefix + relativePath(folder, written) : [];
  });
  const relative = relativePath(path.dirname(importer), written);
  return aliased[0] ?? (relative.startsWith(".") ? relative : `./${relative}`);
}
