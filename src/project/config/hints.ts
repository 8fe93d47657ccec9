import { closestTo } from "../../base/suggest.js";
import type { Warning } from "../../base/warning.js";
import type { Config } from "./schema.js";
import { matches, type Named } from "./settings.js";

export interface ConfiguredPackage extends Named {
  /** The `keep` and `close` entries that matched a site. Absent when the package was not rewritten. */
  matchedKeeps?: string[];
}

/** Points out entries that match nothing: they are misspelt, or outlived their package. */
export function findDeadEntries(config: Config, packages: ConfiguredPackage[]): Warning[] {
  const overrides = config.overrides ?? {};
  const patterns = { include: config.include ?? [], exclude: config.exclude ?? [], overrides: Object.keys(overrides) };
  const messages: string[] = [];

  for (const [key, list] of Object.entries(patterns)) {
    for (const pattern of list.filter((entry) => !packages.some((named) => matches(entry, named)))) {
      const names = packages.map(({ name }) => name);
      const closest = names.find((name) => name === typesPackageOf(pattern)) ?? closestTo(pattern, names);
      const nextStep = closest ? `Did you mean "${closest}"?` : "Correct or remove it.";
      messages.push(`"${pattern}" in "${key}" matches no package that has declarations. ${nextStep}`);
    }
  }

  for (const [pattern, override] of Object.entries(overrides)) {
    const rewritten = packages.filter((named) => named.matchedKeeps && matches(pattern, named));
    if (rewritten.length === 0) continue;
    const isDead = (entry: string): boolean => !rewritten.some(({ matchedKeeps }) => matchedKeeps?.includes(entry));
    const nextStep = `\`soundly-typed diff ${rewritten[0]?.name}\` prints the names.`;
    for (const key of ["keep", "close"] as const) {
      for (const name of override[key]?.filter(isDead) ?? [])
        messages.push(
          `"${name}" in "overrides.${pattern}.${key}" matches nothing that would be rewritten. ${nextStep}`,
        );
    }
  }
  return messages.map((message) => ({ code: "unused-config", message }));
}

export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.+)\//, "$1__")}`;
}
