// Edits to the user's own text files.
import fs from "node:fs";
import path from "node:path";
import { realPath, unlessMissing } from "../base/paths.js";
import { decode } from "../base/text/encoding.js";
import { removeIfEmpty } from "./atomic.js";
import { changeFiles } from "./file-set.js";

/** From a file's text to what it should hold. A file that does not exist, or should not, has an empty text. */
export type FileEdit = [file: string, edit: (text: string) => string];

/**
 * Makes all of the edits, or none if one throws or cannot be written. Keeps each file's encoding, mode and owner, and
 * edits the target of a link. Gives the files that changed.
 */
export function applyEdits(root: string, edits: FileEdit[]): string[] {
  const changes = [...new Set(edits.map(([name]) => name))].flatMap((name) => {
    const named = path.resolve(root, name);
    const target = realPath(named) ?? named;
    const earlier = unlessMissing(() => fs.readFileSync(target));
    const { text, encode } = decode(earlier ?? Buffer.alloc(0));
    const edited = afterEdits(name, text, edits);
    if (edited === text) return [];
    const [file, bytes] = edited === "" ? [named, undefined] : [target, encode(edited)];
    const stats = earlier && fs.statSync(target);
    return { name, file, bytes, mode: stats?.mode, owner: stats, earlier: () => earlier };
  });
  changeFiles(changes);
  for (const { name, file, bytes } of changes) if (!bytes && name.includes("/")) removeIfEmpty(path.dirname(file));
  return changes.map(({ name }) => name);
}

/** What the edits that name a file make of its text. */
export function afterEdits(name: string, text: string, edits: FileEdit[]): string {
  return edits.reduce((current, [other, edit]) => (other === name ? edit(current) : current), text);
}

export function lineEndOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}
