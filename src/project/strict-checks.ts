import type { ts } from "ts-morph";
import { isObject, readJsonObject } from "../base/json.js";
import { installedFrameworks } from "../program/frameworks/catalogue.js";
import type { Tsconfig } from "../program/tsconfig.js";
import type { SoundOption } from "./config/check-rules.js";

const PARTS_OF_STRICT = ["strictFunctionTypes", "strictNullChecks", "strictBindCallApply", "noImplicitAny"] as const;

/** An option that is not set follows `strict`, if it is one of those that `strict` stands for. */
export function isOn(option: SoundOption | (typeof PARTS_OF_STRICT)[number], options: ts.CompilerOptions): boolean {
  const followsStrict = option !== "noUncheckedIndexedAccess" && option !== "exactOptionalPropertyTypes";
  return options[option] ?? (followsStrict && options.strict !== false);
}

/** The checks that it has on, of those under which a rewrite causes more errors. */
export function strictChecksOf({ path, options, frameworkOptions }: Tsconfig): string[] {
  // Its own settings come before those of its bases.
  const templates = frameworkOptions
    .map(([, settings]) => (isObject(settings) ? settings.strictTemplates : undefined))
    .find((value) => value !== undefined);
  return [
    ...PARTS_OF_STRICT.filter((name) => isOn(name, options)),
    ...((templates ?? checksTemplatesByDefault(path)) ? ["strictTemplates"] : []),
  ];
}

/** From Angular 22 on, `strictTemplates` is on unless it is turned off. */
function checksTemplatesByDefault(tsconfig: string): boolean {
  const angular = installedFrameworks(tsconfig).find(({ name }) => name === "angular");
  return angular !== undefined && parseInt(String(readJsonObject(`${angular.folder}/package.json`)?.version)) >= 22;
}
