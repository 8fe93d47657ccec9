import { relativePath } from "../../base/paths.js";
import { findInstalledCompiler } from "../../program/installed-compiler.js";
import type { FoundPackage } from "./found.js";

/** From TypeScript 7 the libs sit beside the executable, in a package for each platform. */
const PLATFORM_PACKAGE = /^@typescript\/(typescript|native-preview)-\w+-\w+$/;
const LIB_FILE = /^lib\/lib(\.[^/]+)?\.d\.ts$/;

/** Splits each compiler's `lib.*.d.ts` files off as a package, and puts those first, led by the project's main one. */
export function separateStandardLibraries(root: string, packages: FoundPackage[]): FoundPackage[] {
  const mainRoot = findInstalledCompiler(root)?.root;
  const main = packages.find((found) => found.root === mainRoot);
  const rank = (found: FoundPackage): number =>
    found.root === `${mainRoot}/lib` ? 0 : found.version === main?.version ? 1 : found.root.split("/").length + 1;

  const parts = packages.flatMap((found) => split(found, packages));
  const libraries = parts.filter(({ kind }) => kind === "standard-library");
  return [
    ...libraries.sort((left, right) => rank(left) - rank(right)),
    ...parts.filter(({ kind }) => kind !== "standard-library"),
  ];
}

function split(found: FoundPackage, all: FoundPackage[]): FoundPackage[] {
  const isPlatformPackage = PLATFORM_PACKAGE.test(found.name);
  if (found.name !== "typescript" && !isPlatformPackage) return [found];
  const libs = new Set(found.files.filter((file) => LIB_FILE.test(relativePath(found.root, file.path))));
  if (libs.size === 0) return [found];

  const launchers = isPlatformPackage
    ? all.filter((it) => it.name === "typescript" && it.version === found.version)
    : [];
  // Without its launcher it is no compiler of the project, but a part of some tool, such as this one.
  if (launchers.length === 0 && found.name.startsWith("@typescript/typescript-")) return [];
  const root = `${found.root}/lib`;
  const standardLibrary: FoundPackage = {
    ...found,
    name: "typescript",
    aliases: [found.name, ...found.aliases, ...launchers.flatMap(({ aliases }) => aliases)],
    root,
    location: root,
    kind: "standard-library",
    files: [...libs],
  };
  return [standardLibrary, { ...found, files: found.files.filter((file) => !libs.has(file)) }];
}
