import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { UserError } from "../../base/errors.js";
import { joinPath } from "../../base/paths.js";
import { decode, type Decoded } from "../../base/text/encoding.js";
import { hashOf } from "../../base/text/hash.js";
import { readMarker, undone } from "../../base/text/marker.js";
import type { InputFile, InputPackage } from "./contract.js";

export interface Listed {
  /** Relative to the package. */
  file: string;
  size: number;
  read: () => string;
}

export function readOriginal(file: InputFile): Decoded {
  return decode(readOriginalBytes(file));
}

/** Edits are offsets into the bytes that were hashed, so a file that has changed since must stop the run. */
export function readOriginalBytes(file: InputFile): Buffer {
  const bytes = file.text === undefined ? readFileSync(file.source) : Buffer.from(file.text);
  if (hashOf(bytes) === file.hash) return bytes;
  const marker = readMarker(bytes);
  const original = marker?.input === file.hash && undone(marker);
  if (original) return original;
  throw new UserError(
    `${file.source} changed while it was being read.`,
    "Run the command again once nothing else is writing to it.",
  );
}

/** A standard library without files stands for the bundled compiler's, which only a thread with the compiler can list. */
export function isBundled({ kind, files }: InputPackage): boolean {
  return kind === "standard-library" && files.length === 0;
}

export function listingOf(pkg: InputPackage): Listed[] {
  return pkg.files.map((input) => ({
    file: relativePathOf(pkg, input.path),
    size: input.size,
    read: () => readOriginal(input).text,
  }));
}

export function relativePathOf({ root }: InputPackage, path: string): string {
  return path.startsWith(`${root}/`) ? path.slice(root.length + 1) : posix.relative(root, path);
}

export function absolutePath({ root }: InputPackage, file: string): string {
  return file.startsWith(".") || root.endsWith("/") ? joinPath(root, file) : `${root}/${file}`;
}
