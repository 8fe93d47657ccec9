import fs from "node:fs";
import { entriesOf, hasCode, isDeclarationFile, isFolder, isWithin, realPath, relativePath } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import { importsIn, type Import } from "../../base/text/imports.js";
import { GENERATED_LIBRARY, toolBuild } from "../../base/tool.js";
import { findFile, OUTPUT_FOLDER_MARK } from "./found.js";
import { isIgnored, rulesAbove, withRulesOf, type IgnoreRules } from "./gitignore.js";
import { hasDerivedEnum } from "./own-enums.js";
import { digestOf, type Stamped } from "./stamp.js";

const TYPESCRIPT = /\.(tsx?|[cm]ts)$/;
const OTHER_SOURCE = /\.(jsx?|[cm]js|vue|svelte|astro|mdx)$/;
const COMPONENT = /\.(vue|svelte|astro|mdx)$/;
const TSCONFIG = /^[tj]sconfig(\..+)?\.json$/;
const AUGMENTATION = /\bdeclare\s+(module\s*["']|global\b)/;
const MODULE_SYNTAX = /^(import|export)\b/m;
/** Frameworks generate their types near the top of a dot folder. Deeper down lie caches, which can be huge. */
const DOT_FOLDER_DEPTH = 2;
/** A linked folder may hold sources, or a million uploads. The search below links stops after this many folders. */
const MOST_LINKED_FOLDERS = 1000;
/** JavaScript that is larger is a bundle, which has its imports inlined. */
const LARGEST_SCRIPT = 500_000;

/** By folder: a stamp of its sources, and what was found in each. With the same stamp, none is read. */
export type SourceMemo = Record<string, [stamp: string, ...Found[]]>;
type Found = [imports: Import[], isAmbient: boolean, hasExports: boolean];

/** A source or a tsconfig. */
export interface OwnFile extends Stamped {
  imports: Import[];
  /** It can merge with an installed declaration, or copy the values of an installed enum. */
  isAmbient: boolean;
  /** Always true for a component. */
  hasExports: boolean;
  /** Whether a .gitignore file covers it. */
  isIgnored: boolean;
}

export interface OwnFiles {
  files: OwnFile[];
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
  const own: OwnFiles = { files: [], memo: {} };
  const seen = new Set(skipped);

  /**
   * @param depth How far down to go. It is limited inside a dot folder.
   * @param outer Absent inside a folder that git ignores.
   */
  const visit = (
    folder: string,
    depth: number,
    outer: IgnoreRules | undefined,
    allowance?: { folders: number },
  ): void => {
    if (depth === 0 || seen.has(folder) || (allowance && --allowance.folders < 0)) return;
    seen.add(folder);
    const entries = unlessForbidden(() => entriesOf(folder)) ?? [];
    if (entries.some(({ name }) => name === OUTPUT_FOLDER_MARK)) return;

    const hasRules = outer && isWithin(root, folder) && entries.some(({ name }) => name === ".gitignore");
    const rules = hasRules ? (unlessForbidden(() => withRulesOf(folder, outer)) ?? outer) : outer;
    const isInDotFolder = depth !== Infinity;
    const isSource = (name: string): boolean =>
      TYPESCRIPT.test(name) || TSCONFIG.test(name) || (!isInDotFolder && OTHER_SOURCE.test(name));
    const sources = entries
      .filter(({ name }) => isSource(name) && isWanted(name))
      .flatMap(({ name }) => unlessForbidden(() => findFile(`${folder}/${name}`)) ?? [])
      .filter((file) => !seen.has(file.path));
    if (sources.length > 0) add(folder, sources, isInDotFolder, rules);
    for (const entry of entries) {
      if (entry.isFile() || entry.name === "node_modules" || entry.name === ".git") continue;
      const child = `${folder}/${entry.name}`;
      const inner = rules && !isIgnored(rules, `${child}/`) ? rules : undefined;
      // Among sources, a dot folder such as `app/.server` holds sources too.
      const isToolFolder = entry.name.startsWith(".") && (!inner || folders.includes(folder));
      const below = Math.min(depth - 1, isToolFolder ? DOT_FOLDER_DEPTH : Infinity);
      if (entry.isDirectory()) visit(child, below, inner, allowance);
      // The compiler follows a link to a folder of sources, and resolves their imports from where the link is.
      else if (entry.isSymbolicLink() && below === Infinity && !allowance && leadsElsewhere(child))
        visit(child, below, inner, { folders: MOST_LINKED_FOLDERS });
    }
  };

  const leadsElsewhere = (link: string): boolean => {
    const target = unlessForbidden(() => realPath(link));
    const isKnown = (folder: string): boolean => isWithin(folder, target!) || isWithin(target!, folder);
    return target !== undefined && isFolder(target) && !folders.some(isKnown);
  };

  const add = (folder: string, sources: Stamped[], isInDotFolder: boolean, rules: IgnoreRules | undefined): void => {
    const key = `${relativePath(root, folder)}/`;
    // Another build of the tool may have looked for other things.
    const stamp = digestOf(sources) + toolBuild().slice(0, 8);
    const known = previous[key];
    const [, ...found] = (own.memo[key] = known?.[0] === stamp ? known : [stamp, ...sources.map(readSource)]);
    sources.forEach((file, index) => {
      const [imports, isAmbient, hasExports] = found[index]!;
      const facts = { imports, isAmbient: isAmbient && !isInDotFolder, hasExports };
      own.files.push({ ...file, ...facts, isIgnored: !rules || isIgnored(rules, file.path) });
    });
  };

  for (const folder of folders.filter((each) => !skipped.some((location) => isWithin(location, each))))
    visit(folder, Infinity, folder === root ? rulesAbove(root) : []);
  return own;
}

function readSource({ path, stamp }: Stamped): Found {
  const isBundle = OTHER_SOURCE.test(path) && stamp[0] > LARGEST_SCRIPT;
  const bytes = isBundle || path.endsWith(".json") ? undefined : unlessForbidden(() => fs.readFileSync(path));
  const text = bytes ? decode(bytes).text : "";
  const imports = new Map(importsIn(text, isDeclarationFile(path)).map((found) => [found.join(), found]));
  return [
    [...imports.values()],
    TYPESCRIPT.test(path) && isAmbient(path, text),
    COMPONENT.test(path) || /^export\b/m.test(text),
  ];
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
