import { isObject } from "../base/json.js";
import type { Tsconfig } from "./tsconfig.js";

const PARTS_OF_STRICT = ["strictFunctionTypes", "strictNullChecks", "strictBindCallApply", "noImplicitAny"] as const;

/** The checks that it has on, of those under which a rewrite causes more errors. */
export function strictChecksOf({ options, frameworkOptions }: Tsconfig): string[] {
  // Its own settings come before those of its bases.
  const templates = frameworkOptions
    .map(([, settings]) => (isObject(settings) ? settings.strictTemplates : undefined))
    .find((value) => value !== undefined);
  return [
    ...PARTS_OF_STRICT.filter((name) => options[name] ?? options.strict ?? true),
    ...(templates ? ["strictTemplates"] : []),
  ];
}
