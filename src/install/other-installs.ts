// Packages that the project compiles with, and that lie in a node_modules which is not its own to write.
import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../base/collections.js";
import { isObject } from "../base/json.js";
import { ancestorsOf, isFolder, isInNodeModules, isWithin, realPath, relativePath } from "../base/paths.js";
import { counted } from "../base/wording.js";
import { readPackageJson } from "../engine/graph/package-exports.js";
import { splitSpecifier, typesFolder } from "../engine/graph/package-lookup.js";
import type { Config } from "../project/config/schema.js";
import { settingsFor } from "../project/config/settings.js";
import type { Project } from "../project/discover/project.js";
import type { Source } from "../project/discover/sources.js";
import { manifestPathOf } from "../store/stored.js";

const NEEDED_BY_USERS = ["dependencies", "peerDependencies", "optionalDependencies"];
const LINK = /^(file|link|portal):/;

/**
 * One message for each such folder that has not been rewritten: that of a folder above the project, or of a `file:`
 * dependency.
 */
export function otherInstalls({ root, members }: Project, config: Config, imported: () => string[]): string[] {
  const own = [root, ...members];
  const listed = own.flatMap((folder) => dependenciesIn(folder, [...NEEDED_BY_USERS, "devDependencies"]));
  const linked = listed
    .filter(({ range }) => LINK.test(range))
    .flatMap(({ folder, name }) => realPath(`${holderOf(name, folder)}/node_modules/${name}`) ?? [])
    .filter((folder) => !own.includes(folder) && !isInNodeModules(relativePath(root, folder)));
  // Nearly always there is none above, which spares a hook with nothing to do the search for each package.
  const isNested = ancestorsOf(root).some((folder) => folder !== root && isFolder(`${folder}/node_modules`));
  const unlisted = (): { folder: string; name: string }[] =>
    ["typescript", ...imported()]
      .filter((name) => name !== "soundly-typed" && !listed.some((each) => each.name === name))
      .map((name) => ({ folder: root, name }));
  const wanted = [
    ...(isNested ? [...unlisted(), ...listed] : []),
    ...linked.flatMap((folder) => dependenciesIn(folder, NEEDED_BY_USERS)),
  ];

  const foreign = wanted.flatMap(({ folder, name }) =>
    [name, `@types/${typesFolder(name)}`].flatMap((each) => {
      const holder = holderOf(each, folder);
      // A folder inside the project that is neither a member nor linked is a project of its own, with its own sources.
      const isOthers = holder !== undefined && (linked.includes(holder) || !isWithin(root, holder));
      const isOpen =
        isOthers && !fs.existsSync(manifestPathOf(holder)) && hasDeclarations(`${holder}/node_modules/${each}`);
      return isOpen && settingsFor({ name: each, aliases: [] }, config) ? { holder, name: each } : [];
    }),
  );
  return [...groupBy(foreign, ({ holder }) => holder)].map(([holder, packages]) => {
    const [first, ...others] = new Set(packages.map(({ name }) => name));
    const subject = others.length > 0 ? `${first} and ${counted(others.length, "other package")} are` : `${first} is`;
    const shown = relativePath(root, holder);
    return `${subject} not rewritten, because ${shown}/node_modules belongs to another project. Run \`soundly-typed init\` in ${shown}, or use "exclude".`;
  });
}

function dependenciesIn(folder: string, lists: string[]): { folder: string; name: string; range: string }[] {
  const packageJson = fs.existsSync(`${folder}/package.json`) ? readPackageJson(folder) : {};
  return lists
    .map((key) => packageJson[key])
    .flatMap((list) => (isObject(list) ? Object.entries(list) : []))
    .filter(([name]) => name !== "soundly-typed")
    .map(([name, range]) => ({ folder, name, range: String(range) }));
}

/** The packages that the sources import, listed or not. */
export function importedNames(root: string, sources: Source[]): string[] {
  const imports = sources.flatMap(({ path: file, imports }) => (isWithin(root, file) ? imports : []));
  const bare = imports.filter(([kind, specifier]) => kind !== "path" && kind !== "lib" && /^[@\w]/.test(specifier));
  return [...new Set(bare.map(([, specifier]) => splitSpecifier(specifier)[0]))];
}

/** The folder whose node_modules an import finds a package in. */
function holderOf(name: string, from: string): string | undefined {
  return ancestorsOf(path.resolve(from)).find((folder) => fs.existsSync(`${folder}/node_modules/${name}/package.json`));
}

function hasDeclarations(folder: string): boolean {
  const { types, typings, exports, main = "index.js", name } = readPackageJson(folder);
  const beside = String(main).replace(/(\.[cm]?js)?$/, ".d.ts");
  return (
    name === "typescript" ||
    !!(types ?? typings) ||
    JSON.stringify(exports ?? "").includes("types") ||
    fs.existsSync(`${folder}/${beside}`)
  );
}
