import { packageFiles, scratch, SHARED_CACHE, type Files } from "../support/project.js";

export const NOTICE = "/*! The miniature compiler's licence. */";
const BASICS = ["Array<T>", "Boolean", "CallableFunction", "Function", "IArguments", "NewableFunction", "Number"]
  .concat("Object", "RegExp", "String")
  .map((name) => `interface ${name} {}\n`)
  .join("");
const references = (...names: string[]) => names.map((name) => `/// <reference lib="${name}" />\n`).join("");

/** A compiler whose library has the layout of a real one and takes no time to plan. */
export function miniatureCompiler(version = "6.0.0", folder = "node_modules/typescript"): Files {
  const libs = {
    es5: `${BASICS}interface Codec { read(text: string): any; }\ndeclare var Codec: Codec;\n`,
    es2015: references("es5", "es2015.symbol.wellknown", "es2015.core"),
    "es2015.core": "interface Overloaded { pick(): 'core'; }\n",
    "es2015.symbol.wellknown": "interface Overloaded { pick(): 'wellknown'; }\n",
    "es2015.full": references("es2015", "dom"),
    "es2018.asynciterable": "interface Later {}\n",
    "esnext.disposable": "interface Closable {}\n",
    dom: `interface Pipe<T = any> { last: T; }\ninterface Sink { put(value: string): void; }\ntype Made = "${version}";\n`,
    "dom.iterable": "interface Pipe<T = any> { all: T[]; }\n",
    webworker: "declare var inbox: any;\n",
  };
  const files = Object.entries(libs).map(([name, text]) => [`lib/lib.${name}.d.ts`, `${NOTICE}\n${text}`]);
  return packageFiles("typescript", Object.fromEntries(files), { version, folder });
}

export function miniatureProject(files: Files = {}) {
  const project = scratch({
    "package.json": { private: true },
    "tsconfig.json": { compilerOptions: { strict: true, libReplacement: true } },
    ...miniatureCompiler(),
    ...files,
  });
  project.env = { ...SHARED_CACHE };
  return project;
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
