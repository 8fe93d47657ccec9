import { posix } from "node:path";
import { ts } from "ts-morph";
import type { Layout } from "../graph/layout.js";
import { isRelative, resolveRelative } from "../graph/relative.js";
import type { InputPackage } from "../model/contract.js";
import { absolutePath } from "../model/input-files.js";
import type { Outline, Part } from "../model/stage-results.js";
import { syntaxErrorsOf } from "../program/compiler-internals.js";
import type { Sources } from "../program/sources.js";
import { type FileNames, namesOf, TooDeep } from "./names.js";

/** Parses a package, and lists what each of its parts declares and needs. */
export function outlineOf(pkg: InputPackage, layout: Layout, sources: Sources): Outline {
  const outline: Outline = { parts: [], twins: {}, skipped: { ...layout.skipped }, conditional: layout.conditional };
  for (const { name, compilers, texts, twins } of layout.parts) {
    const readable = new Map<string, FileNames>();
    for (const [file, text] of texts) {
      const names = read(() => sources.original(absolutePath(pkg, file), text));
      if (typeof names === "string") outline.skipped[file] = names;
      else readable.set(file, names);
    }
    for (const [twin, first] of twins) {
      const cause = outline.skipped[first];
      if (cause === undefined) outline.twins[twin] = first;
      else outline.skipped[twin] = cause;
    }

    // These names serve to keep clashing packages in separate programs. The standard library is in every program
    // anyway.
    if (pkg.kind === "standard-library") for (const names of readable.values()) names.members = [];
    outline.parts.push({
      ...summarise(name, readable, (path) => texts.has(path) || twins.has(path)),
      compilers,
    });
  }
  return outline;
}

/** A file's names, or the cause for leaving it alone. */
function read(parse: () => ts.SourceFile): FileNames | string {
  try {
    const tree = parse();
    const [error] = syntaxErrorsOf(tree);
    if (!error) return namesOf(tree);
    const { line } = tree.getLineAndCharacterOfPosition(error.start);
    return `does not parse (line ${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, " ")})`;
  } catch (error) {
    if (error instanceof TooDeep || error instanceof RangeError) return "is nested too deeply";
    throw error;
  }
}

function summarise(name: string, files: Map<string, FileNames>, isOwn: (file: string) => boolean): Part {
  const collect = (pick: (names: FileNames, file: string) => string[]): string[] =>
    [...new Set([...files].flatMap(([file, names]) => pick(names, file)))].sort();
  const leavingPart = ({ specifiers, types, paths }: FileNames, file: string): string[] =>
    [...new Set([...specifiers, ...types, ...paths])].flatMap((specifier) => {
      if (!isRelative(specifier)) return specifier;
      return resolveRelative(file, specifier, isOwn) ? [] : `./${posix.join(posix.dirname(file), specifier)}`;
    });
  const declares = collect((names) => names.declares);
  const declared = new Set(declares);
  return {
    name,
    files: [...files.keys()],
    ambientFiles: collect((names, file) => (names.declares.length > 0 ? [file] : [])),
    imports: collect(leavingPart),
    links: Object.fromEntries(
      [...files]
        .filter(([, { specifiers, types }]) => specifiers.length + types.length > 0)
        .map(([file, { specifiers, types, augmented }]) => [file, [[...new Set(specifiers)], types, augmented]]),
    ),
    declares,
    owns: collect((names) => [...names.owns, ...names.members]),
    givesBase: collect((names) => names.givesBase),
    givesMembers: collect((names) => names.givesMembers),
    redeclares: collect((names) => names.redeclares),
    needs: collect((names) => names.needs).filter((needed) => !declared.has(needed)),
  };
}
