// Says in a finding where an untyped value entered the code, and from which declaration.
import path from "node:path";
import { positionIn } from "../base/text/position.js";
import type { DataSource, Entry } from "../places/place.js";
import type { Span } from "../program/frameworks/translation.js";
import type { Context } from "./rule.js";

export function nameOfSource({ package: name, declaration }: DataSource): string {
  return name === "typescript" ? declaration : `${declaration} of ${name}`;
}

/** "JSON.parse", or "Body.json, on line 4" if that is not where the finding is. */
export function describeEntry({ source, span }: Entry, finding: Span, context: Context): string {
  const named = nameOfSource(source!);
  if (!span) return named;
  if (span.file !== finding.file) return `${named}, at ${path.basename(span.file)}:${lineOf(span, context)}`;
  return lineOf(span, context) === lineOf(finding, context) ? named : `${named}, on line ${lineOf(span, context)}`;
}

export function lineOf({ file, start }: Span, { read }: Pick<Context, "read">): number {
  return positionIn(read(file) ?? "", start).line;
}
