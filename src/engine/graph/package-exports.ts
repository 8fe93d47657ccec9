import { readFileSync } from "node:fs";
import { isObject, parseOrEmpty } from "../../base/json.js";
import { decode } from "../../base/text/encoding.js";

export type PackageJson = Record<string, unknown>;

/** The package.json in a folder. It is empty if there is none that parses. */
export function readPackageJson(folder: string): PackageJson {
  try {
    return parseOrEmpty(decode(readFileSync(`${folder}/package.json`)).text);
  } catch {
    return {};
  }
}

/** `exports` by subpath: `"exports": "./main.js"` gives `{ ".": "./main.js" }`. */
export function exportsOf({ exports }: PackageJson): Record<string, unknown> | undefined {
  if (exports === undefined || exports === null) return undefined;
  return isObject(exports) && Object.keys(exports).some((key) => key.startsWith(".")) ? exports : { ".": exports };
}

/** The paths in an entry of `exports` or `imports`, in the order in which the compiler tries them. */
export function targetsOf(entry: unknown, conditions: readonly string[]): string[] {
  if (typeof entry === "string") return [entry];
  if (Array.isArray(entry)) return entry.flatMap((choice) => targetsOf(choice, conditions));
  return Object.entries(isObject(entry) ? entry : {}).flatMap(([condition, nested]) =>
    /^(?:default|types(?:@.*)?)$/.test(condition) || conditions.includes(condition)
      ? targetsOf(nested, conditions)
      : [],
  );
}

/** What the `*` of a pattern stands for in a text, or nothing if the text does not match. */
export function starOf(pattern: string, text: string): string | undefined {
  const [before = "", after] = pattern.split("*");
  if (after === undefined) return pattern === text ? "" : undefined;
  const fits = text.length >= before.length + after.length && text.startsWith(before) && text.endsWith(after);
  return fits ? text.slice(before.length, text.length - after.length) : undefined;
}

/** `typesVersions` can send older compilers to folders of their own. Gives each such folder with its range. */
export function versionFoldersOf({ typesVersions }: PackageJson): Map<string, string> {
  const older = Object.entries(typesVersions ?? {}).filter(([range]) => range.trimStart().startsWith("<"));
  return new Map(
    older.flatMap(([range, paths]) =>
      Object.values((paths ?? {}) as Record<string, unknown>)
        .flat()
        .flatMap((target) => /^(?:\.\/)?([^*]+\/)\*$/.exec(String(target))?.[1] ?? [])
        .map((folder) => [folder, range] as const),
    ),
  );
}
