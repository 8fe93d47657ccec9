import fs from "node:fs";
import { entriesOf, hasCode, isDeclarationFile, isWithin, relativePath } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import { findFile, OUTPUT_FOLDER_MARK } from "./found.js";
import { digestOf, type Stamped } from "./stamp.js";

const SOURCE_FILE = /\.(tsx?|[cm]ts)$/;
const AUGMENTATION = /\bdeclare\s+(module\s*["']|global\b)/;
const MODULE_SYNTAX = /^(import|export)\b/m;
const GENERATED_LIBRARY = ".sound.lib.d.ts";

/** By folder: a stamp of its sources, then the names of the ambient ones. A folder with the same stamp is not read. */
export type SourceMemo = Record<string, [stamp: string, ...ambient: string[]]>;

export interface OwnFiles {
  files: Stamped[];
  memo: SourceMemo;
}

/** The sources of the project and its linked packages that can merge with an installed declaration. */
export function findOwnFiles(root: string, folders: string[], skipped: string[], previous: SourceMemo): OwnFiles {
  const own: OwnFiles = { files: [], memo: {} };
  const seen = new Set(skipped);

  const visit = (folder: string): void => {
    if (seen.has(folder)) return;
    seen.add(folder);
    const entries = unlessForbidden(() => entriesOf(folder)) ?? [];
    if (entries.some(({ name }) => name === OUTPUT_FOLDER_MARK)) return;

    const sources = entries
      .filter(({ name }) => SOURCE_FILE.test(name) && !name.endsWith(GENERATED_LIBRARY))
      .flatMap(({ name }) => unlessForbidden(() => findFile(`${folder}/${name}`)) ?? [])
      .filter((file) => !seen.has(file.path));
    if (sources.length > 0) select(folder, sources);
    for (const entry of entries) {
      if (entry.isDirectory() && entry.name !== "node_modules" && !entry.name.startsWith(".")) {
        visit(`${folder}/${entry.name}`);
      }
    }
  };

  const select = (folder: string, sources: Stamped[]): void => {
    const key = `${relativePath(root, folder)}/`;
    const nameOf = (file: Stamped): string => relativePath(folder, file.path);
    const stamp = digestOf(sources);
    const [knownStamp, ...known] = previous[key] ?? [];
    const ambient = sources.filter((file) => (stamp === knownStamp ? known.includes(nameOf(file)) : isAmbient(file)));
    own.memo[key] = [stamp, ...ambient.map(nameOf)];
    own.files.push(...ambient);
  };

  for (const folder of folders) if (!skipped.some((location) => isWithin(location, folder))) visit(folder);
  return own;
}

/** A test of the text alone: a file that is taken by mistake costs only the time to parse it. */
function isAmbient({ path }: Stamped): boolean {
  const bytes = unlessForbidden(() => fs.readFileSync(path));
  if (!bytes) return false;
  const { text } = decode(bytes);
  return AUGMENTATION.test(text) || (isDeclarationFile(path) && !MODULE_SYNTAX.test(text));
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
