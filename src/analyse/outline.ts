import { posix } from "node:path";
import { ts } from "ts-morph";
import type { InputPackage } from "../plan/contract.js";
import { absolutePath, relativePaths } from "../plan/originals.js";
import { syntaxErrorsOf } from "./compiler-internals.js";
import type { Outline, Part } from "./model.js";
import { type FileNames, namesOf, TooDeep } from "./names.js";
import { isRelative, resolveRelative } from "./relative.js";
import { manifestOf, type Sources } from "./sources.js";
import { findTwins } from "./twins.js";

const MAX_MEGABYTES = 32;

/** Parses a package, splits it into parts, and lists what each declares and needs. */
export function outlineOf(owner: InputPackage, sources: Sources): Outline {
  const outline: Outline = { parts: [], twins: {}, skipped: {} };
  const oversized = owner.files.filter(({ size }) => size > MAX_MEGABYTES * 2 ** 20).map(({ path }) => path);
  for (const file of relativePaths(owner, oversized)) outline.skipped[file] = `is larger than ${MAX_MEGABYTES} MB`;

  const versionFolders = versionFoldersOf(owner);
  const partOf = (file: string): string =>
    owner.kind === "standard-library"
      ? libraryPartOf(file)
      : ([...versionFolders.keys()].find((folder) => file.startsWith(folder)) ?? "main");
  const textsByPart = new Map<string, Map<string, string>>();
  for (const file of sources.filesOf(owner)) {
    if (file in outline.skipped) continue;
    const texts = textsByPart.get(partOf(file)) ?? new Map<string, string>();
    textsByPart.set(partOf(file), texts.set(file, sources.textOf(absolutePath(owner, file))));
  }

  for (const [name, texts] of textsByPart) {
    const twins = owner.kind === "library" ? findTwins(texts) : new Map<string, string>();
    const readable = new Map<string, FileNames>();
    for (const [file, text] of texts) {
      if (twins.has(file)) continue;
      const names = read(() => sources.original(absolutePath(owner, file), text));
      if (typeof names === "string") outline.skipped[file] = names;
      else readable.set(file, names);
    }
    for (const [twin, first] of twins) {
      const cause = outline.skipped[first];
      if (cause === undefined) outline.twins[twin] = first;
      else outline.skipped[twin] = cause;
    }

    outline.parts.push({
      ...summarise(name, readable, (path) => texts.has(path)),
      compilers: versionFolders.get(name),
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
    owns: collect((names) => names.owns),
    needs: collect((names) => names.needs).filter((needed) => !declared.has(needed)),
  };
}

function libraryPartOf(file: string): string {
  // `importscripts` is the one worker library that is also loaded beside the DOM.
  if (/^lib\.webworker\.(?!importscripts)/.test(file)) return "webworker";
  return /^lib\.(?:dom|scripthost|webworker)\./.test(file) ? "dom" : "es";
}

/** `typesVersions` sends older compilers to folders that declare the same globals again. Gives each with its range. */
function versionFoldersOf(owner: InputPackage): Map<string, string> {
  const { typesVersions } = owner.kind === "library" && owner.manifestHash ? manifestOf(owner) : {};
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
