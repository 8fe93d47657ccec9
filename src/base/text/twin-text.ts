import { countWhile } from "../collections.js";

/** The extension of a relative specifier, which is the part that tells the module format. */
const EXTENSION = /((?:from |import ?\(?|require\()["']\.{1,2}\/[^"'\n]*?)((?:\.d)?\.[cm]?[jt]s)(?=["'])/g;
const SOURCE_MAP = "//# sourceMappingURL=";

/** A declaration file without what differs between its copies for ES modules and for CommonJS. */
export function withoutModuleFormat(text: string): string {
  const lastLine = text.trimEnd().lastIndexOf("\n") + 1;
  const body = text.startsWith(SOURCE_MAP, lastLine) ? text.slice(0, lastLine) : text;
  return body.trimEnd().replace(EXTENSION, "$1");
}

/** Carries offsets from one text to another that is equal to it `withoutModuleFormat`. */
export function offsetsBetween(from: string, to: string): (offset: number) => number {
  const [removed, added] = [extensionsOf(from), extensionsOf(to)];
  return (offset) => {
    const common = offset - (removed[countWhile(removed, ({ start }) => start < offset) - 1]?.lengthSoFar ?? 0);
    return common + (added[countWhile(added, ({ commonStart }) => commonStart < common) - 1]?.lengthSoFar ?? 0);
  };
}

function extensionsOf(text: string): { start: number; commonStart: number; lengthSoFar: number }[] {
  let length = 0;
  return [...text.matchAll(EXTENSION)].map(({ index, 1: before = "", 2: extension = "" }) => {
    const start = index + before.length;
    return { start, commonStart: start - length, lengthSoFar: (length += extension.length) };
  });
}
