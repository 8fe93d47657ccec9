import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { UserError } from "../errors.js";
import { decode, type Decoded } from "../text/encoding.js";
import { hashOf } from "../text/hash.js";
import type { InputFile, InputPackage } from "./contract.js";

/** Edits are offsets into the bytes that were hashed, so a file that has changed since must stop the run. */
export function readOriginal(file: InputFile): Decoded {
  const bytes = file.text === undefined ? readFileSync(file.source) : Buffer.from(file.text);
  if (hashOf(bytes) !== file.hash) {
    throw new UserError(
      `${file.source} changed while it was being read.`,
      "Run the command again once nothing else is writing to it.",
    );
  }
  return decode(bytes);
}

export function relativePaths({ root }: InputPackage, paths: string[]): string[] {
  return paths.map((path) => (path.startsWith(`${root}/`) ? path.slice(root.length + 1) : posix.relative(root, path)));
}

export function absolutePath({ root }: InputPackage, file: string): string {
  return file.startsWith(".") || root.endsWith("/") ? posix.join(root, file) : `${root}/${file}`;
}
