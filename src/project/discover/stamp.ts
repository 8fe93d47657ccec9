import fs from "node:fs";
import { hashOf } from "../../base/text/hash.js";

/** Changes whenever a file is written or replaced. Size and mtime would not do: archives give every file one mtime. */
export type Stamp = readonly [size: number, mtime: number, ctime: number, inode: number];

export interface Stamped {
  path: string;
  stamp: Stamp;
}

const MISSING: Stamp = [-1, 0, 0, 0];

export function stampFrom({ size, mtimeMs, ctimeMs, ino }: fs.Stats): Stamp {
  return [size, mtimeMs, ctimeMs, ino];
}

export function stamped(path: string): Stamped {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  return { path, stamp: stats ? stampFrom(stats) : MISSING };
}

export function isSameStamp(left: Stamp, right: Stamp): boolean {
  return left.every((part, index) => part === right[index]);
}

/** One hash for many files. The numbers go in as bytes: printing them would take as long as fetching them did. */
export function digestOf(files: Stamped[]): string {
  const numbers = new Float64Array(files.length * MISSING.length);
  files.forEach(({ stamp }, index) => numbers.set(stamp, index * MISSING.length));
  return hashOf(Buffer.concat([Buffer.from(numbers.buffer), Buffer.from(files.map(({ path }) => path).join("\n"))]));
}
