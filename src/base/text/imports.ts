/** Something that a file loads: a module, one that it may load as CommonJS, or what a `/// <reference>` names. */
export type Import = [kind: "module" | "required" | "types" | "path" | "lib", specifier: string];

const MODULE = /\b(?:from|import|require|module)\s*(?:\(\s*)?(?:\/\*.*?\*\/\s*)?["']([^"'\s]+)["']/.source;
const REFERENCE = /<reference\s+(?:[\w-]+\s*=\s*["'][\w-]*["']\s+)*?(types|path|lib)\s*=\s*["']([^"'\n]+)["']/.source;
const JSX_RUNTIME = /@jsxImportSource\s+([^\s*]+)/.source;
/** Only at the start of a line, where no string or template is likely to hold it. */
const DOC_COMMENT = /\n[ \t]*\/\*\*[^]*?\*\//.source;

const IN_SOURCES = new RegExp([MODULE, REFERENCE, JSX_RUNTIME].join("|"), "g");
const IN_DECLARATIONS = new RegExp([DOC_COMMENT, MODULE, REFERENCE].join("|"), "g");

/**
 * What a text may import, found without parsing it. It can list too much, such as an import that is commented out.
 * Doc comments hold only examples in a declaration file, and types in JavaScript.
 */
export function importsIn(text: string, isDeclarationFile: boolean): Import[] {
  const found: Import[] = [];
  const choosesModes = text.includes("resolution-mode");
  for (const [whole, module, kind, referenced, runtime] of text.matchAll(
    isDeclarationFile ? IN_DECLARATIONS : IN_SOURCES,
  )) {
    if (module) found.push([choosesModes || whole.startsWith("require") ? "required" : "module", module]);
    else if (referenced) found.push([kind as Import[0], referenced]);
    else if (runtime) found.push(["module", `${runtime}/jsx-runtime`], ["module", `${runtime}/jsx-dev-runtime`]);
  }
  return found;
}

/** In a `.cts` file, every import is a `require`. */
export function asLoadedBy(file: string, found: Import): Import {
  return found[0] === "module" && /\.c[jt]s$/.test(file) ? ["required", found[1]] : found;
}
