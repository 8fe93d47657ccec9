import path from "node:path";

export const TOOLS = path.join(import.meta.dirname, "tools");

/** The index.d.ts of a sample package in the registry. */
export function declarationOf(name: string, version: string, result = "any") {
  // Only what the project can import is rewritten.
  const imports = name === "alpha" ? 'import "@deep/inner"; ' : "";
  return `${imports}// ${name} ${version}\nexport declare function parse(text: string): ${result};\n`;
}

/** A soundly-typed that only starts this repository's build. Without dependencies, it installs many times faster. */
export const LAUNCHER_VERSION = "0.0.1";

export const APP = {
  name: "app",
  private: true,
  dependencies: { alpha: "1.0.0" },
  devDependencies: { "soundly-typed": LAUNCHER_VERSION, typescript: "*" },
};
export const ORIGINAL = declarationOf("alpha", "1.0.0");
export const REWRITTEN = declarationOf("alpha", "1.0.0", "unknown");
