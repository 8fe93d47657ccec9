import fs from "node:fs";
import { posix } from "node:path";
import { entriesOf, hasCode, isDeclarationFile, isFolder, isWithin, realPath, relativePath } from "../../base/paths.js";
import { isForDevelopment } from "../../base/test-files.js";
import { decode } from "../../base/text/encoding.js";
import { importsIn, type Import } from "../../base/text/imports.js";
import { GENERATED_LIBRARY, toolBuild } from "../../base/tool.js";
import { findFile, OUTPUT_FOLDER_MARK } from "./found.js";
import { hasDerivedEnum } from "./own-enums.js";
import { digestOf, type Stamped } from "./stamp.js";

const TYPESCRIPT = /\.(tsx?|[cm]ts)$/;
const OTHER_SOURCE = /\.(jsx?|[cm]js|vue|svelte|astro|mdx)$/;
const TSCONFIG = /^[tj]sconfig(\..+)?\.json$/;
const AUGMENTATION = /\bdeclare\s+(module\s*["']|global\b)/;
const MODULE_SYNTAX = /^(import|export)\b/m;
/** Frameworks generate their types near the top of a dot folder. Deeper down lie caches, which can be huge. */
const DOT_FOLDER_DEPTH = 2;
/** A link can as well lead to a share with a million uploads. */
const MOST_LINKED_FOLDERS = 1000;
/** JavaScript that is larger is a bundle, which has its imports inlined. */
const LARGEST_SCRIPT = 500_000;

/** By folder: a stamp of its sources, and what was found in them. With the same stamp, none is read. */
export type SourceMemo = Record<string, [stamp: string, ...Found]>;
/** The names of the ambient sources, what the application imports, and what tests and tools do. Older receipts lack the last. */
type Found = [ambient: string[], imports: Import[], forDevelopment?: Import[]];

export interface OwnFiles {
  /** The sources that can merge with an installed declaration, or copy the values of an installed enum. */
  files: Stamped[];
  tsconfigs: string[];
  memo: SourceMemo;
}

/** Looks through the sources of the project and its linked packages. */
export function findOwnFiles(
  root: string,
  folders: string[],
  skipped: string[],
  previous: SourceMemo,
  isWanted = (name: string): boolean => !name.endsWith(GENERATED_LIBRARY),
): OwnFiles {
  const own: OwnFiles = { files: [], tsconfigs: [], memo: {} };
  const seen = new Set(skipped);

  /** @param depth How far down to go. It is limited inside a dot folder. */
  const visit = (folder: string, depth: number, allowance?: { folders: number }): void => {
    if (depth === 0 || seen.has(folder) || (allowance && --allowance.folders < 0)) return;
    seen.add(folder);
    const entries = unlessForbidden(() => entriesOf(folder)) ?? [];
    if (entries.some(({ name }) => name === OUTPUT_FOLDER_MARK)) return;

    const isInDotFolder = depth !== Infinity;
    const isSource = (name: string): boolean =>
      TYPESCRIPT.test(name) || TSCONFIG.test(name) || (!isInDotFolder && OTHER_SOURCE.test(name));
    const sources = entries
      .filter(({ name }) => isSource(name) && isWanted(name))
      .flatMap(({ name }) => unlessForbidden(() => findFile(`${folder}/${name}`)) ?? [])
      .filter((file) => !seen.has(file.path));
    if (sources.length > 0) select(folder, sources, isInDotFolder);
    for (const entry of entries) {
      if (entry.name === "node_modules" || entry.name === ".git") continue;
      const child = `${folder}/${entry.name}`;
      const below = Math.min(depth - 1, entry.name.startsWith(".") ? DOT_FOLDER_DEPTH : Infinity);
      if (entry.isDirectory()) visit(child, below, allowance);
      // The compiler follows a link to a folder of sources, and resolves their imports from where the link is.
      else if (entry.isSymbolicLink() && below === Infinity && !allowance && leadsElsewhere(child))
        visit(child, below, { folders: MOST_LINKED_FOLDERS });
    }
  };

  const leadsElsewhere = (link: string): boolean => {
    const target = unlessForbidden(() => realPath(link));
    const isKnown = (folder: string): boolean => isWithin(folder, target!) || isWithin(target!, folder);
    return target !== undefined && isFolder(target) && !folders.some(isKnown);
  };

  const select = (folder: string, sources: Stamped[], isInDotFolder: boolean): void => {
    const key = `${relativePath(root, folder)}/`;
    // Another build of the tool may have looked for other things.
    const stamp = digestOf(sources) + toolBuild().slice(0, 8);
    const known = previous[key];
    const [, ambient] = (own.memo[key] = known?.[0] === stamp ? known : [stamp, ...readSources(root, sources)]);
    if (!isInDotFolder) own.files.push(...sources.filter(({ path }) => ambient.includes(posix.basename(path))));
    own.tsconfigs.push(...sources.map(({ path }) => path).filter((path) => TSCONFIG.test(posix.basename(path))));
  };

  for (const folder of folders) if (!skipped.some((location) => isWithin(location, folder))) visit(folder, Infinity);
  return own;
}

function readSources(root: string, sources: Stamped[]): Found {
  const ambient: string[] = [];
  const [imports, forDevelopment] = [new Map<string, Import>(), new Map<string, Import>()];
  for (const { path, stamp } of sources) {
    const isBundle = OTHER_SOURCE.test(path) && stamp[0] > LARGEST_SCRIPT;
    const bytes = isBundle ? undefined : unlessForbidden(() => fs.readFileSync(path));
    if (!bytes) continue;
    const { text } = decode(bytes);
    if (TYPESCRIPT.test(path) && isAmbient(path, text)) ambient.push(posix.basename(path));
    const list = isForDevelopment(relativePath(root, path)) ? forDevelopment : imports;
    for (const found of importsOf(path, text)) list.set(found.join(), found);
  }
  return [ambient, [...imports.values()], [...forDevelopment.values()]];
}

/** Those that can lead to an installed package. */
function importsOf(path: string, text: string): Import[] {
  if (path.endsWith(".json")) return [];
  return importsIn(text, isDeclarationFile(path)).filter(
    ([kind, specifier]) => specifier.includes("node_modules/") || (kind !== "path" && !specifier.startsWith(".")),
  );
}

/** A test of the text alone: a file that is taken by mistake costs only the time to parse it. */
function isAmbient(path: string, text: string): boolean {
  return AUGMENTATION.test(text) || hasDerivedEnum(text) || (isDeclarationFile(path) && !MODULE_SYNTAX.test(text));
}

/** A project may hold what its user cannot read, such as a database's volume. Their compiler cannot read it either. */
function unlessForbidden<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, "EACCES", "EPERM", "ENOENT")) return undefined;
    throw error;
  }
}
