// Packages that a generator writes into a dot folder of node_modules, for an installed package to re-export:
// `export * from ".generated/client"`. Any other dot folder is some tool's private storage.
import fs from "node:fs";
import path from "node:path";
import { entriesOf, isDeclarationFile, isWithin, relativePath, unlessMissing } from "../../base/paths.js";
import type { FoundPackage } from "./found.js";

/** Large, and present in most installs, so not worth a look at every run. */
const STORAGE = [".bin", ".bun", ".cache", ".pnpm", ".soundly-typed", ".store"];
/** A file that only re-exports is short, and lies at the top of its package or one folder down. */
const LARGEST_ENTRY = 8192;
const NEAR_THE_TOP = /^([^/]+\/)?[^/]+$/;

/** The folders of the generated packages in `dotFolder`, which is one of them or holds them as a scope does. */
export function generatedPackagesIn(dotFolder: string, installed: FoundPackage[]): string[] {
  const name = path.basename(dotFolder);
  if (STORAGE.includes(name)) return [];
  const subfolders = (): string[] =>
    entriesOf(dotFolder).flatMap((entry) => (entry.isDirectory() ? `${dotFolder}/${entry.name}` : []));
  const folders = hasDeclarations(dotFolder) ? [dotFolder] : subfolders().filter(hasDeclarations);
  if (folders.length === 0) return [];

  const isNamesake = (found: FoundPackage): number => Number(found.name.includes(name.slice(1)));
  const neighbours = installed
    .filter(({ root }) => isWithin(path.dirname(dotFolder), root))
    .sort((left, right) => isNamesake(right) - isNamesake(left));
  return neighbours.some((found) => importsFrom(found, name)) ? folders : [];
}

function hasDeclarations(folder: string): boolean {
  try {
    return entriesOf(folder).some(({ name }) => isDeclarationFile(name));
  } catch {
    // Another user's storage, which the compiler cannot read either.
    return false;
  }
}

function importsFrom({ root, files }: FoundPackage, dotName: string): boolean {
  return files.some(({ path: file, stamp: [size] }) => {
    if (size > LARGEST_ENTRY || !NEAR_THE_TOP.test(relativePath(root, file))) return false;
    const text = unlessMissing(() => fs.readFileSync(file, "latin1")) ?? "";
    return [...text.matchAll(/["'](?:\.\.\/)*(\.[^/"'\s]+)[/"']/g)].some(([, first]) => first === dotName);
  });
}
