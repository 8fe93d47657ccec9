import { countWhile } from "./splice.js";

/** The `c` or `m` of a relative specifier's `.cjs`, `.mjs`, `.cts` or `.mts`. */
const FORMAT_LETTER = /(["']\.{1,2}\/[^"'\n]*\.)[cm](?=[jt]s["'])/g;
const SOURCE_MAP = "//# sourceMappingURL=";

/** A declaration file without what differs between its copies for ES modules and for CommonJS. */
export function withoutModuleFormat(text: string): string {
  const lastLine = text.trimEnd().lastIndexOf("\n") + 1;
  const body = text.startsWith(SOURCE_MAP, lastLine) ? text.slice(0, lastLine) : text;
  return body.trimEnd().replace(FORMAT_LETTER, "$1");
}

/** Carries offsets from one text to another that is equal to it `withoutModuleFormat`. */
export function offsetsBetween(from: string, to: string): (offset: number) => number {
  const lettersOf = (text: string): number[] =>
    [...text.matchAll(FORMAT_LETTER)].map((match) => match.index + match[0].length - 1);
  const removed = lettersOf(from);
  const added = lettersOf(to).map((offset, earlier) => offset - earlier);
  return (offset) => {
    const common = offset - countWhile(removed, (letter) => letter < offset);
    return common + countWhile(added, (letter) => letter < common);
  };
}
