import fs from "node:fs";
import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { UserError } from "./errors.js";
import { hasCode, unlessMissing } from "./paths.js";
import { decode } from "./text/encoding.js";

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For a setting that takes one value or a list of them. */
export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
}

/** Reads a file with comments, trailing commas, a byte-order mark or UTF-16. Gives `undefined` when there is none. */
export function readJsonObject(file: string): Record<string, unknown> | undefined {
  const bytes = readUnlessMissing(file);
  if (!bytes) return undefined;
  const value = parse(decode(bytes).text, file);
  if (isObject(value)) return value;
  throw new UserError(`${file} does not hold a JSON object.`, "Put its settings between { and }.");
}

function readUnlessMissing(file: string): Buffer | undefined {
  try {
    return unlessMissing(() => fs.readFileSync(file));
  } catch (error) {
    if (hasCode(error, "EISDIR")) throw new UserError(`${file} is a folder.`, "Replace it with a JSON file.");
    throw error;
  }
}

function parse(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseWithComments(text, file);
  }
}

function parseWithComments(text: string, file: string): unknown {
  // Most files are plain JSON, and a run with nothing to do should not load a second parser for them.
  const jsonc = createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;
  const errors: Jsonc.ParseError[] = [];
  const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (!error) return value === undefined ? {} : value;

  if (text.includes("\0")) {
    throw new UserError(`${file} is binary, or UTF-16 without a byte-order mark.`, "Save it as UTF-8.");
  }
  const lines = text.slice(0, error.offset).split(/\r\n?|\n/);
  const place = `${file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  const cause = jsonc.printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
  throw new UserError(`${place} is not valid JSON: ${cause.toLowerCase()}.`, "Correct it and run again.");
}

/** For JSON that the user cannot mend, such as a dependency's package.json, which the compiler ignores if broken. */
export function parseOrEmpty(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : {};
  } catch {
    return {};
  }
}
