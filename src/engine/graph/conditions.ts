// A package can give other declarations under an export condition: `{ "node": "./node.js", "default": "./web.js" }`.
import { isObject } from "../../base/json.js";
import { exportsOf, type PackageJson, targetsOf } from "./package-exports.js";
import { isRelative, resolveRelative } from "./relative.js";

const USUAL_CONDITION = /^(?:types|default|import|require)$/;

/** The entries of `exports` and `imports` that name a condition other than the module format. */
export function conditionalEntriesOf(packageJson: PackageJson): unknown[] {
  const isConditional = (entry: unknown): boolean =>
    Array.isArray(entry)
      ? entry.some(isConditional)
      : isObject(entry) &&
        Object.entries(entry).some(([key, nested]) => !USUAL_CONDITION.test(key) || isConditional(nested));
  const { imports } = packageJson;
  return Object.values({ ...exportsOf(packageJson), ...(isObject(imports) && imports) }).filter(isConditional);
}

/**
 * Where the entries lead under some conditions, if that is not where they lead without them. Empty if nothing differs.
 * @param loadedFor The declaration file that stands for a path in the package, if any.
 */
export function differencesUnder(
  conditions: string[],
  entries: unknown[],
  loadedFor: (file: string) => string | undefined,
): string {
  const fileAt = (target: string): string | undefined => {
    // Without trying each file, a pattern or another package's name can only be compared as text.
    if (target.includes("*") || !isRelative(target)) return target;
    const file = resolveRelative("package.json", target, (path) => loadedFor(path) !== undefined);
    return file && loadedFor(file);
  };
  const targetOf = (entry: unknown, some: string[]): string | undefined =>
    targetsOf(entry, some).map(fileAt).find(Boolean);
  return entries
    .flatMap((entry) =>
      ["import", "require"].flatMap((format) => {
        const target = targetOf(entry, [format, ...conditions]);
        return target === undefined || target === targetOf(entry, [format]) ? [] : target;
      }),
    )
    .join();
}
