import fs from "node:fs";
import path from "node:path";
import { realPath, unlessMissing } from "../../base/paths.js";
import { decode } from "../../base/text/encoding.js";
import { removeFile, removeIfEmpty, writeAtomically } from "../../store/atomic.js";

/** From a file's text to what it should hold. A file that does not exist, or should not, has an empty text. */
export type FileEdit = [file: string, edit: (text: string) => string];

/**
 * Works all edits out before it writes any, so one that refuses changes nothing. Keeps each file's encoding and mode,
 * and edits the target of a link. Gives the files that changed.
 */
export function applyEdits(root: string, edits: FileEdit[]): string[] {
  const changes = [...new Set(edits.map(([name]) => name))].flatMap((name) => {
    const file = realPath(`${root}/${name}`) ?? `${root}/${name}`;
    const { text, encode } = decode(unlessMissing(() => fs.readFileSync(file)) ?? Buffer.alloc(0));
    const edited = edits.reduce((current, [other, edit]) => (other === name ? edit(current) : current), text);
    return edited === text ? [] : [{ name, file, bytes: edited === "" ? undefined : encode(edited) }];
  });
  for (const { name, file, bytes } of changes) {
    if (bytes) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      writeAtomically(file, bytes, fs.statSync(file, { throwIfNoEntry: false })?.mode);
    } else {
      removeFile(`${root}/${name}`);
      if (name.includes("/")) removeIfEmpty(path.dirname(`${root}/${name}`));
    }
  }
  return changes.map(({ name }) => name);
}

export function lineEndOf(text: string): string {
  return text.includes("\r\n") ? "\r\n" : "\n";
}
