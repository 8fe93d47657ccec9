import fs from "node:fs";
import { parseOrEmpty } from "../base/json.js";
import { unlessMissing } from "../base/paths.js";
import { hashOf } from "../base/text/hash.js";
import type { Origin } from "../project/discover/found.js";

/** Raise it whenever the manifest or the receipt changes shape. */
export const STATE_FORMAT = 1;

export type Stored<T> =
  { state: "valid"; content: T } | { state: "missing" | "damaged" } | { state: "newer"; format: number };

/** Where a project's manifest and lock are. */
export function stateFolderOf(root: string): string {
  return `${root}/node_modules/.soundly-typed`;
}

export function manifestPathOf(root: string): string {
  return `${stateFolderOf(root)}/manifest.json`;
}

export function receiptPathOf(root: string): string {
  return `${stateFolderOf(root)}/receipt.json`;
}

/** The note of a hook that ran before the project was there. */
export function waitingPathOf(root: string): string {
  return `${stateFolderOf(root)}/waiting.json`;
}

/** Where the originals are that markers of format 1 name. */
export function originalsFolderOf(root: string, origin: Origin): string {
  return `${stateFolderOf(root)}/${origin === "loose" ? "loose-originals" : "originals"}`;
}

/** Adds the format, and a checksum that shows up damage which is still valid JSON. */
export function toStored(content: object): string {
  return `${JSON.stringify({ format: STATE_FORMAT, checksum: hashOf(JSON.stringify(content)), ...content })}\n`;
}

export function readStored<T>(file: string): Stored<T> {
  const text = unlessMissing(() => fs.readFileSync(file, "utf8"));
  if (text === undefined) return { state: "missing" };
  const { format, checksum, ...content } = parseOrEmpty(text);
  if (typeof format === "number" && format > STATE_FORMAT) return { state: "newer", format };
  const isValid = format === STATE_FORMAT && checksum === hashOf(JSON.stringify(content));
  return isValid ? { state: "valid", content: content as T } : { state: "damaged" };
}
