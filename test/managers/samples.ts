import path from "node:path";

export const TOOLS = path.join(import.meta.dirname, "tools");

/** The index.d.ts of a sample package in the registry. */
export function declarationOf(name: string, version: string, result = "any") {
  return `// ${name} ${version}\nexport declare function parse(text: string): ${result};\n`;
}
