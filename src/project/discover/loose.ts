import fs from "node:fs";
import path from "node:path";
import { isObject, parseOrEmpty } from "../../base/json.js";
import { entriesOf, isDeclarationFile, isFolder, unlessMissing } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import { hashOf } from "../../base/text/hash.js";
import { findFile, OUTPUT_FOLDER_MARK, TEMPORARY_SUFFIX, type FoundPackage } from "./found.js";
import { findOwnFiles } from "./own-files.js";
import { emptyPackage, scanPackage } from "./scan.js";

const VERSION_FOLDER = /^v\d+(\.\d+)?$/;

/** The packages in a file or folder that no package manager installed. */
export function findLoose(location: string): FoundPackage[] {
  if (!isFolder(location)) return singleFile(location);
  if (isTypesRoot(location)) return subfoldersOf(location).flatMap(typesPackages);
  return [scanPackage(location, "loose", (folder) => fs.existsSync(`${folder}/${OUTPUT_FOLDER_MARK}`)).found];
}

/** True for a folder of packages that import each other by name, like DefinitelyTyped's `types`. */
export function isTypesRoot(folder: string): boolean {
  if (!["types", "@types"].includes(path.basename(folder))) return false;
  if (entriesOf(folder).some(({ name }) => name === "package.json" || isDeclarationFile(name))) return false;
  return subfoldersOf(folder).some((child) => fs.existsSync(`${child}/index.d.ts`));
}

function singleFile(location: string): FoundPackage[] {
  const file = findFile(location);
  if (!file) return [];
  const leftovers = [location + TEMPORARY_SUFFIX].filter((leftover) => fs.existsSync(leftover));
  const name = path.basename(location);
  return [{ ...emptyPackage(path.dirname(location), "loose"), name, location, files: [file], leftovers }];
}

/** A package and its older versions, which declare the same names and so cannot be checked together. */
function typesPackages(folder: string): FoundPackage[] {
  const versions = subfoldersOf(folder).filter(
    (child) =>
      VERSION_FOLDER.test(path.basename(child)) &&
      // Where packages have a package.json, a `v4` without one is a subpath of the package.
      fs.existsSync(`${child}/package.json`) === fs.existsSync(`${folder}/package.json`),
  );
  return [folder, ...versions].flatMap((root) => {
    const { found } = scanPackage(root, "loose", (child) => versions.includes(child));
    const paths = pathsIn(`${root}/tsconfig.json`);
    const library: FoundPackage = {
      ...found,
      name: `@types/${path.basename(folder)}`,
      // Without it, an edit that one version must give up would be withdrawn from them all.
      version: found.version || (root === folder ? "" : path.basename(root)),
      aliases: [],
      ...(paths && { paths, packageJsonHash: hashOf(JSON.stringify([found.packageJsonHash, paths])) }),
    };
    const tests = augmentingTestsIn(root, versions);
    const consumer: FoundPackage = { ...emptyPackage(root, "project"), kind: "project", paths, files: tests };
    return tests.length > 0 ? [library, consumer] : [library];
  });
}

/** A package's tests stand where a project's sources would, and what they add to a module or a global must still merge. */
function augmentingTestsIn(root: string, skipped: string[]): FoundPackage["files"] {
  return findOwnFiles(
    root,
    [root],
    skipped.filter((folder) => folder !== root),
    {},
    isTest,
  ).files.filter(({ isAmbient }) => isAmbient);
}

function isTest(name: string): boolean {
  return /\.tsx?$/.test(name) && !isDeclarationFile(name);
}

/** `"paths": { "i18next": ["i18next/v2"] }` gives `{ i18next: "i18next/v2" }`. */
function pathsIn(tsconfig: string): Record<string, string> | undefined {
  const bytes = unlessMissing(() => fs.readFileSync(tsconfig));
  const { compilerOptions } = bytes ? parseOrEmpty(decode(bytes).text) : {};
  if (!isObject(compilerOptions) || !isObject(compilerOptions.paths)) return undefined;
  const withoutStar = (pattern: string): string => pattern.replace(/\/\*$/, "");
  return Object.fromEntries(
    Object.entries(compilerOptions.paths).map(([name, targets]) => [
      withoutStar(name),
      withoutStar(String([targets].flat()[0])),
    ]),
  );
}

function subfoldersOf(folder: string): string[] {
  return entriesOf(folder)
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules")
    .map((entry) => `${folder}/${entry.name}`);
}
