// The few lines that `fix` writes once for each package.
import type { Style } from "../imports.js";
import type { Helper, Library } from "./libraries/library.js";

export const HELPERS_HEADER =
  "// Checks on data from outside. `soundly-typed fix` wrote this file, and it is yours to change.";
export const SCHEMAS_HEADER =
  "// A schema for each type that is claimed for outside data. `soundly-typed fix` adds to this file.";

export function definesHelper(text: string, helper: Helper): boolean {
  return new RegExp(`^export function ${helper}<\\w+(,[^(]*)?>\\(\\s*(schema|member)\\b`, "m").test(text);
}

export function onlyWarns(text: string): boolean {
  return !/^\s*throw\b/m.test(text);
}

export function helperText(helper: Helper, library: Library, warns: boolean, { quote, semicolon }: Style): string {
  const { annotation } = library.formsFor(library.aliases[0]!);
  const shared: Partial<Record<Helper, string>> = {
    checked: `/** Gives back the very value that it got, with the keys that the schema does not know. */
export function checked<T>(schema: ${annotation("T")}, value: unknown): T {
  ${library.validation}
  if (problems.length > 0) {
    const error = new Error(\`Unexpected data. \${problems.slice(0, 5).join("; ")}\`);
    ${warns ? "// To refuse such data, throw this error instead.\n    console.warn(error);" : "// To let such data through, give this error to `console.warn` instead.\n    throw error;"}
  }
  return value as T;
}`,
    checkedAt: `/** Checks one member, such as the \`data\` of a response, and gives back its holder. */
export function checkedAt<Holder, Key extends keyof Holder>(
  schema: ${annotation("Holder[Key]")},
  holder: Holder,
  key: Key,
): Holder {
  checked(schema, holder[key]);
  return holder;
}`,
  };
  return (shared[helper] ?? library.helpers[helper]!).replaceAll('"', quote).replace(/;$/gm, semicolon);
}
