// Loads the language tools that a project has installed.
import type { Compiler } from "../compiler.js";
import type { Tsconfig } from "../tsconfig.js";
import { angularTranslator } from "./angular.js";
import { installedFrameworks, type InstalledFramework } from "./catalogue.js";
import { svelteTranslator } from "./svelte.js";
import type { Translator } from "./translation.js";
import { astroTranslator, vueTranslator } from "./volar.js";

/** A framework that a tsconfig uses, with its translator, or else with why that could not be loaded. */
export interface Support {
  framework: InstalledFramework;
  translator?: Translator;
  failure?: string;
}

const FOR_COMPONENTS = { vue: vueTranslator, svelte: svelteTranslator, astro: astroTranslator };

/** For the kinds of component that a tsconfig includes. */
export function componentSupport(ts: Compiler, tsconfig: Tsconfig): Support[] {
  return installedFrameworks(tsconfig.path).flatMap((framework): Support[] => {
    const { name, extension, folder } = framework;
    if (name === "angular" || !tsconfig.fileNames.some((file) => file.endsWith(extension!))) return [];
    try {
      return [{ framework, translator: FOR_COMPONENTS[name](ts, tsconfig, folder) }];
    } catch (error) {
      return [{ framework, failure: reasonOf(error) }];
    }
  });
}

/** For Angular's templates, if a tsconfig's sources import Angular. Its compiler is an ES module, and so loads later. */
export async function templateSupport(ts: Compiler, tsconfig: Tsconfig): Promise<Support[]> {
  const framework = installedFrameworks(tsconfig.path).find(({ name }) => name === "angular");
  const importsAngular = (file: string): boolean => ts.sys.readFile(file)?.includes("@angular/") ?? false;
  if (!framework || !tsconfig.fileNames.some(importsAngular)) return [];
  try {
    return [{ framework, translator: await angularTranslator(ts, tsconfig, framework.folder) }];
  } catch (error) {
    return [{ framework, failure: reasonOf(error) }];
  }
}

export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n")[0]!;
}
