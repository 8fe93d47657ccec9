import { relativePath } from "../base/paths.js";
import type { Warning } from "../base/warning.js";
import { labelOf } from "../base/wording.js";
import { readOriginal } from "../engine/model/input-files.js";
import type { Inventory } from "../install/inventory.js";
import { compilerOptionsOf, tsconfigsIn } from "../program/tsconfig-json.js";
import type { Project } from "../project/discover/project.js";
import { isEdition, libReferencesIn, resolveLibName, stemOf } from "./names.js";
import type { LibResult } from "./results.js";

const FIRST_OFF_BY_DEFAULT = 6;
/** An older compiler always replaces, and rejects the option as unknown. */
const FIRST_WITH_OPTION = [5, 8] as const;

export function bundledCompilerNotices({ version, source }: LibResult["compiler"]): Warning[] {
  if (source === "installed") return [];
  const message =
    `No TypeScript is in node_modules, so this is the library of the bundled TypeScript ${version}, which has no doc comments. ` +
    "Install typescript to get its own.";
  return [{ code: "bundled-compiler", message }];
}

/** Names each tsconfig under which a compiler, or an editor's, would pass over the replacement packages. */
export function libReplacementNotices(project: Project, version: string): Warning[] {
  const [major = 0, minor = 0] = version.split(".").map((part) => parseInt(part));
  const knowsOption = (major - FIRST_WITH_OPTION[0] || minor - FIRST_WITH_OPTION[1]) >= 0;
  const reader =
    major >= FIRST_OFF_BY_DEFAULT ? "TypeScript" : `an editor that runs TypeScript ${FIRST_OFF_BY_DEFAULT} or later`;
  const turnOn = 'Set "libReplacement": true in';
  const nextStep = knowsOption
    ? `${turnOn} its compilerOptions.`
    : `TypeScript ${version} rejects that option, so have the editor use the project's compiler.`;
  const notice = (message: string): Warning[] => [{ code: "lib-replacement-off", message }];

  const files = tsconfigsIn([project.root, ...project.members]);
  if (files.length === 0 && knowsOption) {
    return notice(
      `There is no tsconfig.json, and ${reader} ignores the packages by default. ${turnOn} the one that you use.`,
    );
  }
  return files.flatMap((file) => {
    const [name, value] = [relativePath(project.root, file), compilerOptionsOf(file)?.libReplacement];
    if (value === true) return [];
    if (value === false) return notice(`${name} turns "libReplacement" off, so the packages are ignored. ${nextStep}`);
    return notice(`${name} lacks "libReplacement", so ${reader} ignores the packages. ${nextStep}`);
  });
}

/** `noLib` also turns off `/// <reference lib>`, so what an `@types` package asks for has to be in a bundle. */
export function libReferenceNotices(
  { packages }: Inventory,
  bundles: LibResult["bundles"],
  available: string[],
): Warning[] {
  if (!bundles.some(({ name }) => isEdition(name))) return [];
  const covered = new Set(bundles.flatMap(({ libs }) => libs));
  return packages.flatMap(({ found, files }): Warning[] => {
    const entry = found.name.startsWith("@types/") && files.find((file) => file.path === `${found.root}/index.d.ts`);
    if (!entry) return [];
    const missing = libReferencesIn(readOriginal(entry).text)
      .flatMap((reference) => resolveLibName(reference, available) ?? [])
      .filter((name) => isEdition(stemOf(name)) && !covered.has(name));
    if (missing.length === 0) return [];
    const message = `${labelOf(found)} needs ${missing.join(" and ")}, which "noLib" keeps it from loading. Add to --lib: ${missing.join(" ")}.`;
    return [{ code: "lib-reference", message }];
  });
}
